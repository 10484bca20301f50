#!/usr/bin/env python3
"""Writes the cells that the gamma family is tested in.

SciPy places their edges, and mpmath gives their chances: SciPy's are wrong far in the lower tail
of a very large shape.

    pip install mpmath scipy
    python3 tools/gamma_cells.py
"""

from collections.abc import Callable
from pathlib import Path

import mpmath as mp
from scipy import stats

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "fixtures"
SHAPES = [0.001, 0.01, 0.1, 0.499999, 0.5, 0.9, 0.999999, 1, 1.000001, 1.5, 2.5, 10, 1e3, 1e6, 1e12]
DEGREES = [0.01, 0.5, 1, 1.5, 2, 2.5, 5, 30, 1e4]
TAILS = [10.0**-power for power in range(9, 1, -1)] + [step / 16 for step in range(1, 8)]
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
    lines = ["# A parameter, an edge, and the chance below it. Written by tools/gamma_cells.py."]
    for parameter in parameters:
        found = [*family.ppf([*TAILS, 0.5], parameter), *family.isf(TAILS, parameter)]
        edges = sorted({float(edge) for edge in found if 1e-300 < abs(edge) < 1e150})
        lines += [f"{parameter!r} {edge!r} {below(parameter, edge)!r}" for edge in edges]
    (FIXTURES / name).write_text("\n".join(lines) + "\n")


write("gamma.txt", stats.gamma, gamma_below, SHAPES)
write("student-t.txt", stats.t, t_below, DEGREES)
