#!/usr/bin/env python3
"""Fits every polynomial of the crate and prints src/math/coefficients.rs.

    pip install mpmath
    python3 tools/coefficients.py > src/math/coefficients.rs && cargo fmt

The coefficients are part of the stream: a change of one changes the values of a seed.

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


def nodes_on(low, high, terms):
    count = 6 * terms + 40
    return [
        low + (high - low) * (1 - mp.cospi((i + mp.mpf(0.5)) / count)) / 2
        for i in range(count)
    ]


def minimax(columns, targets, kind, first=None):
    """Rounded weights of the columns that come nearest the targets, and the error in EPSILON."""
    weights = [mp.mpf(1)] * len(targets)
    result = []
    for k, column in enumerate(columns):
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
        targets = [y - result[-1] * c for y, c in zip(targets, column)]
    return result, float(max(map(abs, targets)) * 2 ** (PRECISION[kind] - 1))


def fit(function, low, high, terms, kind, weight=None, first=None):
    """A polynomial, lowest power first, and its error.

    The error is relative unless `weight` is given; `first` fixes the constant.
    """
    nodes = nodes_on(low, high, terms)
    values = [function(x) for x in nodes]
    scales = [weight(x) if weight else 1 / y for x, y in zip(nodes, values)]
    columns = [[s * x**k for s, x in zip(scales, nodes)] for k in range(terms)]
    return minimax(columns, [s * y for s, y in zip(scales, values)], kind, first)


def fit_ratio(function, high, terms, kind):
    """P and Q, with Q(0) = 1, for P / Q on [0, high], and its relative error.

    P - f Q is linear in the coefficients; dividing it by the last round's f Q
    makes it the relative error (Sanathanan and Koerner).
    """
    nodes = nodes_on(0, high, 2 * terms)
    values = [function(x) for x in nodes]
    below = [1]
    for _ in range(5):
        scales = [1 / sum(c * x**k for k, c in enumerate(below)) for x in nodes]
        columns = [[s / y for s, y in zip(scales, values)]]
        for k in range(1, terms):
            columns.append([-s * x**k for s, x in zip(scales, nodes)])
            columns.append([s * x**k / y for s, x, y in zip(scales, nodes, values)])
        solution, error = minimax(columns, scales, kind)
        above, below = solution[::2], [1] + solution[1::2]
    return above, below, error


def literal(coefficients):
    return "&[" + ", ".join(repr(float(c)) for c in coefficients) + "]"


def emit(name, doc, kind, coefficients, error):
    print(f"\n/// {doc}\n/// Error of the fit: {error:.2f} EPSILON.")
    print(f"pub(super) const {name}_{kind}: &[f64] = {literal(coefficients)};")


def horner(coefficients, x, kind, fused):
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = rounded((total * x if fused else rounded(total * x, kind)) + coefficient, kind)
    return total


def emit_sin_cos(kind, terms, unit):
    """The argument is x / unit. The tables leave cos - sin above 0 at its end."""
    half = mp.sqrt(mp.log(2))
    cos, cos_error = fit(
        lambda q: half * mp.cospi(mp.sqrt(q) / 4), 0, 1, terms, kind, lambda q: 1 / RADIUS_SCALE
    )
    sin, sin_error = fit(
        lambda q: half * mp.sinpi(mp.sqrt(q) / 4) / mp.sqrt(q),
        0,
        1,
        terms,
        kind,
        lambda q: mp.sqrt(q) / RADIUS_SCALE,
    )
    ulp = mp.mpf(2) ** -PRECISION[kind]

    def positive(x, fused):
        c, s = (horner(table, rounded(x * x, kind), kind, fused) for table in (cos, sin))
        return c > (x * s if fused else rounded(x * s, kind))

    # A nudge that is felt only near the end, and cancels in cos + sin.
    nudge = 0
    while not all(positive(1 - i * ulp, fused) for i in range(32) for fused in (True, False)):
        cos[-1], sin[-1] = rounded(cos[-1] + ulp / 16, kind), rounded(sin[-1] - ulp / 16, kind)
        nudge += 1 / 32 / float(RADIUS_SCALE)
    where = f"in powers of x^2, for |x| up to u = {'2^63' if unit > 1 else 1}."
    cos = [c / unit ** (2 * k) for k, c in enumerate(cos)]
    sin = [c / unit ** (2 * k + 1) for k, c in enumerate(sin)]
    emit("COS", f"sqrt(ln 2) cos(x pi / 4u) {where}", kind, cos, cos_error + nudge)
    emit("SIN", f"sqrt(ln 2) sin(x pi / 4u) / x {where}", kind, sin, sin_error + nudge)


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
    above, below, error = fit_ratio(quantile_ratio, end, centre_terms, kind)
    emit("QUANTILE_ABOVE", f"The numerator of z / x, for w in [0, {end}].", kind, above, error)
    print(f"\n/// Its denominator.\npub(super) const QUANTILE_BELOW_{kind}: &[f64] = {literal(below)};")
    print("\n/// z / x further out, as (start, middle, powers of sqrt(w) - middle).")
    print(f"pub(super) const QUANTILE_TAILS_{kind}: &[(f64, f64, &[f64])] = &[")
    for start, stop, terms in zip(edges, edges[1:], tail_terms):
        half = mp.mpf(stop - start) / 2
        coefficients, error = fit(
            lambda t: quantile_ratio((t + start + half) ** 2), -half, half, terms, kind
        )
        print(f"// Up to {stop}. Error of the fit: {error:.2f} EPSILON.")
        print(f"({float(start)}, {float(start + half)}, {literal(coefficients)}),")
    print("];")


def emit_excess(terms):
    """P / Q for the hazard less z, by the iteration of `fit_ratio`. Its error is relative to the hazard."""
    nodes = [3 * t / (1 - t) - mp.mpf(0.25) for t in nodes_on(0, 1, 2 * terms)]
    hazards = [mp.npdf(z) / mp.ncdf(-z) for z in nodes]
    below = [mp.binomial(terms, k) / 4**k for k in range(terms + 1)]
    for _ in range(6):
        scales = [1 / (h * mp.polyval(below[::-1], z)) for z, h in zip(nodes, hazards)]
        targets = [s * (h - z) for s, z, h in zip(scales, nodes, hazards)]
        columns = []
        for k in range(terms):
            columns.append([s * z**k for s, z in zip(scales, nodes)])
            columns.append([-y * z ** (k + 1) for y, z in zip(targets, nodes)])
        solution, error = minimax(columns, targets, "F64")
        above, below = solution[::2], [1] + solution[1::2]
    doc = "The %s of phi(z) / Q(z) - z, for z from -1/4 up."
    emit("EXCESS_ABOVE", doc % "numerator", "F64", above, error)
    emit("EXCESS_BELOW", doc % "denominator", "F64", below, error)


def main():
    print("//! Written by `tools/coefficients.py`. Lowest power first; the f32 tables hold")
    print("//! f32 values exactly. Errors here are those of exact arithmetic.")
    print("\n#![allow(clippy::approx_constant)]")
    table = fit(lambda t: -mp.log(1 - t / 2, 2) / t, 0, 1, 8, "F32")
    emit("LOG2", "-log2(1 - t / 2) / t, for t in [0, 1].", "F32", *table)
    atanh = lambda q: 2 * mp.atanh(mp.sqrt(q)) / mp.sqrt(q) / mp.log(2)
    table = fit(atanh, 0, (3 - mp.sqrt(8)) ** 2, 7, "F64")
    emit("LOG2", "log2((1 + s) / (1 - s)) / s in powers of s^2, for |s| up to 3 - sqrt(8).", "F64", *table)
    emit_sin_cos("F32", 4, 1)
    emit_sin_cos("F64", 7, 2**63)
    reach = mp.mpf("0.3467")
    for kind, terms in [("F32", 7), ("F64", 12)]:
        table = fit(mp.exp, -reach, reach, terms, kind, first=1)
        emit("EXP", "exp(r), for |r| up to ln(2) / 2.", kind, *table)
    emit_quantile("F32", 5, [3.5, 7, 12.25], [11, 8])
    emit_quantile("F64", 10, [3.5, 6, 11, 20, 33], [23, 21, 19, 15])
    emit_excess(10)


if __name__ == "__main__":
    main()
