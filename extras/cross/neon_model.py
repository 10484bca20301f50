#!/usr/bin/env python3
"""Estimates the NEON loops' cycles with llvm-mca. This is a model, not a timing.

    neon_model.py libcontenders.so CPU [LLVM_SUFFIX]

The library is this crate, built for aarch64 with `-Csymbol-mangling-version=v0`, so
that its symbols name the kernels. The model leaves out every rare path, which costs
the baseline and the ziggurat most, and takes each branch as predicted.
"""

import re
import subprocess
import sys

Instruction = tuple[int, str]

# A xoshiro step shifts left by 17 once, so those shifts count a loop's samples.
STEP = re.compile(r"^shl .*#0x11$|lsl #17$")
# For each row, its function, and the steps and an instruction that mark its main loop.
ROWS = {
    "*baseline*": (r"StandardNormal as .*Fill>::fold::<{}", 1, "fmul"),
    "Ziggurat": (r"portable::run::<.*Bulk<{}, .*Ziggurat", 4, "shrn"),
    "BoxMuller": (r"portable::run::<.*Bulk<{}, .*BoxMuller", 4, "fsqrt"),
}


def output(*command: str, stdin: str = "") -> str:
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True).stdout


def function(listing: str, name: str) -> list[Instruction]:
    body = next(part for part in listing.split("\n\n") if re.search(name, part.split("\n")[0]))
    lines = re.findall(r"^ +([0-9a-f]+):\s+([^<\n]*?)\s*(?:<.*|//.*)?$", body, re.MULTILINE)
    return [(int(address, 16), " ".join(text.split())) for address, text in lines]


def main_loop(code: list[Instruction], steps: int, mark: str) -> list[str]:
    """The shortest stretch that ends in a branch to its start and fits the description."""
    loops = []
    for end, branch in code:
        if target := re.match(r"(?:b|b\.\w+|cbn?z .*|tbn?z .*) 0x([0-9a-f]+)$", branch):
            loop = [text for address, text in code if int(target[1], 16) <= address <= end]
            marked = any(text.startswith(mark) for text in loop)
            if marked and sum(bool(STEP.search(text)) for text in loop) == steps:
                loops.append(loop)
    return min(loops, key=len)


def main() -> None:
    library, cpu, suffix = [*sys.argv[1:], ""][:3]
    listing = output(f"llvm-objdump{suffix}", "-dC", "--no-show-raw-insn", library)
    model = [f"llvm-mca{suffix}", "-mtriple=aarch64", f"-mcpu={cpu}", "-iterations=1000"]
    print(f"| Modelled {cpu} | f32 cycles | speed-up | f64 cycles | speed-up |")
    print("| --- | ---: | ---: | ---: | ---: |")
    baseline: dict[str, float] = {}
    for row, (name, steps, mark) in ROWS.items():
        cells = []
        for kind, lanes in [("f32", 4), ("f64", 2)]:
            loop = main_loop(function(listing, name.format(kind)), steps, mark)
            source = re.sub(
                r" 0x[0-9a-f]+$", " top", "\n".join(["top:", *loop]), flags=re.MULTILINE
            )
            total = re.findall(r"Total Cycles: +(\d+)", output(*model, stdin=source))[0]
            cycles = int(total) / 1000 / (1 if steps == 1 else steps * lanes)
            cells.append(f"{cycles:.2f} | {baseline.setdefault(kind, cycles) / cycles:.2f}×")
        print(f"| {row} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
