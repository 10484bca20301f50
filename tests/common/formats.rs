//! Structs that hold a sampler, and the formats that they go through.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use simd_normal::Sampler;

pub trait Shape: Serialize + DeserializeOwned {
    const NAME: &str;
    fn around(sampler: Sampler) -> Self;
    /// The sampler, once the fields beside it are seen to be whole.
    fn inside(self) -> Sampler;
}

#[derive(Serialize, Deserialize)]
pub struct Plain {
    step: u32,
    sampler: Sampler,
    name: String,
}

#[derive(Serialize, Deserialize)]
pub struct Flattened {
    version: u32,
    #[serde(flatten)]
    run: Plain,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Untagged {
    Fresh { seed: u32 },
    Resumed(Box<Plain>),
}

impl Shape for Plain {
    const NAME: &str = "plain";
    fn around(sampler: Sampler) -> Self {
        Self { step: 7, sampler, name: "run".into() }
    }
    fn inside(self) -> Sampler {
        assert_eq!((self.step, &*self.name), (7, "run"));
        self.sampler
    }
}

impl Shape for Flattened {
    const NAME: &str = "flattened";
    fn around(sampler: Sampler) -> Self {
        Self { version: 1, run: Plain::around(sampler) }
    }
    fn inside(self) -> Sampler {
        self.run.inside()
    }
}

impl Shape for Untagged {
    const NAME: &str = "untagged";
    fn around(sampler: Sampler) -> Self {
        Self::Resumed(Box::new(Plain::around(sampler)))
    }
    fn inside(self) -> Sampler {
        let Self::Resumed(run) = self else { panic!("the wrong variant") };
        run.inside()
    }
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub fn write(format: &str, value: &impl Shape) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    match format {
        "yaml" => serde_yaml::to_writer(&mut bytes, value)?,
        "json" => serde_json::to_writer(&mut bytes, value)?,
        "toml" => bytes = toml::to_string(value)?.into(),
        "ron" => ron::ser::to_writer(&mut bytes, value)?,
        "bincode" => bincode::serialize_into(&mut bytes, value)?,
        "postcard" => bytes = postcard::to_allocvec(value)?,
        "cbor" => ciborium::into_writer(value, &mut bytes)?,
        _ => panic!("{format} needs a row here"),
    }
    Ok(bytes)
}

pub fn read<S: Shape>(format: &str, bytes: &[u8]) -> Outcome<S> {
    Ok(match format {
        "yaml" => serde_yaml::from_slice(bytes)?,
        "json" => serde_json::from_slice(bytes)?,
        "toml" => toml::from_slice(bytes)?,
        "ron" => ron::de::from_bytes(bytes)?,
        "bincode" => bincode::deserialize(bytes)?,
        "postcard" => postcard::from_bytes(bytes)?,
        "cbor" => ciborium::from_reader(bytes)?,
        _ => panic!("{format} needs a row here"),
    })
}
