"""Keys in compiled code give the bits that they give in Python."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from simd_normal import Key

NOW = Key(42).child(7)


def test_paths_in_prange():
    @numba.njit(parallel=True)
    def paths(key, n, steps):
        out = np.empty((n, steps))
        for i in numba.prange(n):
            out[i] = key.child(i).normal(0.0, 1.0, steps)
        return out

    assert np.array_equal(paths(NOW, 500, 252), NOW.children(range(500)).normal(size=252))


def test_each_spelling():
    def draws(key, seed):
        other = Key(seed).child(np.uint64(2**63)).child(np.int32(3))
        out, single = np.empty((2, 3)), np.empty(5, np.float32)
        key.uniform(-1, 2, out=out)
        key.normal(dtype=np.float32, out=single)
        ones = (
            key.normal(),
            key.normal(1, 2),
            key.uniform(high=3.0),
            other.normal(scale=0.5, dtype=np.float32),
        )
        return (
            other,
            ones,
            out,
            single,
            key.normal(1.0, 2.0, (2, 2)),
            key.uniform(size=4, dtype=np.float32),
        )

    compiled, plain = numba.njit(draws)(NOW, 5), draws(NOW, 5)
    assert compiled[:2] == plain[:2]
    for got, expected in zip(compiled[2:], plain[2:], strict=True):
        assert got.dtype == expected.dtype and np.array_equal(got, expected)


def test_refusals():
    @numba.njit
    def draw(key, id, scale, out):
        key.child(id).normal(0.0, scale, out=out)

    out = np.zeros(4)
    for id, scale, buffer, words in [
        (-1, 1.0, out, "id"),
        (1, -1.0, out, "scale"),
        (1, 1.0, out[::2], "contiguous"),
    ]:
        with pytest.raises(ValueError, match=words):
            draw(NOW, id, scale, buffer)
    with pytest.raises(numba.TypingError, match="id must be an integer"):
        draw(NOW, 1.5, 1.0, out)
    assert not out.any()


def test_cached_code_runs_in_another_process(tmp_path):
    (tmp_path / "program.py").write_text(
        "import sys, simd_normal\n"
        "assert 'numba' not in sys.modules\n"
        "import numba\n"
        "@numba.njit(cache=True)\n"
        "def kick(key):\n"
        "    return key.child(3).normal()\n"
        "print(kick(simd_normal.Key(42)), sum(kick.stats.cache_hits.values()))\n"
    )
    for hits in 0, 1:
        printed = subprocess.check_output(
            [sys.executable, "program.py"],
            cwd=tmp_path,
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
            text=True,
        )
        assert printed.split() == [str(Key(42).child(3).normal()), str(hits)]
