"""How the crate's fixtures name values."""

import numpy as np


def digest(data):
    """64-bit FNV-1a."""
    value = 0xCBF29CE484222325
    for byte in data:
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return f"{value:016x}"


def name_of(dtype):
    return f"f{np.finfo(dtype).bits}"
