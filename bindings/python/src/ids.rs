//! The ids of many children, as they are kept. They become words a few at a time.

#[derive(Clone, Copy)]
pub(crate) enum Ids<'a> {
    /// Sums wrap, so a step may stand for a negative one.
    Range { first: u64, step: u64, len: usize },
    /// Native integers of `width` bytes: 1, 2, 4 or 8. One that is negative stands for itself
    /// plus 2^64.
    Stored { bytes: &'a [u8], width: usize, signed: bool },
}

impl Ids<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Range { len, .. } => len,
            Self::Stored { bytes, width, .. } => bytes.len() / width,
        }
    }

    /// Writes those from the index `start` on to `words`.
    pub(crate) fn read(self, start: usize, words: &mut [u64]) {
        match self {
            Self::Range { first, step, .. } => {
                let mut id = first.wrapping_add(step.wrapping_mul(start as u64));
                words.iter_mut().for_each(|word| (*word, id) = (id, id.wrapping_add(step)));
            }
            Self::Stored { bytes, width: 1, signed } => widen::<1>(bytes, signed, start, words),
            Self::Stored { bytes, width: 2, signed } => widen::<2>(bytes, signed, start, words),
            Self::Stored { bytes, width: 4, signed } => widen::<4>(bytes, signed, start, words),
            Self::Stored { bytes, signed, .. } => widen::<8>(bytes, signed, start, words),
        }
    }
}

fn widen<const N: usize>(bytes: &[u8], signed: bool, start: usize, words: &mut [u64]) {
    let (sign, big) = (u64::from(signed) << (8 * N - 1), cfg!(target_endian = "big"));
    for (word, id) in words.iter_mut().zip(&bytes.as_chunks::<N>().0[start..]) {
        let mut wide = [0; 8];
        wide[if big { 8 - N } else { 0 }..][..N].copy_from_slice(id);
        *word = (u64::from_ne_bytes(wide) ^ sign).wrapping_sub(sign);
    }
}
