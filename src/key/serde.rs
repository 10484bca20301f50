//! `serde` support: a key is its five parts, which every format can hold exactly.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Key;

/// Writes the numbers of [`Key::to_parts`]. Needs the feature `serde`.
impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_parts().serialize(serializer)
    }
}

/// Needs the feature `serde`.
impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(deserializer).map(Self::from_parts)
    }
}
