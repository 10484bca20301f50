//! Prints `include/simd_normal/ziggurat_widths.hpp`, from the crate's own samples.

#[path = "../src/ziggurat.rs"]
mod ziggurat;

/// The indices below this have no layer.
const FIRST: u64 = 3;

fn main() {
    // These high bits stand for the uniform 2^-51, so the sample is the width times that.
    let width =
        |index| ziggurat::simd_normal_ziggurat_for_cpp_f64(1 << 63 | index) * (1_u64 << 51) as f64;
    // In hexadecimal, which every compiler reads exactly, and long, or a flag could make it a float.
    let text =
        |bits: u64| format!("0x1.{:013x}p{}L,", bits & ((1 << 52) - 1), (bits >> 52) as i32 - 1023);
    let cells: Vec<String> = (0..1024)
        .map(|index| if index < FIRST { "0,".into() } else { text(width(index).to_bits()) })
        .collect();
    let rows: Vec<String> = cells.chunks(5).map(|row| row.join(" ")).collect();
    println!(
        "// The ziggurat's table. Part of simd_normal.hpp, and written by `cargo run --example widths`.

#ifndef SIMD_NORMAL_ZIGGURAT_WIDTHS_HPP
#define SIMD_NORMAL_ZIGGURAT_WIDTHS_HPP

namespace simd_normal::detail {{

/// The indices below this have no layer.
inline constexpr unsigned first_layer = {FIRST};

inline constexpr double layer_widths[1024] = {{
    {}
}};

}}  // namespace simd_normal::detail

#endif  // SIMD_NORMAL_ZIGGURAT_WIDTHS_HPP",
        rows.join("\n    ")
    );
}
