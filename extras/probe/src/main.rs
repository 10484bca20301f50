//! Checks the pinned values and prints the back ends. With `fused` or `portable`
//! it prints that back end's lines instead, from which a new case is pinned. With
//! `relay` it opens the checkpoint on standard input, draws 5 normals, and writes the new one.
//! With `key` it does as `bindings/c/tests/relay/key.c`, and with `lengths` it runs the
//! fills of `lengths.rs`.

use std::error::Error;
use std::io::{Read, Write, stdin, stdout};

use simd_normal::{Backend, Key, Sampler};

fn relay() -> Result<(), Box<dyn Error>> {
    let mut checkpoint = Vec::new();
    stdin().read_to_end(&mut checkpoint)?;
    let mut sampler = Sampler::from_bytes(&checkpoint)?;
    sampler.fill_normal(&mut [0.0; 5], 0.0, 1.0);
    Ok(stdout().write_all(&sampler.to_bytes())?)
}

fn key() -> Result<(), Box<dyn Error>> {
    let text = std::io::read_to_string(stdin())?;
    let parts = text.split_whitespace().map(str::parse).collect::<Result<Vec<u32>, _>>()?;
    let key = Key::from_parts(parts[..].try_into()?).child((1 << 40) + 7);
    let (mut single, mut x) = ([0.0_f32; 3], [0.0; 12]);
    key.fill_normal(&mut single, 0.5, 1.75);
    key.fill_normal(&mut x[..3], 0.3, 1.7);
    key.fill_uniform(&mut x[3..6], -1.0, 2.0);
    key.children(&[5, 1 << 40]).fill_normal(&mut x[6..], 0.3, 1.7);
    let numbers = key.to_parts().map(f64::from).into_iter().chain(single.map(f64::from)).chain(x);
    numbers.for_each(|number| println!("{number}"));
    Ok(())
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
        Some("lengths") => println!("{:?}", pins::sweep()),
        Some("relay") => relay().map_err(|error| error.to_string())?,
        Some("key") => key().map_err(|error| error.to_string())?,
        Some(other) => {
            return Err(format!(
                "the argument must be fused, portable, lengths, relay or key, but is {other}"
            ));
        }
    }
    Ok(())
}
