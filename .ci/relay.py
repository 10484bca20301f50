"""A checkpoint passes through Rust, C and Python in every order, and goes on exactly.

relay.py RUST_PROBE C_RELAY
"""

import subprocess
import sys
from itertools import permutations

import simd_normal


def in_python(checkpoint: bytes, count: int = 5) -> bytes:
    bits = simd_normal.BitGenerator()
    bits.state = {**bits.state, "state": checkpoint}
    simd_normal.Generator(bits).standard_normal(count)
    return bytes(bits.state["state"])


def main() -> None:
    commands = {"Rust": [sys.argv[1], "relay"], "C": [sys.argv[2]]}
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


if __name__ == "__main__":
    main()
