//! `serde` support: a sampler is its checkpoint, as bytes.

use alloc::vec::Vec;
use core::fmt;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Sampler, checkpoint};

/// Writes the bytes of [`Sampler::to_bytes`]. Needs the feature `serde`.
impl Serialize for Sampler {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.to_bytes())
    }
}

/// Makes the checks of [`Sampler::from_bytes`]. Needs the feature `serde`.
impl<'de> Deserialize<'de> for Sampler {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(CheckpointVisitor)
    }
}

struct CheckpointVisitor;

impl<'de> Visitor<'de> for CheckpointVisitor {
    type Value = Sampler;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of a sampler's checkpoint")
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Sampler, E> {
        Sampler::from_bytes(bytes).map_err(E::custom)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Sampler, A::Error> {
        // One byte too many is enough to refuse a sequence of any length.
        let mut bytes = Vec::new();
        while bytes.len() <= checkpoint::LEN
            && let Some(byte) = sequence.next_element()?
        {
            bytes.push(byte);
        }
        self.visit_bytes(&bytes)
    }
}
