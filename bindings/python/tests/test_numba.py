"""Keys in compiled code give the bits that they give in Python."""

import os
import subprocess
import sys
from ctypes.util import find_library
from pathlib import Path

import numba
import numpy as np
import pytest

from simd_normal import Key
from simd_normal.numba import key_type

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
    with pytest.raises(ValueError, match="^scale < 0: it is -1.0$"):
        draw(NOW, 1, -1.0, out)
    single = numba.njit(lambda loc, scale: NOW.normal(loc, scale, dtype=np.float32))
    for name, parameters in ("loc", (1e39, 1.0)), ("scale", (0.0, 1e39)):
        with pytest.raises(ValueError, match=f"^{name} is 1e.39, which float32"):
            single(*parameters)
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


def test_an_id_is_its_64_bits_and_no_row_is_left_unwritten():
    @numba.njit(parallel=True)
    def rows(key, ids):
        out = np.zeros((len(ids), 3))
        for i in numba.prange(len(ids)):
            key.child(ids[i] + 1).normal(out=out[i])
        return out

    large = np.arange(100, dtype=np.uint64) + np.uint64(2**63)
    for ids in large, np.arange(-50, 50, dtype=np.int32):
        expected = NOW.children([(int(id) + 1) % 2**64 for id in ids]).normal(size=3)
        assert np.array_equal(rows(NOW, ids), expected)


def test_the_result_is_known_to_be_out():
    @numba.njit(parallel=True)
    def scaled(key, paths):
        for i in numba.prange(len(paths)):
            row = key.child(i).normal(out=paths[i])
            row *= 10

    paths = np.zeros((50, 4))
    scaled(NOW, paths)
    assert np.array_equal(paths, 10 * NOW.children(range(50)).normal(size=4))


@numba.njit
def of_children(key, ids, out, single):
    children = key.children(ids)
    children.uniform(-1, 2, out=out)
    children.normal(0.0, 1.0, 2, np.float32, single)
    return (
        out,
        single,
        children.normal(),
        children.normal(1.0, 2.0, 3),
        children.uniform(size=(2, 2)),
    )


@pytest.mark.parametrize(
    "ids",
    [
        np.arange(-100, 100, dtype=np.int8),
        np.arange(1000, dtype=np.uint16)[::-3],
        np.arange(-6, 6, dtype=np.int32).reshape(3, 4).T,
        np.array([2**64 - 1, 5], np.uint64),
        np.zeros(0, np.int8),
        range(1000),
        range(9, -9, -2),
    ],
)
def test_children_have_pythons_bits(ids):
    words = np.asarray(ids).astype(np.uint64)

    def buffers():
        return np.zeros((*words.shape, 5)), np.zeros((*words.shape, 2), np.float32)

    if isinstance(ids, range):
        compiled = numba.njit(lambda a, b, c, *out: of_children(NOW, range(a, b, c), *out))
        got = compiled(ids.start, ids.stop, ids.step, *buffers())
    else:
        got = of_children(NOW, ids, *buffers())
    children, (out, single) = NOW.children(words), buffers()
    expected = (
        children.uniform(-1, 2, out=out),
        children.normal(dtype=np.float32, out=single),
        children.normal(),
        children.normal(1.0, 2.0, 3),
        children.uniform(size=(2, 2)),
    )
    for a, b in zip(got, expected, strict=True):
        assert a.dtype == b.dtype and np.array_equal(a, b)


def test_children_refuse_an_out_that_does_not_fit():
    draw = numba.njit(lambda ids, out: NOW.children(ids).normal(out=out))
    out = np.zeros((3, 4))
    with pytest.raises(ValueError, match=r"^out has shape \(3, 4\), but the ids .* \(4,\)$"):
        draw(np.arange(4), out)
    with pytest.raises(OverflowError, match="low is -1e.308 and high is 1e.308$"):
        numba.njit(lambda: NOW.uniform(-1e308, 1e308))()
    assert not out.any()


def test_a_bad_parameter_in_prange_skips_no_row():
    @numba.njit
    def one(key, scale):
        return key.normal(0.0, scale)

    @numba.njit(parallel=True)
    def rows(key, scales, out):
        for i in numba.prange(len(scales)):
            key.child(i).normal(0.0, scales[i], out=out[i, :3])
            out[i, 3:6] = key.child(i).normal(0.0, scales[i], 3)
            out[i, 6] = one(key.child(i), scales[i])

    scales, out = np.ones(100), np.zeros((100, 7))
    scales[35] = -1e-17
    rows(NOW, scales, out)
    expected = NOW.children(range(100)).normal(size=3)[:, [0, 1, 2, 0, 1, 2, 0]]
    expected[35] = np.nan
    assert np.array_equal(out, expected, equal_nan=True)
    with pytest.raises(ValueError, match="scale < 0"):
        one(NOW, -1e-17)


def test_only_a_parallel_loop_turns_a_refusal_into_nan():
    """On each threading layer. With one thread, the caller runs all of the loop or none of it."""
    layers = {"workqueue": "2", "omp": "2"} | ({"tbb": "1"} if find_library("tbb") else {})
    runs = {
        layer: subprocess.Popen(
            [sys.executable, Path(__file__).with_name("numba_refusals.py")],
            env=os.environ | {"NUMBA_THREADING_LAYER": layer, "NUMBA_NUM_THREADS": threads},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        for layer, threads in layers.items()
    }
    assert [run.communicate()[0].strip() for run in runs.values()] == list(layers)


def test_a_ufunc_raises_however_many_elements_are_refused():
    each = numba.vectorize(["f8(f8)"])(lambda scale: NOW.normal(0.0, scale))
    for count in 1, 2, 3, 1000:
        with pytest.raises(ValueError, match="scale < 0"):
            each(np.full(count, -1.0))


def test_the_parameter_that_overflows_is_named():
    with pytest.raises(ValueError, match=r"^samples could overflow float32 .* scale = 1e\+38$"):
        numba.njit(lambda: NOW.normal(0.0, 1e38, dtype=np.float32))()
    with pytest.raises(ValueError, match="^scale is 1e"):
        numba.njit(lambda: NOW.normal(3.4028235e38, 1e39, dtype=np.float32))()


def test_a_key_goes_wherever_a_value_does():
    own, expected = NOW.child(1), NOW.child(1).normal()

    @numba.experimental.jitclass
    class Particle:
        key: Key

        def __init__(self, key):
            self.key = key

    @numba.njit
    def contained(key):
        keys, names = numba.typed.List.empty_list(key_type), {key: 1, NOW: 2}
        keys.append(Key.from_parts(key.to_parts()))
        equal = names[keys[0]] == 1 and key != NOW and hash(key) == hash(keys[0])
        kinds = isinstance(key, Key) and not isinstance(key, int) and not isinstance(1, Key)
        return keys[0].normal() if equal and kinds else np.nan

    assert [expected] * 8 == [
        numba.njit(lambda: NOW.child(1).normal())(),
        numba.njit(lambda: own.normal())(),
        numba.njit(lambda key=own: key.normal())(),
        numba.njit(numba.float64(key_type))(lambda key: key.normal())(own),
        numba.njit(lambda keys: keys[0].normal())(numba.typed.List([own])),
        numba.njit(lambda particle: particle.key.normal())(Particle(own)),
        numba.njit(lambda parts: Key.from_parts(parts).normal())(np.array(own.to_parts())),
        contained(own),
    ]
    with pytest.raises(ValueError, match=r"2\*\*32 - 1, but one is -1$"):
        numba.njit(lambda: Key.from_parts((0, 0, 0, 0, -1)))()


@pytest.mark.parametrize(
    "first",
    [
        "numba.njit(numba.float64(numba.typeof(key)))(lambda key: key.child(3).normal())(key)",
        "numba.vectorize(['f8(i8)'], target='parallel')(lambda i: key.child(i).normal())(3)",
        "numba.vectorize(lambda i: Key(42).child(i).normal())(3)",
        "numba.cfunc('f8(i8)')(lambda i: key.child(i).normal()).ctypes(3)",
    ],
)
def test_no_import_and_no_earlier_compile_is_needed(first):
    program = f"from simd_normal import Key; import numba; key = Key(42); print({first})"
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert float(printed) == Key(42).child(3).normal()


def test_programs_give_what_python_gives():
    """On the workqueue layer, which is the one that loses an exception."""
    printed = subprocess.check_output(
        [sys.executable, "-W", "ignore", Path(__file__).with_name("numba_programs.py")],
        env=os.environ | {"NUMBA_THREADING_LAYER": "workqueue"},
        text=True,
    )
    assert printed == "workqueue\n"
