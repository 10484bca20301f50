"""A checkpoint and a key pass through the languages, which must agree with the crate.

relay.py RUST_PROBE DIRECTORY_OF_RELAYS
"""

import math
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import permutations
from typing import Any

import numba
import numpy as np

import simd_normal


def in_python(checkpoint: bytes, count: int = 5) -> bytes:
    bits = simd_normal.BitGenerator()
    bits.state = {**bits.state, "state": checkpoint}
    simd_normal.Generator(bits).standard_normal(count)
    return bytes(bits.state["state"])


def pass_a_checkpoint(probe: str, relays: str) -> None:
    commands = {"Rust": [probe, "relay"], "C": [f"{relays}/checkpoint-c"]}
    start = simd_normal.BitGenerator(42).state["state"]
    for order in permutations([*commands, "Python"]):
        checkpoint = start
        for language in 3 * order:
            if language in commands:
                checkpoint = subprocess.check_output(commands[language], input=checkpoint)
            else:
                checkpoint = in_python(checkpoint)
        if checkpoint != in_python(start, 45):
            sys.exit(f"the checkpoint went astray through {order}")
    print("ok: a checkpoint passes through Rust, C and Python")


def values(key: Any) -> Any:
    """What each language gives for a key: a child, and some of that child's values."""
    key = key.child(2**40 + 7)
    single = key.normal(0.5, 1.75, 3, dtype=np.float32).astype(np.float64)
    first, second = key.child(5).normal(0.3, 1.7, 3), key.child(2**40).normal(0.3, 1.7, 3)
    return key, np.concatenate(
        (single, key.normal(0.3, 1.7, 3), key.uniform(-1, 2, 3), first, second)
    )


def called(function: Callable[[Any], Any], parts: list[int]) -> list[float]:
    key, drawn = function(simd_normal.Key.from_parts(parts))
    return [*key.to_parts(), *drawn]


def printed(command: list[str], parts: list[int]) -> list[float]:
    text = subprocess.check_output(command, input=" ".join(map(str, parts)) + "\n", text=True)
    return [float(number) for number in text.split()]


def pass_a_key(probe: str, relays: str) -> None:
    languages = {
        "Python": partial(called, values),
        "Numba": partial(called, numba.njit(values)),
        **{name: partial(printed, [f"{relays}/key-{name}"]) for name in ["c", "cpp", "f90"]},
    }
    parts = list(simd_normal.Key(42).to_parts())
    for name in 3 * list(languages):
        got, wanted = languages[name](parts), printed([probe, "key"], parts)
        if got != wanted or len(got) != 20:
            sys.exit(f"for the key {parts}, {name} gives {got}, but the crate {wanted}")
        parts = [int(part) for part in got[:5]]
    print("ok: a key passes through Python, Numba, C, C++ and Fortran, with the crate's bits")


def run_a_thermostat(relays: str) -> None:
    degrees, kept, energy, energies = 7.5, 0.25, 3.0, []
    share = (1 - kept) * 3.0 / degrees
    for step in range(20_000):
        now = simd_normal.Key(42).child(step)
        rest = now.generator().chisquare(degrees - 1)
        root = math.sqrt(kept * energy) + now.normal() * math.sqrt(share)
        energies.append(energy := root * root + share * rest)
    for name in ["c", "cpp", "f90"]:
        if printed([f"{relays}/bussi-{name}"], []) != energies:
            sys.exit(f"the thermostat's energies in {name} are not Python's")
    # The energy is a gamma of shape degrees / 2. Every fifth is as good as independent, and the
    # bounds are 5 standard errors: a false alarm once in a million.
    z = (np.array(energies[::5]) / 3.0 - 1) * math.sqrt(degrees / 2)
    errors = abs(z.mean()), abs(np.mean(z * z) - 1) / math.sqrt(2 + 12 / degrees)
    if max(errors) > 5 / math.sqrt(len(z)):
        sys.exit(f"the thermostat's mean and variance are off by {errors}")
    print("ok: a thermostat has its law, and the same bits in Python, C, C++ and Fortran")


def run_a_gibbs_sampler(probe: str, relays: str) -> None:
    rng, x, i = simd_normal.default_rng(42), 0.0, np.arange(20)
    drawn: list[float] = []
    for _ in range(50):
        x = rng.truncated_normal(x / 2, 1, 0.25, math.inf, method="rejection")
        w = rng.gamma(x, 2, dtype=np.float32)
        z = rng.truncated_normal(x - i / 4, 1, 0, 3, method="rejection")
        drawn += [x, w, z[-1], rng.standard_t(x + i)[-1]]
    others = [printed([f"{relays}/gibbs-{name}"], []) for name in ["cpp", "f90"]]
    if [drawn, *others] != 3 * [printed([probe, "gibbs"], [])]:
        sys.exit("a Gibbs sampler in Python, C++ or Fortran does not have the crate's bits")
    print("ok: a Gibbs sampler has the crate's bits in Python, C++ and Fortran")


if __name__ == "__main__":
    pass_a_checkpoint(*sys.argv[1:])
    pass_a_key(*sys.argv[1:])
    run_a_thermostat(sys.argv[2])
    run_a_gibbs_sampler(*sys.argv[1:])
