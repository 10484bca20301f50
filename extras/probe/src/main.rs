//! Checks the pinned values and prints the back ends. With `lines` it prints
//! those of the process's back end instead, from which a new case is pinned. With
//! `relay` it opens the checkpoint on standard input, draws 5 normals, and writes the new one.
//! With `key` or `gibbs` it does as that program in `bindings/c/tests/relay/`, and with `lengths`
//! it runs the fills of `lengths.rs`.

use std::error::Error;
use std::io::{Read, Write, stdin, stdout};

use simd_normal::{Elementwise, Gamma, Key, Sampler, TruncatedNormal};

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

fn gibbs() -> Result<(), simd_normal::Error> {
    let (mut sampler, mut x, mut w) = (Sampler::new(42), [0.0], [0.0_f32]);
    let (mut z, mut t) = ([0.0; 20], [0.0; 20]);
    for _ in 0..50 {
        let next = TruncatedNormal::by_rejection(x[0] / 2.0, 1.0, 0.25, f64::INFINITY)?;
        sampler.fill_with(&mut x, &next);
        sampler.fill_with(&mut w, &Gamma::new(x[0] as f32, 2.0)?);
        let means: [f64; 20] = std::array::from_fn(|i| x[0] - i as f64 / 4.0);
        let degrees: [f64; 20] = std::array::from_fn(|i| x[0] + i as f64);
        sampler.fill_with(&mut z, &Elementwise::truncated_by_rejection(&means, 1.0, 0.0, 3.0)?);
        sampler.fill_with(&mut t, &Elementwise::student_t(&degrees)?);
        println!("{} {} {} {}", x[0], f64::from(w[0]), z[19], t[19]);
    }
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
        Some("lines") => print!("{}", pins::listing()),
        Some("lengths") => println!("{}", pins::sweep()),
        Some("relay") => relay().map_err(|error| error.to_string())?,
        Some("key") => key().map_err(|error| error.to_string())?,
        Some("gibbs") => gibbs().map_err(|error| error.to_string())?,
        Some(other) => {
            return Err(format!(
                "the argument must be lines, lengths, relay, key or gibbs, but is {other}"
            ));
        }
    }
    Ok(())
}
