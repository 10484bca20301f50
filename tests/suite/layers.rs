//! The folders import one way, as `docs/internals.md` says.

use std::fs;
use std::path::Path;

/// From the bottom up. The parts in one entry may not use each other.
const LAYERS: &[&[&str]] = &[
    &["real", "aside", "fork", "parameter"],
    &["simd"],
    &["backend"],
    &["xoshiro", "philox", "math", "error"],
    &["position"],
    &["linalg"],
    &["loops"],
    &["kernels"],
    &["entries"],
    &["float"],
    &["distributions"],
    &["sampler"],
    &["thread_local", "quantile", "key"],
    &["rand_traits"],
    &["lib"],
];

/// The part that `crate::name` belongs to.
fn part_of(name: &str) -> &str {
    match name {
        "Backend" => "backend",
        "Error" | "ErrorKind" => "error",
        "Key" | "KeyRng" => "key",
        "Float" => "float",
        "Sampler" | "Draws" => "sampler",
        _ if name.starts_with(char::is_uppercase) => "distributions",
        _ => name,
    }
}

fn layer(part: &str) -> usize {
    LAYERS.iter().position(|parts| parts.contains(&part)).unwrap_or_else(|| panic!("{part}?"))
}

/// Checks the code under `path`, and counts its paths into other parts.
fn check(part: &str, path: &Path) -> usize {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| check(part, &entry.unwrap().path())).sum();
    }
    if path.to_str().unwrap().ends_with("_tests.rs") {
        return 0;
    }
    let text = fs::read_to_string(path).unwrap();
    let code: String = text.lines().map(|line| line.split("//").next().unwrap()).collect();
    let ends_name = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let names = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(str::trim).collect(),
        None => vec![rest.split(ends_name).next().unwrap()],
    });
    let others = names.map(part_of).filter(|&used| used != part && !used.is_empty());
    others.inspect(|used| assert!(layer(used) < layer(part), "{path:?} uses {used}")).count()
}

#[test]
fn each_part_uses_only_those_below_it() {
    let parts = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap();
    let paths = parts.map(|entry| entry.unwrap().path());
    let checked: usize =
        paths.map(|path| check(path.file_stem().unwrap().to_str().unwrap(), &path)).sum();
    assert!(checked > 100);
}
