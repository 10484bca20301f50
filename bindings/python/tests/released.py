"""Calls whose values a release has given. `released.txt` holds their digests.

Run this to print the rows; add new ones to that file, and never change one.
"""

import hashlib

import ml_dtypes
import numpy as np

import simd_normal

LINE = np.arange(5000) / 1000 - 2
COLUMN = np.array([[0.0], [0.1], [3.3]])
SHAPES = {
    "line": (LINE, 1.5, None),
    "both": (LINE, LINE + 2, None),
    "grid": (LINE[:7], COLUMN, None),
    "rows": ([0.1, 0.2, 0.7], 0.3, (3000, 3)),
    "runs": (COLUMN, 2, (3, 3000)),
    "single": ([0.1], [[0.3]], (2, 50)),
    "strided": (LINE.reshape(50, 100).T[::-3], np.arange(50, dtype=">i2"), None),
    "narrowed": (LINE.astype("f4"), np.float16(0.3), None),
    "refused": ([np.nan, np.inf, 1.0, 800.0, -800.0], [[1.0], [1e308], [np.inf]], (9, 3, 5)),
}
COVARIANCE = [[2.0, 1.0, 0.5], [1.0, 3.0, 0.25], [0.5, 0.25, 1.0]]


def calls():
    for shape, (a, b, size) in SHAPES.items():
        for kind in ["f8", "f4"]:
            common = {"size": size, "dtype": kind}
            for method in ["box-muller", "polar", "inverse-cdf", "ziggurat"]:
                yield (
                    f"normal-{method}-{shape}-{kind}",
                    "normal",
                    (a, b),
                    {**common, "method": method},
                )
            yield f"lognormal-{shape}-{kind}", "lognormal", (a, b), common
            yield f"exponential-{shape}-{kind}", "exponential", (np.abs(a) + b,), common
            if shape != "refused":
                high = np.add(a, b, dtype=float) + 0.01
                yield f"uniform-{shape}-{kind}", "uniform", (a, high), common
                yield f"truncated-{shape}-{kind}", "truncated_normal", (1, 0.1, a, high), common
                yield (
                    f"probit-{shape}-{kind}",
                    "truncated_normal",
                    (a, b + np.ones_like(b), 0),
                    common,
                )
        for kind in ["c16", "c8", "f2", ml_dtypes.bfloat16]:
            name, common = f"{shape}-{np.dtype(kind).name}", {"size": size, "dtype": kind}
            yield f"normal-{name}", "normal", (a, b), common
            if np.dtype(kind).kind == "c" and shape != "refused":
                yield f"turned-{name}", "normal", (np.multiply(a, 1 + 2j, dtype="c8"), b), common
    for kind in ["f8", "f4"]:
        out = np.zeros((3, 7), kind, "F")
        yield f"fortran-{kind}", "normal", SHAPES["grid"][:2], {"dtype": kind, "out": out}
        yield f"scale-{kind}", "exponential", (49.0, 999), {"dtype": kind}
        yield f"wide-{kind}", "lognormal", (0, 300, 999), {"dtype": kind}
        for name, cov in [("definite", COVARIANCE), ("singular", np.ones((3, 3)))]:
            arguments = ([0.1, -0.0, 1e3], cov, (999, 2))
            yield f"vectors-{name}-{kind}", "multivariate_normal", arguments, {"dtype": kind}


def rows():
    """Each digest covers the values, any NaN as the same, and the state that is left."""
    for name, method, arguments, keywords in calls():
        rng = simd_normal.default_rng(42)
        values = getattr(rng, method)(*arguments, **keywords)
        wide = np.ascontiguousarray(values, "<c16").view("<f8")
        data = np.where(np.isnan(wide), np.nan, wide).tobytes() + rng.bit_generator.state["state"]
        yield f"{name} {hashlib.sha256(data).hexdigest()[:16]}"


if __name__ == "__main__":
    print(*rows(), sep="\n")
