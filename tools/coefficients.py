#!/usr/bin/env python3
"""Fits every polynomial of the crate and prints src/math/coefficients.rs.

    pip install mpmath
    python3 tools/coefficients.py > src/math/coefficients.rs && cargo fmt

The coefficients are part of the stream: a released table never changes.

Each fit minimises the largest weighted error by Lawson's reweighted least
squares. Its coefficients are then rounded one at a time, lowest first, and the
rest are refitted so that they absorb the rounding.
"""

import mpmath as mp

mp.mp.dps = 90
PRECISION = {"F32": 24, "F64": 53}
RADIUS_SCALE = mp.sqrt(2 * mp.log(2))


def rounded(value, kind):
    with mp.workprec(PRECISION[kind]):
        return +value


def least_squares(columns, targets, weights):
    weighted = [[w * c for w, c in zip(weights, column)] for column in columns]
    gram = mp.matrix([[mp.fdot(row, column) for column in columns] for row in weighted])
    return list(mp.lu_solve(gram, [mp.fdot(row, targets) for row in weighted]))


def fit(function, low, high, terms, kind, weight=None, first=None):
    """Coefficients, lowest first, and the error in units of EPSILON.

    The error is relative unless `weight` is given; `first` fixes the constant.
    """
    count = 6 * terms + 40
    nodes = [
        low + (high - low) * (1 - mp.cospi((i + mp.mpf(0.5)) / count)) / 2
        for i in range(count)
    ]
    values = [function(x) for x in nodes]
    scales = [weight(x) if weight else 1 / y for x, y in zip(nodes, values)]
    columns = [[s * x**k for s, x in zip(scales, nodes)] for k in range(terms)]
    targets = [s * y for s, y in zip(scales, values)]
    weights = [mp.mpf(1)] * count
    result = []
    for k in range(terms):
        if k == 0 and first is not None:
            solution = [mp.mpf(first)]
        else:
            for _ in range(12 if k < 2 else 1):
                solution = least_squares(columns[k:], targets, weights)
                errors = [
                    abs(mp.fdot(row, solution) - y)
                    for row, y in zip(zip(*columns[k:]), targets)
                ]
                weights = [w * (e / max(errors) + 1e-3) for w, e in zip(weights, errors)]
        result.append(rounded(solution[0], kind))
        targets = [y - result[-1] * c for y, c in zip(targets, columns[k])]
    return result, max(map(abs, targets)) * 2 ** (PRECISION[kind] - 1)


def literal(coefficients):
    return "&[" + ", ".join(repr(float(c)) for c in coefficients) + "]"


def emit(name, doc, kind, *arguments, **options):
    coefficients, error = fit(*arguments, kind, **options)
    print(f"\n/// {doc}\n/// Error of the fit: {float(error):.2f} EPSILON.")
    print(f"pub(super) const {name}_{kind}: &[f64] = {literal(coefficients)};")


def quantile_ratio(w):
    """z / x, where x = erf(z / sqrt 2) and w = -log2(1 - x^2)."""
    x = mp.sqrt(1 - 2**-w)
    tail = 2**-w / (1 + x)
    if tail > 1e-20:
        return mp.sqrt(2) * mp.erfinv(x) / x
    root = mp.findroot(lambda y: mp.log(mp.erfc(y) / tail), mp.sqrt(-mp.log(tail)))
    return mp.sqrt(2) * root / x


def emit_quantile(kind, centre_terms, edges, tail_terms):
    end = edges[0] ** 2
    middle = mp.mpf(end) / 2
    emit(
        "QUANTILE_CENTRE",
        f"z / x in powers of w - {float(middle)}, for w in [0, {end}].",
        kind,
        lambda t: quantile_ratio(t + middle),
        -middle,
        middle,
        centre_terms,
    )
    print("\n/// z / x further out, as (start, middle, powers of sqrt(w) - middle).")
    print(f"pub(super) const QUANTILE_TAILS_{kind}: &[(f64, f64, &[f64])] = &[")
    for start, stop, terms in zip(edges, edges[1:], tail_terms):
        half = mp.mpf(stop - start) / 2
        coefficients, error = fit(
            lambda t: quantile_ratio((t + start + half) ** 2), -half, half, terms, kind
        )
        print(f"// Up to {stop}. Error of the fit: {float(error):.2f} EPSILON.")
        print(f"({float(start)}, {float(start + half)}, {literal(coefficients)}),")
    print("];")


def scaled_mills(t):
    z = 4 * (1 + t) / (1 - t)
    return (z + 4) * mp.ncdf(-z) / mp.npdf(z)


def main():
    print("//! Written by `tools/coefficients.py`. Lowest power first; the f32 tables hold")
    print("//! f32 values exactly. Errors here are those of exact arithmetic.")
    print("\n#![allow(clippy::approx_constant)]")
    emit(
        "LOG2",
        "-log2(1 - t / 2) / t, for t in [0, 1].",
        "F32",
        lambda t: -mp.log(1 - t / 2, 2) / t,
        0,
        1,
        8,
    )
    emit(
        "LOG2",
        "log2((1 + s) / (1 - s)) / s in powers of s^2, for |s| up to 3 - sqrt(8).",
        "F64",
        lambda q: 2 * mp.atanh(mp.sqrt(q)) / mp.sqrt(q) / mp.log(2),
        0,
        (3 - mp.sqrt(8)) ** 2,
        7,
    )
    for kind, sin_terms, cos_terms in [("F32", 5, 5), ("F64", 8, 9)]:
        emit(
            "SIN",
            "sqrt(2 ln 2) sin(x pi / 2) / x in powers of 1 - x^2.",
            kind,
            lambda w: RADIUS_SCALE * mp.sinpi(mp.sqrt(1 - w) / 2) / mp.sqrt(1 - w),
            0,
            1,
            sin_terms,
            weight=lambda w: mp.sqrt(1 - w) / RADIUS_SCALE,
        )
        emit(
            "COS",
            "sqrt(2 ln 2) cos(x pi / 2) in powers of 1 - x^2, with a constant above 0.",
            kind,
            lambda w: RADIUS_SCALE * mp.cospi(mp.sqrt(1 - w) / 2),
            0,
            1,
            cos_terms,
            weight=lambda w: 1 / RADIUS_SCALE,
            first=mp.mpf(2) ** -(PRECISION[kind] + 1),
        )
    for kind, terms in [("F32", 7), ("F64", 12)]:
        reach = mp.mpf("0.3467")
        emit("EXP", "exp(r), for |r| up to ln(2) / 2.", kind, mp.exp, -reach, reach, terms, first=1)
    emit_quantile("F32", 13, [3.5, 7, 12.25], [11, 8])
    emit_quantile("F64", 28, [3.5, 6, 11, 20, 33], [23, 21, 19, 15])
    emit(
        "MILLS",
        "(z + 4) Q(z) / phi(z) in powers of (z - 4) / (z + 4), for z from 0 up.",
        "F64",
        scaled_mills,
        -1,
        1,
        25,
    )


if __name__ == "__main__":
    main()
