#!/usr/bin/env python3
"""Writes the reference tables in tests/fixtures with mpmath.

    pip install mpmath
    python3 tools/tables.py
"""

import struct
from pathlib import Path

import mpmath as mp

mp.mp.dps = 120
FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "fixtures"
INF = float("inf")


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def write(name, heading, rows):
    lines = [f"# {heading} Written by tools/tables.py."]
    lines += [" ".join(repr(float(value)) for value in row) for row in rows]
    (FIXTURES / name).write_text("\n".join(lines) + "\n")


def point_with_tail(tail):
    """The z that a standard normal is above with this chance."""
    if tail > 0.5:
        return -point_with_tail(1 - tail)
    if tail > 1e-20:
        return mp.sqrt(2) * mp.erfinv(1 - 2 * tail)
    return mp.findroot(lambda z: mp.log(mp.ncdf(-z) / tail), mp.sqrt(-2 * mp.log(tail)))


def quantiles():
    singles = [i / 64 for i in range(1, 64)] + [0.7**i for i in range(1, 289, 2)]
    singles += [2.0**-149, 2.0**-126, 0.5 - 2.0**-25, 0.5 + 2.0**-24, 1 - 2.0**-24]
    doubles = [0.3**i for i in range(1, 618, 4)] + [1 - 0.3**i for i in range(1, 30)]
    doubles += [5e-324, 2.0**-1022, 0.5 - 2.0**-54, 0.5 + 2.0**-53, 1 - 2.0**-53]
    return [(p, -point_with_tail(mp.mpf(p))) for p in [*map(single, singles), *doubles]]


def truncated(mu, sigma, low, high, v):
    """The sample for the signed uniform v, as docs/reproducibility.md defines it."""
    a, b = ((mp.mpf(bound) - mu) / sigma for bound in (low, high))
    direction = 1
    # Only for precision: the lesser tail is the upper one.
    if -a > b:
        a, b, v, direction = -b, -a, -v, -1
    mass = mp.ncdf(-a) - mp.ncdf(-b)
    tail = mp.ncdf(-a if v > 0 else -b) - mass * v / 2
    return mu + direction * sigma * point_with_tail(tail)


def truncations():
    standard = [(-INF, INF), (-1, 1), (0, INF), (-INF, 0.5), (-3, 20), (2.5, INF), (3, 3.5)]
    standard += [(5.5, 1e6), (10, 11), (-11, -10), (27.5, INF), (28, INF), (40, INF), (-INF, -1e4)]
    standard += [(-0.01, 0.03), (0, 1e-20), (1, 1.1), (1, 1.25), (3.9, 4.1), (4, 4.25), (20, 21)]
    standard += [(28, 29.5), (28, 30.5), (100, 100.001)]
    # On either side of each change of method, and mirrored.
    standard += [(15.99, INF), (16.01, INF), (-17, -15.9), (0, 0.124), (0, 0.126), (-0.06, 0.06)]
    standard += [(2, 2.249), (-2.251, -2), (10, 10.74), (10, 10.76), (-INF, -2.99), (-9, 0.5)]
    cases = [(0, 1, *bounds) for bounds in standard]
    cases += [(5, 3, -1, 30), (1, 1, 0, 1e-10), (-1e6, 1, 0, INF), (1e3, 2, -1, 0), (5, 1e30, 0, 1e-20)]
    cases += [(-40, 1, 0, 1.5), (-2.5, 1, 0, INF), (-1e13, 1, 0, INF), (1e12, 1, -1e-12, 0)]
    # Uniforms that both float types can draw exactly, and the last two.
    uniforms = [sign * 2.0**-k * m for k, m in [(0, 0.875), (2, 1.25), (11, 1)] for sign in (1, -1)]
    uniforms += [2.0**-64, -(2.0**-64)]
    for case in cases:
        case = [single(value) for value in case]
        for v in uniforms:
            yield *case, v, truncated(*case, mp.mpf(v))


write("quantile.txt", "p, and its normal quantile.", quantiles())
write("truncated.txt", "mu, sigma, low, high, a signed uniform, and its sample.", truncations())
