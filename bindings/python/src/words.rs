//! Words for NumPy's own methods, which ask for one at a time.
//!
//! A block of 16 costs too much to start. So a long run of calls is served from bytes that are
//! drawn ahead, and those left over are given back before anything else uses the sampler.

use simd_normal::Sampler;
use simd_normal::rand_core::Rng;

const BYTES: usize = 4096;
/// The calls in a row after which drawing ahead is likely to pay.
const LONG_RUN: u32 = 512;

pub(crate) struct Words {
    /// Bytes of `ahead` before this have been used; beyond its end if none was drawn ahead.
    used: usize,
    /// 0 if `ahead` is known to begin with a word of 64 bits, and otherwise 1.
    skew: usize,
    ahead: Option<Box<Ahead>>,
    calls: u32,
    sampler: Sampler,
}

struct Ahead {
    bytes: [u8; BYTES],
    /// Stands before the bytes.
    mark: Sampler,
}

const NONE: usize = 2 * BYTES;

impl Words {
    pub(crate) fn new(sampler: Sampler) -> Self {
        Self { used: NONE, skew: 0, ahead: None, calls: 0, sampler }
    }

    /// The sampler, exactly after the last word that was asked for.
    #[inline]
    pub(crate) fn settled(&mut self) -> &mut Sampler {
        self.calls = 0;
        self.give_back();
        &mut self.sampler
    }

    #[inline]
    fn give_back(&mut self) {
        if let Some(ahead) = self.ahead.as_mut().filter(|_| self.used < BYTES) {
            self.sampler.clone_from(&ahead.mark);
            self.sampler.fill_bytes(&mut ahead.bytes[..self.used]);
        }
        self.used = NONE;
    }

    /// The next `N` bytes, if they are there and `at` is a multiple of `N`.
    #[inline]
    fn take<const N: usize>(&mut self, at: usize, skew: usize) -> Option<[u8; N]> {
        let ahead = self.ahead.as_ref().filter(|_| (at | skew) & !(BYTES - N) == 0)?;
        self.used = at + N;
        Some(ahead.bytes.as_chunks().0[at % BYTES / N])
    }

    #[inline]
    pub(crate) fn next_u64(&mut self) -> u64 {
        self.take(self.used, self.skew).map_or_else(|| self.other_u64(), u64::from_le_bytes)
    }

    #[inline]
    pub(crate) fn next_u32(&mut self) -> u32 {
        self.take(self.used, 0).map_or_else(|| self.other_u32(), u32::from_le_bytes)
    }

    /// These two cannot unwind, so their callers jump to them and need no frame.
    #[inline(never)]
    extern "C" fn other_u64(&mut self) -> u64 {
        let aligned = self.take(self.used.next_multiple_of(8), self.skew);
        aligned.map_or_else(|| self.directly(0, Sampler::next_u64), u64::from_le_bytes)
    }

    #[inline(never)]
    extern "C" fn other_u32(&mut self) -> u32 {
        self.directly(1, Sampler::next_u32)
    }

    #[inline]
    fn directly<T>(&mut self, skew: usize, next: impl FnOnce(&mut Sampler) -> T) -> T {
        self.give_back();
        let word = next(&mut self.sampler);
        if self.calls < LONG_RUN {
            self.calls += 1;
        } else {
            self.draw_ahead(skew);
        }
        word
    }

    #[cold]
    fn draw_ahead(&mut self, skew: usize) {
        let blank = || Box::new(Ahead { bytes: [0; BYTES], mark: self.sampler.clone() });
        let ahead = self.ahead.get_or_insert_with(blank);
        ahead.mark.clone_from(&self.sampler);
        self.sampler.fill_bytes(&mut ahead.bytes);
        (self.used, self.skew) = (0, skew);
    }
}
