//! Prints `include/simd_normal.h`: what cbindgen finds, and then `src/inline.h`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml"))?;
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs"));
    let mut header = Vec::new();
    builder.generate()?.write(&mut header);
    let header = String::from_utf8(header)?;
    let (body, guard) = header.rsplit_once("#endif").ok_or("the header has no guard")?;
    print!("{body}{}\n#endif{guard}", include_str!("../src/inline.h"));
    Ok(())
}
