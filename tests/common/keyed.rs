//! Keys as `docs/reproducibility.md` defines them, one value at a time.

use super::{Real, ziggurat};

/// Philox4x32-10, as the paper has it.
pub fn philox(mut c: [u32; 4], mut k: [u32; 2]) -> [u32; 4] {
    for _ in 0..10 {
        let (p0, p1) = (0xd2511f53 * u64::from(c[0]), 0xcd9e8d57 * u64::from(c[2]));
        c = [
            (p1 >> 32) as u32 ^ c[1] ^ k[0],
            p1 as u32,
            (p0 >> 32) as u32 ^ c[3] ^ k[1],
            p0 as u32,
        ];
        k = [k[0].wrapping_add(0x9e3779b9), k[1].wrapping_add(0xbb67ae85)];
    }
    c
}

#[derive(Clone, Copy)]
pub struct ReferenceKey(pub [u32; 5]);

impl ReferenceKey {
    pub fn new(seed: u64) -> Self {
        Self([0, 0, 0, seed as u32, (seed >> 32) as u32])
    }

    /// The 32-bit number `index` of a purpose.
    fn number(self, purpose: u32, index: usize) -> u32 {
        let [k0, k1, lineage, low, high] = self.0;
        philox([low, purpose << 29 | (index / 4) as u32, lineage, high], [k0, k1])[index % 4]
    }

    fn word(self, purpose: u32, index: usize) -> u64 {
        u64::from(self.number(purpose, 2 * index + 1)) << 32
            | u64::from(self.number(purpose, 2 * index))
    }

    pub fn child(self, id: u64) -> Self {
        let [k0, k1, lineage] = [0, 1, 2].map(|index| self.number(5, index));
        Self([k0, k1, lineage, id as u32, (id >> 32) as u32])
    }

    pub fn normal<F: Real>(self, index: usize) -> F {
        match F::BITS {
            64 => ziggurat::sample(self.word(0, index) as i64, 0),
            _ => ziggurat::sample(
                (self.number(1, index) as i32).into(),
                self.number(2, index).into(),
            ),
        }
    }

    pub fn uniform<F: Real>(self, index: usize) -> F {
        match F::BITS {
            64 => F::of((self.word(3, index) >> 11) as f64 / 2_f64.powi(53)),
            _ => F::of(f64::from(self.number(4, index) >> 8) / 2_f64.powi(24)),
        }
    }

    /// The seed of its sampler (0), or of its small generator (1).
    pub fn seed(self, of: usize) -> [u8; 32] {
        std::array::from_fn(|byte| self.number(6, 8 * of + byte / 4).to_le_bytes()[byte % 4])
    }
}
