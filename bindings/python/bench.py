#!/usr/bin/env python3
"""Times the package beside NumPy, randompack, SciPy and the Rust crate, in one run.

    pip install . randompack scipy && python3 bench.py

Contenders take turns, and the best round of each counts. The Rust row needs cargo.
"""

import ctypes
import os
import subprocess
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import randompack
from scipy import special, stats

import simd_normal

PEERS = Path(__file__).resolve().parents[2] / "extras" / "peers"
N = 65_536
NAMES = {
    "np": np,
    "special": special,
    "stats": stats,
    "simd_normal": simd_normal,
    "ours": simd_normal.default_rng(1),
    "numpy": np.random.Generator(np.random.SFC64(1)),
    "pack": randompack.Rng(),
    "f32": np.zeros(N, np.float32),
    "f64": np.zeros(N),
    "loc": np.linspace(-1, 1, N),
    "scale": np.linspace(1, 2, N),
    "p": np.random.default_rng(1).random(N),
}
# The elements in a call, and the call for us, for NumPy or SciPy, and for randompack.
ROWS = {
    "65,536 f32 into `out`": (
        N,
        "ours.normal(1.0, 2.0, dtype=np.float32, out=f32)",
        "numpy.standard_normal(dtype=np.float32, out=f32)",
        "pack.normal(mu=1.0, sigma=2.0, out=f32)",
    ),
    "65,536 f64 into `out`": (
        N,
        "ours.normal(1.0, 2.0, out=f64)",
        "numpy.standard_normal(out=f64)",
        "pack.normal(mu=1.0, sigma=2.0, out=f64)",
    ),
    "the same, by the ziggurat": (
        N,
        "ours.normal(1.0, 2.0, out=f64, method='ziggurat')",
        "numpy.standard_normal(out=f64)",
        "pack.normal(mu=1.0, sigma=2.0, out=f64)",
    ),
    "`normal(1.0, 2.0, 100)`": (
        100,
        "ours.normal(1.0, 2.0, 100)",
        "numpy.normal(1.0, 2.0, 100)",
        "pack.normal(100, mu=1.0, sigma=2.0)",
    ),
    "`normal(1.0, 2.0)`": (
        1,
        "ours.normal(1.0, 2.0)",
        "numpy.normal(1.0, 2.0)",
        "pack.normal(mu=1.0, sigma=2.0)",
    ),
    "arrays of `loc` and `scale`": (N, "ours.normal(loc, scale)", "numpy.normal(loc, scale)"),
    "a fresh array of 10^7": (
        10**7,
        "ours.normal(1.0, 2.0, 10**7)",
        "numpy.normal(1.0, 2.0, 10**7)",
        "pack.normal(10**7, mu=1.0, sigma=2.0)",
    ),
    "truncated to [-1, 1]; `truncnorm`": (
        N,
        f"ours.truncated_normal(0, 1, -1, 1, {N})",
        f"stats.truncnorm.rvs(-1, 1, size={N}, random_state=numpy)",
    ),
    "`normal_quantile`; `ndtri`": (
        N,
        "simd_normal.normal_quantile(p, f64)",
        "special.ndtri(p, f64)",
    ),
    "`integers`, NumPy's own": (
        N,
        f"ours.integers(2**40, size={N})",
        f"numpy.integers(2**40, size={N})",
    ),
}


def rust_library() -> ctypes.CDLL:
    target = PEERS / "target"
    subprocess.run(
        ["cargo", "build", "-q", "--release"],
        cwd=PEERS,
        env=os.environ | {"CARGO_TARGET_DIR": str(target)},
        check=True,
    )
    library = ctypes.CDLL(target / "release" / "libpeers.so")
    library.time_fill_normal.argtypes, library.time_fill_normal.restype = (
        [ctypes.c_bool, ctypes.c_size_t],
        ctypes.c_double,
    )
    return library


def timed(statement: str, elements: int) -> Callable[[], float]:
    timer, calls = timeit.Timer(statement, globals=NAMES), max(1, min(2000, 4 * N // elements))
    # Twice, since the contender before may have emptied the caches.
    return lambda: min(timer.repeat(2, calls)) * 1e9 / calls / elements


def main() -> None:
    rust = rust_library()
    rounds = {
        row: [timed(each, elements) for each in calls] for row, (elements, *calls) in ROWS.items()
    }
    rounds["Rust"] = [partial(rust.time_fill_normal, double, N) for double in (False, True)]
    best = {row: [np.inf] * len(each) for row, each in rounds.items()}
    end = time.monotonic() + 20
    while time.monotonic() < end:
        for row, each in rounds.items():
            best[row] = [
                min(old, one_round()) for old, one_round in zip(best[row], each, strict=True)
            ]

    rust.print_cpu()
    print("Rust's fill of 65,536: {:.3f} ns an f32, {:.3f} ns an f64.\n".format(*best.pop("Rust")))
    print("| Call | ours, ns | NumPy or SciPy | ours is | randompack | ours is |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for row, (ours, *others) in best.items():
        cells = [f"{ns:.2f} | {ns / ours:.1f}×" for ns in others] + ["– | –"] * (2 - len(others))
        print(f"| {row} | {ours:.3f} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
