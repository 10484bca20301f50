#!/usr/bin/env python3
"""Times the package beside NumPy, randompack, SciPy and the Rust crate, in one run.

    pip install . jax numba randompack scipy && python3 bench.py [words]...

With words, only the rows that hold one are timed; the word "keys" times those. Contenders
take turns, and the best round of each counts. The Rust line needs cargo. At the end it lists
each call that loses to NumPy.
"""

import ctypes
import itertools
import os
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import randompack
from scipy import linalg, special, stats

import simd_normal

PEERS = Path(__file__).resolve().parents[2] / "extras" / "peers"
N = 65_536


def metropolis(rng):
    """100 steps on a normal of 5 dimensions."""
    x, energy = np.zeros(5), 0.0
    for _ in range(100):
        y = rng.normal(x, 1.0)
        if (proposed := y @ y / 2) - energy < rng.standard_exponential():
            x, energy = y, proposed


def covariance(n, rank=None):
    root = np.random.default_rng(n).normal(size=(n, rank or 2 * n))
    return root @ root.T / n


def by_hand(rng, linear, precision, size=None):
    factor = linalg.cholesky(precision, lower=True, check_finite=False)
    solve = partial(linalg.solve_triangular, factor, lower=True, check_finite=False)
    if size is None:
        return solve(solve(linear) + rng.standard_normal(len(linear)), trans=1)
    z = rng.standard_normal((size, len(linear))) + solve(linear)
    return solve(z.T, trans=1, overwrite_b=True).T


def gibbs(rng, xx, step):
    """10 sweeps of a regression with a scale for each coefficient."""
    xy, beta, noise = np.ones(len(xx)), np.ones(len(xx)), 1.0
    for _ in range(10):
        prior = rng.gamma(1.5, 1 / (1 + beta**2 / 2))
        beta = step(noise * xy, noise * xx + np.diag(prior))
        noise = rng.gamma(len(xx), 1 / (len(xx) + beta @ xx @ beta / 2))


def noncentral(rng, df, nonc):
    """The manual's recipe."""
    if df > 1:
        return rng.normal(np.sqrt(nonc)) ** 2 + rng.chisquare(df - 1, nonc.shape)
    r = nonc - rng.exponential(2.0, nonc.shape)
    x = rng.normal(np.sqrt(np.abs(r))) ** 2
    x += rng.standard_normal(r.shape) ** 2
    return x * (r > 0) + rng.chisquare(df, r.shape)


MEANS, NOISE = np.random.default_rng(1).normal(size=(2, 50_000))
LATENT = MEANS + NOISE
NAMES = {
    "np": np,
    "special": special,
    "stats": stats,
    "simd_normal": simd_normal,
    "metropolis": metropolis,
    "pack": randompack.Rng(),
    "f32": np.zeros(N, np.float32),
    "f64": np.zeros(N),
    "ten": np.zeros(10),
    "single": np.float32(2),
    "long": np.int64(2),
    "shapes": np.random.default_rng(1).uniform(0.2, 5, 20_000),
    "means": MEANS,
    "lows": np.where(LATENT > 0, 0, -np.inf),
    "highs": np.where(LATENT > 0, np.inf, 0),
    "tenths": np.floor(10 * LATENT) / 10,
    "next_tenths": np.floor(10 * LATENT + 1) / 10,
    "noncentral": noncentral,
    "noncentralities": np.random.default_rng(1).gamma(1.0, 20.0, 20_000),
    "p": np.random.default_rng(1).random(N),
    "scalar": np.array(2.0),
    **{f"a{n}": np.linspace(1, 2, n) for n in (1, 3, 10, 1000, N)},
    **{f"list{n}": np.linspace(1, 2, n).tolist() for n in (1, 10, 1000)},
    **{f"mean{n}": np.zeros(n) for n in (2, 10, 60, 100, 400, 500)},
    **{f"cov{n}": covariance(n) for n in (2, 10, 60, 100, 200, 400, 500)},
    **{f"stack{n}": covariance(n) + np.linspace(0, 1, 1000)[:, None, None] for n in (3, 10)},
    **{f"inverse{n}": np.linalg.inv(covariance(n)) for n in (2, 10, 100, 500)},
    "by_hand": by_hand,
    "gibbs": gibbs,
    "singular": covariance(10, 5),
}
# A row is our call, and NumPy's or SciPy's if that differs, and then randompack's.
ROWS = [
    (
        "rng.normal(1.0, 2.0, dtype=np.float32, out=f32)",
        "sfc.standard_normal(dtype=np.float32, out=f32)",
        "pack.normal(mu=1.0, sigma=2.0, out=f32)",
    ),
    (
        "rng.normal(1.0, 2.0, out=f64)",
        "sfc.standard_normal(out=f64)",
        "pack.normal(mu=1.0, sigma=2.0, out=f64)",
    ),
    ("rng.normal(1.0, 2.0, 10**7)", None, "pack.normal(10**7, mu=1.0, sigma=2.0)"),
    ("rng.normal(1.0, 2.0, 100)", None, "pack.normal(100, mu=1.0, sigma=2.0)"),
    ("rng.normal(1.0, 2.0)", None, "pack.normal(mu=1.0, sigma=2.0)"),
    "rng.normal(single, long)",
    "rng.normal(scalar, 1.0)",
    *(f"rng.{name}()" for name in ["standard_normal", "random", "standard_exponential"]),
    *(f"rng.{name}(1.0, 2.0)" for name in ["lognormal", "uniform"]),
    "rng.exponential(3.0)",
    *(
        f"rng.{name}({size}dtype={dtype})"
        for name in ["standard_normal", "random"]
        for size in ["", "1, ", "10, "]
        for dtype in ["'f4'", "float", "np.float32"]
    ),
    "rng.standard_normal((2, 5))",
    "rng.standard_normal([2, 5])",
    "rng.standard_normal(long)",
    *(f"rng.{name}(out=ten)" for name in ["standard_normal", "random"]),
    "rng.random(10, out=ten)",
    *(f"rng.normal({kind}{n}, 1.0)" for kind in ["a", "list"] for n in (1, 10, 1000)),
    *(f"rng.normal(a{n}, a{n})" for n in (10, 1000, N)),
    "rng.normal(a3, 1.0, (20_000, 3))",
    "rng.normal(shapes[:, None], 1.0, (20_000, 3))",
    "rng.normal(a1000[:, None], a3)",
    *(f"rng.{name}a{n})" for name in ["uniform(0.0, ", "exponential("] for n in (10, 1000, N)),
    "rng.lognormal(means, 0.5)",
    (
        "rng.truncated_normal(means, 1.0, 0.0)",
        "stats.truncnorm.rvs(-means, np.inf, means, random_state=rng)",
    ),
    *(
        (
            f"rng.truncated_normal(means, 1.0, {low}, {high}, method='{method}')",
            f"stats.truncnorm.rvs({low} - means, {high} - means, means, random_state=rng)",
        )
        for low, high in [("lows", "highs"), ("tenths", "next_tenths"), (40.0, 50.0)]
        for method in ["rejection", "inversion"]
    ),
    *(
        (
            f"noncentral(rng, {df}, noncentralities)",
            f"rng.noncentral_chisquare({df}, noncentralities)",
        )
        for df in (0.3, 0.9, 1.27, 4.0)
    ),
    (
        f"rng.truncated_normal(0, 1, -1, 1, {N})",
        f"stats.truncnorm.rvs(-1, 1, size={N}, random_state=rng)",
    ),
    ("simd_normal.normal_quantile(p, f64)", "special.ndtri(p, f64)"),
    *(
        f"rng.multivariate_normal(mean{n}, {matrix}, method='{method}')"
        for n in (2, 10, 100, 500)
        for matrix in [f"cov{n}", f"next(new{n})"]
        for method in ["svd", "eigh", "cholesky"]
    ),
    *(
        (
            f"rng.multivariate_normal(a{n}, stack{n})",
            f"a{n} + (np.linalg.cholesky(stack{n}) @ rng.standard_normal((1000, {n}, 1)))[..., 0]",
        )
        for n in (3, 10)
    ),
    *(
        (f"rng.multivariate_normal_canonical(mean{n}, cov{n})", f"by_hand(rng, mean{n}, cov{n})")
        for n in (2, 10, 100, 500)
    ),
    *(
        (
            f"rng.multivariate_normal_canonical(mean{n}, cov{n}, 1000)",
            f"by_hand(rng, mean{n}, cov{n}, 1000)",
        )
        for n in (60, 400)
    ),
    *(
        (
            f"gibbs(rng, cov{n}, rng.multivariate_normal_canonical)",
            f"gibbs(rng, cov{n}, lambda *given: by_hand(rng, *given))",
        )
        for n in (200, 500)
    ),
    (
        "rng.multivariate_normal(a3, stack3[:4], (50_000, 4))",
        "np.stack([rng.multivariate_normal(a3, cov, 50_000) for cov in stack3[:4]], axis=1)",
    ),
    "rng.multivariate_normal(mean10, singular)",
    "rng.multivariate_normal(mean2, [[1, 2], [2, 1]], check_valid='ignore')",
    "rng.multivariate_normal(mean2, cov2, 20_000)",
    "rng.multivariate_normal(mean100, cov100, 1000, method='cholesky')",
    "rng.multivariate_normal(mean500, cov500, 1000, method='cholesky')",
    "metropolis(rng)",
    f"rng.integers(2**40, size={N})",
    f"rng.integers(100, size={N})",
    f"rng.choice(a1000, {N})",
    f"rng.permutation({N})",
    f"rng.standard_gamma(2.0, {N})",
    *(f"rng.gamma(2.5, 2.0{size})" for size in [", 20_000", "", ", 3"]),
    "rng.gamma(shapes)",
    "rng.gamma(a3)",
    *(f"rng.{name}(5{size})" for name in ["chisquare", "standard_t"] for size in ["", ", 3"]),
    "stats.t.rvs(5, size=20_000, random_state=rng)",
    f"rng.binomial(10, 0.3, {N})",
]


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


def timed(statement: str, package) -> Callable[[], float]:
    """A round of about 0.3 ms, which gives nanoseconds a call."""
    own = {"rng": package.default_rng(1), "sfc": np.random.Generator(np.random.SFC64(1))}
    for n in (2, 10, 100, 500):
        own[f"new{n}"] = itertools.cycle([NAMES[f"cov{n}"], NAMES[f"inverse{n}"]])
    timer = timeit.Timer(statement, globals=NAMES | own)
    calls = max(1, int(3e-4 / min(timer.repeat(3, 1))))
    # Twice, since the contender before may have emptied the caches.
    return lambda: min(timer.repeat(2, calls)) * 1e9 / calls


def contenders(ours: str, theirs: str | None = None, *others: str) -> list[Callable[[], float]]:
    return [
        timed(ours, simd_normal),
        *(timed(each, np.random) for each in [theirs or ours, *others]),
    ]


def best_times(rounds: list[Callable[[], float]]) -> list[float]:
    end, times = time.monotonic() + 0.4, []
    while len(times) < 3 or time.monotonic() < end:
        times.append([one_round() for one_round in rounds])
    return np.min(times, axis=0).tolist()


def keyed_rounds() -> dict[str, tuple[int, list[Callable[[], object]]]]:
    """For each row, the values in a call, and our call before the peers'."""
    import jax
    import numba

    jax.config.update("jax_enable_x64", True)
    key, ids = simd_normal.Key(42), np.random.default_rng(1).permutation(30_000).astype("i4")
    sfc, steps = np.random.Generator(np.random.SFC64(1)), itertools.count()

    @jax.jit
    def folded(key, step, ids):
        now = jax.random.fold_in(key, step)
        return jax.vmap(lambda id: jax.random.normal(jax.random.fold_in(now, id), (3,)))(ids)

    @numba.njit
    def our_paths(key, out):
        for i in range(len(out)):
            out[i] = key.child(i).normal(0.0, 1.0, 252)

    @numba.njit
    def our_paths_in_place(key, out):
        for i in range(len(out)):
            key.child(i).normal(out=out[i])

    @numba.njit
    def their_paths(rng, out):
        for i in range(len(out)):
            for j in range(252):
                out[i, j] = rng.standard_normal()

    @numba.njit
    def our_kicks(key, step, ids, out):
        key.child(step).children(ids).normal(out=out)

    @numba.njit
    def our_kicks_one_by_one(key, step, ids, out):
        for i in range(len(ids)):
            key.child(step).child(ids[i]).normal(out=out[i])

    @numba.njit
    def their_kicks(rng, out):
        for i in range(len(out)):
            for j in range(3):
                out[i, j] = rng.standard_normal()

    def kicks(ids=ids):
        return key.child(next(steps)).children(ids).normal(0.0, 1.0, 3)

    def unkeyed(count):
        many = np.random.default_rng(1).permutation(count).astype(np.int32)
        return 3 * count, [partial(kicks, many), partial(sfc.normal, 0.0, 1.0, (count, 3))]

    def compiled(ours):
        out = np.zeros((len(ids), 3))
        return out.size, [partial(ours, key, 7, ids, out), partial(their_kicks, sfc, out)]

    jax_key, jax_ids, paths = jax.random.key(42), jax.numpy.asarray(ids), np.zeros((400, 252))
    return {
        "children, over JAX's `fold_in`": (
            90_000,
            [kicks, lambda: folded(jax_key, next(steps), jax_ids).block_until_ready()],
        ),
        **{
            f"{n:,} children, over NumPy with no keys": unkeyed(n)
            for n in (30_000, 300_000, 3_000_000)
        },
        "children in Numba, over NumPy's generator": compiled(our_kicks),
        "one child at a time": compiled(our_kicks_one_by_one),
        "Numba's paths, over NumPy's generator": (
            paths.size,
            [partial(our_paths, key, paths), partial(their_paths, sfc, paths)],
        ),
        "the same, with `out`": (
            paths.size,
            [partial(our_paths_in_place, key, paths), partial(their_paths, sfc, paths)],
        ),
    }


def keys() -> None:
    print("| Keys | ours, ns a value | the peer | ours is |\n| --- | ---: | ---: | ---: |")
    for name, (values, calls) in keyed_rounds().items():
        rounds = [lambda call=call: min(timeit.repeat(call, number=1, repeat=2)) for call in calls]
        best_times(rounds)
        ours, theirs = np.multiply(best_times(rounds), 1e9 / values)
        print(f"| {name} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.2f}× |", flush=True)


def main() -> None:
    rust, losses = rust_library(), []
    rust.print_cpu()
    fills = best_times([partial(rust.time_fill_normal, double, N) for double in (False, True)])
    print(
        "Rust's fill of 65,536: {:.0f} ns in f32, {:.0f} in f64.\n".format(*np.multiply(fills, N))
    )
    if not sys.argv[1:] or "keys" in sys.argv:
        keys()
    print("\n| Call | ours, ns | NumPy or SciPy | ours is | randompack | ours is |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for row in ((row,) if isinstance(row, str) else row for row in ROWS):
        if any(word in row[0] for word in sys.argv[1:] or [""]):
            ours, *others = best_times(contenders(*row))
            cells = [f"{ns:.0f} | {ns / ours:.2f}×" for ns in others] + ["– | –"] * (
                2 - len(others)
            )
            print(f"| `{row[0]}` | {ours:.0f} | {' | '.join(cells)} |", flush=True)
            if others[0] < ours:
                losses.append(f"{others[0] / ours:.2f}×  {row[0]}")
    print("\nSlower than NumPy:", *losses or ["none"], sep="\n")


if __name__ == "__main__":
    main()
