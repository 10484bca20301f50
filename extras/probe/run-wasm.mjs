// Runs the probe's wasm module and prints the number of back ends it checked.
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
console.log(instance.exports.verified_back_ends());
