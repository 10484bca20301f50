//! A sampler goes through every common `serde` format, and what was stored still opens.

#![cfg(feature = "serde")]

#[path = "../common/formats.rs"]
mod stored;

use simd_normal::Sampler;
use stored::*;

const CHECKPOINT: &[u8] = include_bytes!("../fixtures/checkpoint-v1.bin");
/// The formats that can hold `flatten` and untagged enums.
const SELF_DESCRIBING: [&str; 4] = ["yaml", "json", "toml", "cbor"];

fn check<S: Shape>(format: &str) {
    let opened = |bytes: &[u8]| match read::<S>(format, bytes) {
        Ok(shape) => shape.inside().to_bytes(),
        Err(error) => panic!("{} in {format}: {error}", S::NAME),
    };
    let written = write(format, &S::around(Sampler::from_bytes(CHECKPOINT).unwrap())).unwrap();
    assert_eq!(opened(&written), CHECKPOINT, "{} in {format}", S::NAME);

    // The first release wrote these, and could not write YAML.
    if format != "yaml" {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/serde-v1");
        let stored = std::fs::read(format!("{folder}/{}.{format}", S::NAME)).unwrap();
        assert_eq!(opened(&stored), CHECKPOINT, "stored {} in {format}", S::NAME);
        assert!(written == stored || format == "ron", "{} in {format} has changed", S::NAME);
    }
}

#[test]
fn a_struct_goes_through_every_format() {
    SELF_DESCRIBING.into_iter().chain(["ron", "bincode", "postcard"]).for_each(check::<Plain>);
}

#[test]
fn so_do_flattened_structs_and_untagged_enums() {
    SELF_DESCRIBING.into_iter().for_each(check::<Flattened>);
    SELF_DESCRIBING.into_iter().for_each(check::<Untagged>);
}

#[test]
fn what_is_no_checkpoint_is_named() {
    for (sampler, expected) in [
        ("hello!", "not a checkpoint"),
        ("[83, 78]", "truncated"),
        ("[300]", "expected u8"),
        ("42", "expected the bytes of a sampler's checkpoint"),
    ] {
        let text = format!("step: 7\nname: run\nsampler: {sampler}\n");
        let error = read::<Plain>("yaml", text.as_bytes()).err().unwrap().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
