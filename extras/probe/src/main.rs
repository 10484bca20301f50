//! Checks the pinned values and prints the back ends. With `fused` or `portable`
//! it prints that back end's lines instead, from which a new case is pinned.

use simd_normal::Backend;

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
        Some(other) => {
            return Err(format!("the argument must be fused or portable, but is {other}"));
        }
    }
    Ok(())
}
