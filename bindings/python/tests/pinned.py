"""How the crate's fixtures name values."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[3]


def read_pins(kind):
    rows = map(str.split, (ROOT / f"tests/fixtures/pinned-{kind}.txt").read_text().splitlines())
    return {(row[0], row[1]): row[4] for row in rows}


def digest(data):
    """64-bit FNV-1a."""
    value = 0xCBF29CE484222325
    for byte in data:
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return f"{value:016x}"


def name_of(dtype):
    return f"f{np.finfo(dtype).bits}"
