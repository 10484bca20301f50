//! `serde` support: a sampler is its checkpoint, as bytes.
//!
//! Not every text format has bytes, so there they are a sequence of numbers. It is tested in
//! YAML, JSON, TOML, RON, bincode, postcard and CBOR, and inside `flatten` and untagged enums in
//! YAML, JSON, TOML and CBOR.

use alloc::vec::Vec;
use core::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Sampler, checkpoint};

/// Writes the bytes of [`Sampler::to_bytes`]. Needs the feature `serde`.
impl Serialize for Sampler {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = self.to_bytes();
        if serializer.is_human_readable() {
            serializer.collect_seq(bytes)
        } else {
            serializer.serialize_bytes(&bytes)
        }
    }
}

/// Makes the checks of [`Sampler::from_bytes`]. Needs the feature `serde`.
impl<'de> Deserialize<'de> for Sampler {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // `flatten` and untagged enums claim to be text even where they hold bytes.
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(CheckpointVisitor)
        } else {
            deserializer.deserialize_bytes(CheckpointVisitor)
        }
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

    /// Text formats that were given bytes, RON among them, stored them as base64.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Sampler, E> {
        let bytes = BASE64_STANDARD.decode(text);
        self.visit_bytes(bytes.as_deref().unwrap_or(text.as_bytes()))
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
