//! Checks the pinned values and prints the back ends. With `fused` or `portable`
//! it prints that back end's lines instead, from which a new case is pinned.

use simd_normal::Backend;

fn main() -> Result<(), String> {
    match std::env::args().nth(1).as_deref() {
        None => println!("{:?}", pins::verify()),
        Some("fused") => print!("{}", pins::listing(Backend::Scalar)),
        Some("portable") => print!("{}", pins::listing(Backend::Portable)),
        Some(other) => {
            return Err(format!("the argument must be fused or portable, but is {other}"));
        }
    }
    Ok(())
}
