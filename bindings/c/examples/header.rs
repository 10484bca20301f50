//! Prints `include/simd_normal.h`: what cbindgen finds, the families, and then `src/inline.h`.

#[path = "../src/family.rs"]
#[allow(dead_code, reason = "only the names are needed")]
mod family;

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

/// The families as an enumeration, and as a list for C++ and Fortran.
fn families() -> String {
    let (mut constants, mut rows) = (String::new(), String::new());
    for (number, (_, name)) in family::Family::ALL.iter().enumerate() {
        let constant = format!("SIMD_NORMAL_FAMILY_{}", name.to_uppercase());
        constants += &format!("  {constant} = {number},\n");
        rows += &format!(" \\\n  ROW({name}, {constant})");
    }
    format!(
        "/**
 * A kind of distribution for simd_normal_fill_each_f64. Its parameters are those of its `_new`
 * function, in that order.
 */
typedef enum {{
{constants}}} simd_normal_family;

#define SIMD_NORMAL_FAMILIES_(ROW){rows}
"
    )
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
    print!("{body}{}\n{}\n#endif{guard}", families(), include_str!("../src/inline.h"));
    Ok(())
}
