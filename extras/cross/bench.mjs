// Times each fill beside the *baseline* above it, in Node.js: node bench.mjs contenders.wasm [seconds]
// Contenders take turns, and the best round of each counts. From the root of the checkout:
//
//   RUSTFLAGS=-Ctarget-feature=+simd128 cargo build --release --target wasm32-unknown-unknown \
//       --manifest-path extras/cross/Cargo.toml
//   node extras/cross/bench.mjs extras/cross/target/wasm32-unknown-unknown/release/contenders.wasm
import { readFileSync } from "node:fs";
import { cpus } from "node:os";

const FAMILY = ["Gamma 0.1", "Gamma 0.6", "Gamma 1", "Gamma 1.01", "Gamma 2.5", "StudentT 5"];
const NAMES = ["*baseline*", "Ziggurat", "BoxMuller", "Polar", "InverseCdf", ...FAMILY.flatMap((name) => ["*rand_distr*", name])];
const CALLS = 16;

const [path, seconds = 4] = process.argv.slice(2);
const { fill } = (await WebAssembly.instantiate(readFileSync(path))).instance.exports;

function round(double, index) {
  fill(double, index);
  const began = performance.now();
  let samples = 0;
  for (let call = 0; call < CALLS; call++) samples += fill(double, index);
  return ((performance.now() - began) * 1e6) / samples;
}

const best = NAMES.map(() => [Infinity, Infinity]);
for (const end = performance.now() + 1000 * seconds; performance.now() < end; ) {
  best.forEach((times, index) => {
    for (const double of [0, 1]) times[double] = Math.min(times[double], round(double, index));
  });
}

console.log(`CPU: ${cpus()[0]?.model}. Node.js ${process.version}.\n`);
console.log("| Method | f32 ns | speed-up | f64 ns | speed-up |\n| --- | ---: | ---: | ---: | ---: |");
best.forEach((times, index) => {
  const reference = best[NAMES.findLastIndex((name, at) => at <= index && name.startsWith("*"))];
  const cells = times.map((ns, double) => `${ns.toFixed(2)} | ${(reference[double] / ns).toFixed(2)}×`);
  console.log(`| ${NAMES[index]} | ${cells.join(" | ")} |`);
});
