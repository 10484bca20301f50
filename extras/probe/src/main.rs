//! Checks the pinned values and prints the back ends. With `fused` or `portable`
//! it prints that back end's lines instead, from which a new case is pinned. With
//! `relay` it opens the checkpoint on standard input, draws 5 normals, and writes the new one.

use std::error::Error;
use std::io::{Read, Write, stdin, stdout};

use simd_normal::{Backend, Sampler};

fn relay() -> Result<(), Box<dyn Error>> {
    let mut checkpoint = Vec::new();
    stdin().read_to_end(&mut checkpoint)?;
    let mut sampler = Sampler::from_bytes(&checkpoint)?;
    sampler.fill_normal(&mut [0.0; 5], 0.0, 1.0);
    Ok(stdout().write_all(&sampler.to_bytes())?)
}

fn main() -> Result<(), String> {
    match std::env::args().nth(1).as_deref() {
        None => {
            // A small stack, to show that even a debug build's frames fit in one.
            let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(pins::verify);
            let verified = thread.map_err(|error| error.to_string())?.join();
            println!("{:?}", verified.map_err(|_| "the values are not the pinned ones")?);
        }
        Some("fused") => print!("{}", pins::listing(Backend::Scalar)),
        Some("portable") => print!("{}", pins::listing(Backend::Portable)),
        Some("relay") => relay().map_err(|error| error.to_string())?,
        Some(other) => {
            return Err(format!("the argument must be fused, portable or relay, but is {other}"));
        }
    }
    Ok(())
}
