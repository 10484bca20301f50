//! What the tests share.

#![allow(dead_code, unused_macros, unused_imports, reason = "each test file uses a part")]

pub mod battery;
pub mod calls;
mod cases;
pub mod cells;
pub mod checks;
pub mod double;
pub mod forced;
mod implied;
pub mod keyed;
pub mod overhang;
pub mod pins;
pub mod reference;
pub mod stuck;
pub mod tails;
pub mod ziggurat;

pub use cases::*;
pub use implied::*;
use simd_normal::Sampler;

/// Makes a test for each float type from each generic function.
macro_rules! for_both_types {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn f32() {
                super::$name::<f32>();
            }

            #[test]
            fn f64() {
                super::$name::<f64>();
            }
        }
    )*};
}
pub(crate) use for_both_types;

/// Gives `bytes` the checksum that a checkpoint ends with.
pub fn reseal(bytes: &mut [u8]) {
    static CRC: crc::Crc<u32, crc::Table<16>> =
        crc::Crc::<u32, crc::Table<16>>::new(&crc::CRC_32_ISO_HDLC);
    let (body, checksum) = bytes.split_at_mut(bytes.len() - 4);
    checksum.copy_from_slice(&CRC.checksum(body).to_le_bytes());
}

/// The sampler whose first lane is in `state`, by way of a checkpoint.
pub fn with_first_lane(state: [u64; 4]) -> Sampler {
    let mut bytes = [0; 564];
    bytes[..8].copy_from_slice(b"SNRM\x01\0\0\0");
    bytes[8..40].copy_from_slice(state.map(u64::to_le_bytes).as_flattened());
    reseal(&mut bytes);
    Sampler::from_bytes(&bytes).unwrap()
}

/// Property tests are seeded, so that every run is the same.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// The rows of a fixture: numbers, with comments after `#`.
pub fn table(text: &str) -> impl Iterator<Item = Vec<f64>> {
    let rows = text.lines().filter(|line| !line.starts_with('#'));
    rows.map(|line| line.split(' ').map(|number| number.parse().unwrap()).collect())
}
