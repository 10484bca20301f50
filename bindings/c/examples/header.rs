//! Prints `include/simd_normal.h`: what cbindgen finds, and then `src/inline.h`.

use std::fs;
use std::path::Path;

/// One function of a `twins!`, as the two that it stands for.
fn both(function: &str) -> Option<String> {
    let (comment, code) = function.split_once("    pub unsafe")?;
    let name = code.split_once("fn ")?.1.split_once('(')?.0;
    let typed = |bits: u32| {
        let code = code.replacen(name, &format!("{name}_f{bits}"), 1);
        let code = code.replace("DrawsF", &format!("DrawsF{bits}"));
        let code = code.replace("ParameterF", &format!("ParameterF{bits}"));
        format!("#[unsafe(no_mangle)] pub unsafe{}\n", code.replace(" F", &format!(" f{bits}")))
    };
    Some(format!("{comment}{}/// As {name}_f64, for float.\n{}", typed(64), typed(32)))
}

/// The source with each `twins!` written out, since cbindgen expands no macro.
fn expanded(source: &str) -> Option<String> {
    let Some((before, rest)) = source.split_once("\ntwins!(\n") else { return Some(source.into()) };
    let (functions, after) = rest.split_once("\n);")?;
    let functions: String = functions.split("\n\n").map(both).collect::<Option<_>>()?;
    Some(format!("{before}\n{functions}{}", expanded(after)?))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let copy = std::env::current_exe()?.with_extension("sources");
    fs::create_dir_all(&copy)?;
    for entry in fs::read_dir(root.join("src"))? {
        let entry = entry?;
        let text = expanded(&fs::read_to_string(entry.path())?);
        fs::write(
            copy.join(entry.file_name()),
            text.ok_or("a `twins!` is not laid out as usual")?,
        )?;
    }
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml"))?;
    let builder = cbindgen::Builder::new().with_config(config).with_src(copy.join("lib.rs"));
    let mut header = Vec::new();
    builder.generate()?.write(&mut header);
    let header = String::from_utf8(header)?;
    let (body, guard) = header.rsplit_once("#endif").ok_or("the header has no guard")?;
    print!("{body}{}\n#endif{guard}", include_str!("../src/inline.h"));
    Ok(())
}
