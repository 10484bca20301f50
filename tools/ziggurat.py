#!/usr/bin/env python3
"""Derives the ziggurat's tables and prints src/kernels/ziggurat/tables.rs.

    pip install mpmath
    python3 tools/ziggurat.py > src/kernels/ziggurat/tables.rs

The tables are part of the stream: a change of one changes the values of a seed.

The curve is f(x) = exp(-x^2 / 2) for x >= 0. Layers of equal area are stacked
under it until no more fit (McFarland, 2016). What they leave is the tail, a wedge
on each layer but the highest, and the cap on that.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import TypeAlias

import mpmath as mp

Real: TypeAlias = mp.mpf

mp.mp.dps = 60
INDEX_BITS = 10
INDICES = 1 << INDEX_BITS
HALF_AREA = mp.sqrt(mp.pi / 2)


def curve(x: Real) -> Real:
    return mp.exp(-x * x / 2)


def area_beyond(x: Real) -> Real:
    return HALF_AREA * mp.erfc(x / mp.sqrt(2))


def area_above(outer: Real, inner: Real) -> Real:
    """Of what lies between `inner` and `outer`, above the curve's height at `outer`."""
    return area_beyond(inner) - area_beyond(outer) - (outer - inner) * curve(outer)


def root(function: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Where `function` changes sign, by bisection."""
    positive = function(low) > 0
    for _ in range(130):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == positive else (low, middle)
    return low


def width_on(floor: Real, limit: Real) -> Real | None:
    """The widest layer of the right area that stands on `floor`, if one fits."""

    def excess(x: Real) -> Real:
        return x * (curve(x) - floor) - HALF_AREA / INDICES

    largest = root(lambda x: (1 - x * x) * curve(x) - floor, mp.mpf(0), mp.mpf(1.001))
    return root(excess, largest, limit) if excess(largest) > 0 else None


def edges() -> list[Real]:
    """The layers' widths from the bottom up."""
    widths: list[Real] = []
    floor, limit = mp.mpf(0), mp.mpf(10)
    while (width := width_on(floor, limit)) is not None:
        widths.append(width)
        floor, limit = curve(width), width
    return widths


def slack_exponent(outer: Real, inner: Real) -> int:
    """The greatest k for which the curve stays within 2^-k of a wedge's chord.

    The unit is the wedge's height. The 1% covers what lies between the samples.
    """
    low, high = curve(outer), curve(inner)
    shares = (mp.mpf(i) / 128 for i in range(129))
    gap = max(
        abs((curve(inner + s * (outer - inner)) - low) / (high - low) + s - 1) for s in shares
    )
    return int(mp.floor(-mp.log(1.01 * gap, 2)))


def alias_table(masses: list[Real]) -> list[int]:
    """Walker's table: each column's own share of 2^54, then the index of its alias."""
    full = 1 << (64 - INDEX_BITS)
    total = mp.fsum(masses)
    shares = [int(mp.nint(mass / total * full * INDICES)) for mass in masses]
    shares[-1] += full * INDICES - sum(shares)
    shares += [0] * (INDICES - len(shares))
    table = list(range(INDICES))
    short = [i for i in table if shares[i] < full]
    long = [i for i in table if shares[i] > full]
    while short:
        column, donor = short.pop(), long.pop()
        table[column] = shares[column] << INDEX_BITS | donor
        shares[donor] -= full - shares[column]
        if shares[donor] != full:
            (short if shares[donor] < full else long).append(donor)
    return table


def print_table(comment: str, declaration: str, items: Iterable[str], per_line: int) -> None:
    cells = list(items)
    print(f"\n/// {comment}\n#[rustfmt::skip]\npub(super) static {declaration} = [")
    for start in range(0, len(cells), per_line):
        print(f"    {', '.join(cells[start : start + per_line])},")
    print("];")


def main() -> None:
    xs = edges()
    wedges = list(pairwise(xs))
    print("//! Written by `tools/ziggurat.py`. Wedge `i` lies on layer `i`, from `EDGES[i + 1]`")
    print("//! to `EDGES[i]`.\n")
    print(f"/// The layers that fit.\npub(super) const LAYERS: usize = {len(xs)};")
    for name, area in [("tail", area_beyond(xs[0])), ("cap", area_above(xs[-1], mp.mpf(0)))]:
        # Even, since the last bit of a ticket is the sign.
        tickets = 2 * int(mp.nint(area / HALF_AREA * 2**63))
        print(f"\n/// The chance of the {name}, on either side, in units of 2^-64.")
        print(f"pub(super) const {name.upper()}_TICKETS: u64 = {tickets};")
    print_table(
        "The layers' widths from the bottom up.",
        "EDGES: [f64; LAYERS]",
        (repr(float(x)) for x in xs),
        4,
    )
    print_table(
        "In units of a wedge's height, the curve is within 2 to minus this power of its chord.",
        "SLACK: [u8; LAYERS - 1]",
        (str(slack_exponent(*wedge)) for wedge in wedges),
        24,
    )
    print_table(
        "For each column, its own wedge's share of 2^54, and in the low bits the other wedge.",
        f"ALIAS: [u64; {INDICES}]",
        (f"{entry:#018x}" for entry in alias_table([area_above(*wedge) for wedge in wedges])),
        4,
    )


if __name__ == "__main__":
    main()
