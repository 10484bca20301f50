//! Saving and restoring a sampler. A checkpoint of any release opens in every later one.
//!
//! Version 1 is 564 bytes, little-endian. The feature `serde` stores the same bytes.
//!
//! | Offset | Size | Field |
//! | ---: | ---: | --- |
//! | 0 | 4 | `SNRM` |
//! | 4 | 4 | version: 1 |
//! | 8 | 32 | the four state words of lane 0, not all zero; lane `k` is `k` jumps on |
//! | 40 | 4 × 130 | the slots, in order |
//! | 560 | 4 | CRC-32, as in zlib, of all the bytes before it |
//!
//! A slot is a tag byte, a byte with the length of its leftovers in bytes (below 128), and 128 bytes:
//! the leftovers in order, then zeros. An empty slot has the tag 0.
//!
//! | Slot | Tag for f32, f64 | Values | Magnitudes that the reader accepts |
//! | --- | --- | --- | --- |
//! | 0 | 0 | bytes | any |
//! | 1 | 2, 3 | Box–Muller | 2^−100 to 9.5 |
//! | 1 | 4, 5 | polar | 2^−100 to 13.5 |
//! | 1 | 6, 7 | inverse CDF | 2^−100 to 9.5 |
//! | 1 | 12, 13 | ziggurat | 2^−100 to 9.5 |
//! | 2 | 8, 9 | exponential | 2^−(P+1) to 46, positive |
//! | 3 | 10, 11 | signed uniform | 2^−64 to 1 |
//!
//! The checksum finds damage; it is no defence against forgery.
//! `tests/fixtures/checkpoint-v1.bin` is a stored example.

use crc::{CRC_32_ISO_HDLC, Crc, Table};

use super::Sampler;
use crate::Error;
use crate::backend::Engine;
use crate::error::{Cause, Checkpoint};
use crate::position::{BLOCK_BYTES, Position, SLOTS, Source};
use crate::real::Real;
use crate::xoshiro::{Lanes, seed};

const MAGIC: &[u8; 4] = b"SNRM";
const VERSION: u32 = 1;
/// A tag, a length, and a block.
const SLOT_BYTES: usize = 2 + BLOCK_BYTES;
/// Magic, version, the first lane, the slots, and the checksum.
pub(super) const LEN: usize = 4 + 4 + 32 + SLOTS * SLOT_BYTES + 4;

/// The larger table is several times as fast, and takes 16 KiB.
type Checksum = Crc<u32, Table<{ if cfg!(feature = "std") { 16 } else { 1 } }>>;

static CHECKSUM: Checksum = Checksum::new(&CRC_32_ISO_HDLC);

/// The size of a value with this tag. Words are kept as bytes.
fn value_size(tag: u8) -> usize {
    match tag {
        0 => 1,
        _ if tag.is_multiple_of(2) => 4,
        _ => 8,
    }
}

/// Converts values between native and little-endian byte order.
fn little_endian(tag: u8, bytes: &mut [u8]) {
    if cfg!(target_endian = "big") {
        bytes.chunks_exact_mut(value_size(tag)).for_each(<[u8]>::reverse);
    }
}

impl Sampler {
    /// Saves the sampler as a checkpoint. Needs the feature `alloc`.
    ///
    /// [`from_bytes`](Self::from_bytes) restores it on any machine and in any later release, and
    /// the restored sampler gives the values that this one would have given next.
    ///
    /// ```
    /// use simd_normal::Sampler;
    ///
    /// let mut sampler = Sampler::new(42);
    /// let _: f64 = sampler.normal(0.0, 1.0);
    /// let mut restored = Sampler::from_bytes(&sampler.to_bytes())?;
    /// assert_eq!(restored.normal(0.0, 1.0), sampler.normal(0.0, 1.0));
    /// # Ok::<(), simd_normal::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn to_bytes(&self) -> alloc::vec::Vec<u8> {
        let mut bytes = alloc::vec::Vec::with_capacity(LEN);
        bytes.extend(MAGIC);
        bytes.extend(VERSION.to_le_bytes());
        bytes.extend(self.position.first_lane().map(u64::to_le_bytes).as_flattened());
        for slot in 0..SLOTS {
            // Nothing used is stored, so equal positions give equal bytes.
            let (tag, kept) = self.position.leftover_bytes(slot);
            let mut block = [0; BLOCK_BYTES];
            block[..kept.len()].copy_from_slice(kept);
            little_endian(tag, &mut block);
            bytes.extend([tag, kept.len() as u8]);
            bytes.extend(block);
        }
        bytes.extend(CHECKSUM.checksum(&bytes).to_le_bytes());
        bytes
    }

    /// The sampler that a checkpoint holds, on the [back end](crate::Backend) of the process.
    ///
    /// # Errors
    ///
    /// If the bytes are truncated, oversized or altered, come from a later
    /// format version, or hold a state that no sampler can be in.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let position = read(bytes).map_err(Cause::Checkpoint)?;
        Ok(Self { position })
    }
}

fn read(bytes: &[u8]) -> Result<Position, Checkpoint> {
    if !bytes.iter().zip(MAGIC).all(|(byte, expected)| byte == expected) {
        return Err(Checkpoint::Magic);
    }
    // The version comes first, since a later one may have another length.
    let word_at = |at: usize| bytes.get(at..)?.first_chunk().copied().map(u32::from_le_bytes);
    if let Some(version) = word_at(4).filter(|&version| version != VERSION) {
        return Err(Checkpoint::Version(version));
    }
    let stored = word_at(LEN - 4).filter(|_| bytes.len() == LEN);
    let stored = stored.ok_or(Checkpoint::Length { found: bytes.len(), expected: LEN })?;
    let computed = CHECKSUM.checksum(&bytes[..LEN - 4]);
    if stored != computed {
        return Err(Checkpoint::Checksum { stored, computed });
    }

    let (first, slots) = bytes[8..LEN - 4].split_at(32);
    let first = seed::words(first);
    if first == [0; 4] {
        return Err(Checkpoint::ZeroState);
    }
    let engine = Engine::chosen();
    let mut position = Position::new(engine, Lanes::from_first(engine, first));
    for (slot, bytes) in slots.as_chunks::<SLOT_BYTES>().0.iter().enumerate() {
        read_slot(&mut position, slot, bytes)
            .map_err(|problem| Checkpoint::Slot { slot, problem })?;
    }
    Ok(position)
}

fn read_slot(
    position: &mut Position,
    slot: usize,
    bytes: &[u8; SLOT_BYTES],
) -> Result<(), &'static str> {
    let (tag, len, block) = (bytes[0], usize::from(bytes[1]), &bytes[2..]);
    if len >= BLOCK_BYTES || !len.is_multiple_of(value_size(tag)) {
        return Err("a wrong length");
    }
    let (kept, padding) = block.split_at(len);
    if padding.iter().any(|&byte| byte != 0) {
        return Err("padding that is not zero");
    }
    if (tag, len) == (0, 0) {
        return Ok(());
    }
    let fits = |source: &Source| {
        source.slot() == slot && [source.tag::<f32>(), source.tag::<f64>()].contains(&tag)
    };
    let source = Source::ALL.iter().copied().find(fits).filter(|_| len > 0).ok_or("a wrong tag")?;

    let leftovers = &mut position.state().blocks[slot].values_mut::<u8>()[BLOCK_BYTES - len..];
    leftovers.copy_from_slice(kept);
    little_endian(tag, leftovers);
    match value_size(tag) {
        1 => position.set_leftovers::<u8>(source, len),
        4 => accept::<f32>(position, source, len)?,
        _ => accept::<f64>(position, source, len)?,
    }
    Ok(())
}

/// Makes the last `len` bytes of the block its leftovers, if `source` can give such values.
fn accept<F: Real>(
    position: &mut Position,
    source: Source,
    len: usize,
) -> Result<(), &'static str> {
    position.set_leftovers::<F>(source, len / size_of::<F>());
    if position.leftovers::<F>(source).iter().all(|&value| source.can_give(value)) {
        Ok(())
    } else {
        Err("a value out of range")
    }
}
