#!/usr/bin/env python3
"""Times simd-normal beside its peers in one run, and redraws docs/peers.svg.

    pip install -r extras/peers/requirements.txt
    python3 extras/peers/compare.py          # normals
    python3 extras/peers/compare.py gamma    # a table of gammas, and no chart

For Linux on x86-64. Contenders take turns, and the best round of each counts.
"""

import ctypes
import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from multiprocessing.connection import Connection
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import randompack

HERE = Path(__file__).resolve().parent
CHART = HERE.parent.parent / "docs" / "peers.svg"
SECONDS = 20
MU, SIGMA = 0.25, 1.5
RUST = [
    "simd-normal, AVX-512",
    "simd-normal, AVX2",
    "simd-normal, Portable",
    "stochastic-rs-distributions",
    "rand_distr",
]
# From mkl_vsl_defines.h.
MKL_GENERATORS = {"SFMT19937": 13 << 20, "ARS5": 15 << 20, "MCG59": 4 << 20}
MKL_METHODS = {"ICDF": 2, "BOXMULLER2": 1}
MKL_GAMMA_METHOD = 0
SHAPES = (0.1, 0.6, 1.0, 1.01, 2.5, 10.0)
DTYPES = (np.float32, np.float64)


@cache
def rust_library() -> ctypes.CDLL:
    target = HERE / "target"
    subprocess.run(["cargo", "build", "-q", "--release", "--target-dir", target], cwd=HERE, check=True)
    return ctypes.CDLL(target / "release" / "libpeers.so")


def rust_contenders(dtype):
    time_round = rust_library().time_round
    time_round.argtypes, time_round.restype = [ctypes.c_bool, ctypes.c_size_t], ctypes.c_double
    return {name: partial(time_round, dtype == np.float64, i) for i, name in enumerate(RUST)}


def mkl_stream(generator: int) -> tuple[ctypes.CDLL, ctypes.c_void_p]:
    mkl = ctypes.CDLL(next(Path(sys.prefix, "lib").glob("libmkl_rt.so*")))
    mkl.MKL_Set_Num_Threads(1)
    stream = ctypes.c_void_p()
    if status := mkl.vslNewStream(ctypes.byref(stream), generator, 1):
        raise RuntimeError(f"vslNewStream returned {status}")
    return mkl, stream


def mkl_call(generator, method, buf):
    mkl, stream = mkl_stream(generator)
    single = buf.dtype == np.float32
    gaussian, real = (mkl.vsRngGaussian, ctypes.c_float) if single else (mkl.vdRngGaussian, ctypes.c_double)
    address = ctypes.c_void_p(buf.ctypes.data)
    return partial(gaussian, method, stream, len(buf), address, real(MU), real(SIGMA))


def randompack_call(buf):
    return partial(randompack.Rng().normal, mu=MU, sigma=SIGMA, out=buf)


def numpy_call(buf):
    # NumPy fills in place only with standard normals, which spares it the scaling.
    return partial(np.random.Generator(np.random.SFC64(1)).standard_normal, dtype=buf.dtype, out=buf)


def from_python(make_call, dtype, deviation=1.25):
    """The better of 4096 and 65536 elements a call, so that Python's overhead does not count."""
    calls = []
    for length in (4096, 65536):
        buf = np.zeros(length, dtype)
        call = make_call(buf)
        call()
        if not 0.72 < buf.std() / deviation < 1.36:
            raise RuntimeError(f"{make_call} gave a deviation of {buf.std()}")
        calls.append((call, buf))

    def one_length(call, buf):
        call()
        began = time.perf_counter_ns()
        for _ in range(65536 // len(buf)):
            call()
        return (time.perf_counter_ns() - began) / 65536

    return lambda: min(one_length(*each) for each in calls)


def serve_mkl(pipe: Connection, instructions: str | None) -> None:
    """Times a round of every generator and method on each request, and answers with the best."""
    # oneMKL reads this once, when it loads, so each setting needs a process.
    os.environ.pop("MKL_ENABLE_INSTRUCTIONS", None)
    if instructions:
        os.environ["MKL_ENABLE_INSTRUCTIONS"] = instructions
    rounds = [
        [
            from_python(partial(mkl_call, generator, method), dtype)
            for generator in MKL_GENERATORS.values()
            for method in MKL_METHODS.values()
        ]
        for dtype in DTYPES
    ]
    with suppress(EOFError):
        while True:
            pipe.send(min(one_round() for one_round in rounds[pipe.recv()]))


def mkl_contender(instructions: str | None) -> Callable[[int], float]:
    """A round in a process that is idle in between, so that all still take turns."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    context.Process(target=serve_mkl, args=(theirs, instructions), daemon=True).start()
    theirs.close()

    def one_round(kind: int) -> float:
        ours.send(kind)
        return ours.recv()

    return one_round


def measure():
    """The best nanoseconds a sample of each contender, for f32 and f64."""
    foreign = {"randompack": randompack_call, "NumPy": numpy_call}
    mkl = {"oneMKL": mkl_contender(None), "oneMKL, held to AVX2": mkl_contender("AVX2")}
    rounds = [
        rust_contenders(dtype)
        | {name: from_python(call, dtype) for name, call in foreign.items()}
        | {name: partial(one_round, kind) for name, one_round in mkl.items()}
        for kind, dtype in enumerate(DTYPES)
    ]
    best = {name: [np.inf, np.inf] for name in rounds[0]}
    end = time.monotonic() + SECONDS
    while time.monotonic() < end:
        for kind, contenders in enumerate(rounds):
            for name, one_round in contenders.items():
                best[name][kind] = min(best[name][kind], one_round())
    return dict(sorted((row for row in best.items() if np.isfinite(row[1][0])), key=lambda row: row[1]))


def draw(best):
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "peers"})
    figure, axes = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True, layout="constrained")
    colours = ["#1f6feb" if name.startswith("simd-normal") else "#9aa4af" for name in best]
    for kind, (axis, title) in enumerate(zip(axes, ["f32", "f64"])):
        bars = axis.barh(list(best), [1 / times[kind] for times in best.values()], color=colours)
        axis.bar_label(bars, fmt="%.2f", padding=3)
        axis.set(title=title, xlabel="billion normals a second, one thread")
        axis.margins(x=0.13)
        axis.spines[["top", "right"]].set_visible(False)
    axes[0].invert_yaxis()
    figure.savefig(CHART, metadata={"Date": None, "Creator": None})


def gamma_calls(shape: float) -> dict[str, list[Callable[[np.ndarray], Callable[[], object]]]]:
    """Each peer's ways to fill a buffer with gammas whose deviation is 1."""
    scale = shape**-0.5

    def mkl_gamma(generator: int, buf: np.ndarray) -> Callable[[], object]:
        mkl, stream = mkl_stream(generator)
        single = buf.dtype == np.float32
        gamma, real = (mkl.vsRngGamma, ctypes.c_float) if single else (mkl.vdRngGamma, ctypes.c_double)
        address = ctypes.c_void_p(buf.ctypes.data)
        return partial(gamma, MKL_GAMMA_METHOD, stream, len(buf), address, real(shape), real(0), real(scale))

    numpy = np.random.Generator(np.random.SFC64(1))
    return {
        "oneMKL": [partial(mkl_gamma, generator) for generator in MKL_GENERATORS.values()],
        "randompack": [lambda buf: partial(randompack.Rng().gamma, shape=shape, scale=scale, out=buf)],
        "NumPy": [lambda buf: partial(numpy.standard_gamma, shape, dtype=buf.dtype, out=buf)],
    }


def compare_gammas() -> None:
    time_round = rust_library().time_gamma_round
    time_round.argtypes = [ctypes.c_bool, ctypes.c_size_t, ctypes.c_double]
    time_round.restype = ctypes.c_double
    rounds = []
    for column, shape in enumerate(SHAPES):
        for kind, dtype in enumerate(DTYPES):
            ways = [(name, partial(time_round, kind, i, shape)) for i, name in enumerate(RUST)]
            for name, calls in gamma_calls(shape).items():
                deviation = shape**0.5 if name == "NumPy" else 1.0
                ways += [(name, from_python(call, dtype, deviation)) for call in calls]
            rounds += [(name, column, kind, one_round) for name, one_round in ways]
    best = {name: np.full((len(SHAPES), 2), np.inf) for name, *_ in rounds}
    end = time.monotonic() + SECONDS
    while time.monotonic() < end:
        for name, column, kind, one_round in rounds:
            best[name][column, kind] = min(best[name][column, kind], one_round())
    rust_library().print_cpu()
    print(f"| Shape | {' | '.join(f'{shape:g}' for shape in SHAPES)} |\n| --- |{' ---: |' * len(SHAPES)}")
    for name, times in best.items():
        if np.isinf(times).all():
            continue
        print(f"| {name} | {' | '.join(f'{single:.1f} / {double:.1f}' for single, double in times)} |")


def main():
    if sys.argv[1:] == ["gamma"]:
        return compare_gammas()
    best = measure()
    rust_library().print_cpu()
    fastest = next(times for name, times in best.items() if name.startswith("simd-normal"))
    print("| Sampler | f32 ns | ours is | f64 ns | ours is |\n| --- | ---: | ---: | ---: | ---: |")
    for name, times in best.items():
        cells = (f"{ns:.2f} | {ns / ours:.1f}×" for ns, ours in zip(times, fastest))
        print(f"| {name} | {' | '.join(cells)} |")
    draw(best)


if __name__ == "__main__":
    main()
