//! Derives the jump polynomials and the compaction shuffles from first
//! principles, and says which back ends the target can have. Nothing here
//! depends on the machine that builds.

#[path = "src/xoshiro/polynomial.rs"]
mod polynomial;

use std::{env, fs, path::Path};

use polynomial::{ONE, Polynomial, square, times_x};

/// xoshiro256's linear step (Blackman and Vigna).
fn step([a, b, c, d]: [u64; 4]) -> [u64; 4] {
    [a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), (b ^ d).rotate_left(45)]
}

/// The step's characteristic polynomial less its x^256, by Berlekamp–Massey on
/// one bit of the state.
fn characteristic() -> Polynomial {
    let bits: Vec<u64> = std::iter::successors(Some([1, 0, 0, 0]), |&state| Some(step(state)))
        .map(|state| state[0] & 1)
        .take(512)
        .collect();
    let mut current = [0; 513];
    current[0] = 1;
    let mut previous = current;
    let (mut degree, mut gap) = (0, 1);
    for n in 0..bits.len() {
        if (0..=degree).fold(0, |sum, i| sum ^ current[i] & bits[n - i]) == 1 {
            let before = current;
            for (term, old) in current[gap..].iter_mut().zip(previous) {
                *term ^= old;
            }
            if 2 * degree <= n {
                (degree, previous, gap) = (n + 1 - degree, before, 0);
            }
        }
        gap += 1;
    }
    assert_eq!(degree, 256, "the generator has full period");
    let mut result = [0; 4];
    for power in 0..256 {
        result[power / 64] |= current[256 - power] << (power % 64);
    }
    result
}

fn jumps() -> String {
    let modulus = characteristic();
    let mut squares = [ONE; 256];
    for i in 1..256 {
        squares[i] = times_x(times_x(squares[i - 1], modulus), modulus);
    }
    let lanes: [Polynomial; 9] = std::array::from_fn(|lane| {
        let base = (0..lane).fold(ONE, |power, _| times_x(power, modulus));
        (0..128).fold(base, |power, _| square(power, &squares))
    });
    format!(
        "const MODULUS: Polynomial = {modulus:?};\n\
         static SQUARES: [Polynomial; 256] = {squares:?};\n\
         const LANE_JUMPS: [Polynomial; 9] = {lanes:?};\n"
    )
}

/// For each mask of `lanes` lanes, the 32-bit shuffle that moves them to the front.
/// Copies of the first lane follow, since half of an `f64` could be any number.
fn shuffles(name: &str, lanes: u32) -> String {
    let width = 8 / lanes;
    let table: Vec<Vec<u32>> = (0..1_u32 << lanes)
        .map(|mask| {
            let picked = (0..8).filter(|part| mask >> (part / width) & 1 == 1);
            picked.chain((0..width).cycle()).take(8).collect()
        })
        .collect();
    format!("static {name}: [[u32; 8]; {}] = {table:?};\n", table.len())
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised, os_seeds, sparing, vectors, x86_vectors)");
    // `debug_assertions` would not do: a profile override leaves it on.
    if env::var("OPT_LEVEL").as_deref() != Ok("0") {
        println!("cargo::rustc-cfg=optimised");
    }
    if !matches!(env::var("OPT_LEVEL").as_deref(), Ok("0" | "2" | "3")) {
        println!("cargo::rustc-cfg=sparing");
    }
    let arch = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    let features = env::var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
    let has = |wanted: &str| features.split(',').any(|feature| feature == wanted);
    if has("sse2") || has("simd128") || arch == "aarch64" && has("neon") {
        println!("cargo::rustc-cfg=vectors");
    }
    // A kernel's target, such as `x86_64-unknown-none`, must leave those registers alone.
    if arch == "x86_64" && has("sse2") {
        println!("cargo::rustc-cfg=x86_vectors");
    }
    // Where `Cargo.toml` has `getrandom`.
    let set = |name: &str| env::var_os(name).is_some();
    let wasi = env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("wasi");
    if set("CARGO_FEATURE_STD") && (set("CARGO_CFG_UNIX") || set("CARGO_CFG_WINDOWS") || wasi) {
        println!("cargo::rustc-cfg=os_seeds");
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    let out = Path::new(&out);
    fs::write(out.join("jumps.rs"), jumps())?;
    fs::write(out.join("shuffles.rs"), shuffles("PICK_F32", 8) + &shuffles("PICK_F64", 4))
}
