#!/usr/bin/env python3
"""Writes the cells that the gamma family and the truncated normal are tested in.

For the first, SciPy places their edges, and mpmath gives their chances: SciPy's are wrong far in
the lower tail of a very large shape.

    pip install mpmath scipy
    python3 tools/cells.py
"""

from collections.abc import Callable
from pathlib import Path

import mpmath as mp
from scipy import stats

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "fixtures"
SHAPES = [0.001, 0.01, 0.1, 0.499999, 0.5, 0.9, 0.999999, 1, 1.000001, 1.5, 2.5, 10, 1e3, 1e6, 1e12]
DEGREES = [0.01, 0.5, 1, 1.5, 2, 2.5, 5, 30, 1e4]
TAILS = [10.0**-power for power in range(9, 1, -1)] + [step / 16 for step in range(1, 8)]
INF = float("inf")
# Bounds in deviations. Neighbours lie on either side of a seam between two ways of proposing.
INTERVALS = [
    # The fold, at either bound.
    *[(low, INF) for low in (-1e-9, 0.0, 1e-9)],
    *[(-INF, high) for high in (-1e-9, 0.0, 1e-9)],
    # Narrow, and far.
    *[(-0.5, 1.499), (-0.5, 1.501), (2.999, INF), (3.001, INF)],
    # The uniform and the exponential.
    *[(0.0, 1.749), (0.0, 1.751), (-2.0, 3.749), (-2.0, 3.751), (-10.101, -10.0), (10.0, 10.099)],
    # The corners of the rate.
    *[(-0.72, INF), (-0.71, INF), (3.33, INF), (3.34, INF)],
    *[(-2.0, 2.0), (-3.0, 9.0), (1.0, 2.0), (-2.5, -1.5), (1.0, 1.001), (10.0, 11.0), (38.0, INF)],
]
mp.mp.dps = 40


def gamma_below(shape: float, edge: float) -> float:
    if shape < 1e6:
        return float(mp.gammainc(shape, 0, edge, regularized=True))
    points = mp.linspace(shape - 12 * mp.sqrt(shape), edge, 20)
    return float(
        mp.quad(lambda x: mp.exp((shape - 1) * mp.log(x) - x - mp.loggamma(shape)), points)
    )


def t_below(nu: float, edge: float) -> float:
    tail = mp.betainc(mp.mpf(nu) / 2, 0.5, 0, nu / (nu + mp.mpf(edge) ** 2), regularized=True) / 2
    return float(tail if edge < 0 else 1 - tail)


def write(
    name: str,
    family: stats.rv_continuous,
    below: Callable[[float, float], float],
    parameters: list[float],
) -> None:
    lines = ["# A parameter, an edge, and the chance below it. Written by tools/cells.py."]
    for parameter in parameters:
        found = [*family.ppf([*TAILS, 0.5], parameter), *family.isf(TAILS, parameter)]
        edges = sorted({float(edge) for edge in found if 1e-300 < abs(edge) < 1e150})
        lines += [f"{parameter!r} {edge!r} {below(parameter, edge)!r}" for edge in edges]
    (FIXTURES / name).write_text("\n".join(lines) + "\n")


def truncated_rows(low: float, high: float) -> list[str]:
    # Masses are measured in the tail that the interval leans to, where they do not cancel.
    side = -1 if low > -high else 1
    first, last = mp.ncdf(side * low), mp.ncdf(side * high)
    chances = [*TAILS, 0.5, *(1 - tail for tail in reversed(TAILS))]
    edges = stats.truncnorm.ppf(chances, low, high).tolist()
    below = [float((mp.ncdf(side * edge) - first) / (last - first)) for edge in edges]
    return [f"{low!r} {high!r} {edge!r} {p!r}" for edge, p in zip(edges, below, strict=True)]


HEAD = "# Two bounds, an edge, and the chance below it. Written by tools/cells.py."
ROWS = [row for interval in INTERVALS for row in truncated_rows(*interval)]
(FIXTURES / "truncated-cells.txt").write_text("\n".join([HEAD, *ROWS]) + "\n")
write("gamma.txt", stats.gamma, gamma_below, SHAPES)
write("student-t.txt", stats.t, t_below, DEGREES)
