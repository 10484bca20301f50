"""Keys: the crate's bits, their laws, and their arguments."""

import copy
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pinned import digest, name_of

from simd_normal import Children, Key

NOW = Key(42).child(7)
DRAWS = {"normal": (10, 2), "uniform": (-1, 2)}


def pinned(values):
    return digest(values.astype("<f8").tobytes())


@pytest.mark.parametrize("draw", DRAWS)
@pytest.mark.parametrize(
    ("name", "ids"), [("key", 1), ("children-3", 10_000), ("children-12", 2500)]
)
def test_the_bits_are_the_crates(pins, dtype, draw, name, ids):
    keys = NOW.child(0) if ids == 1 else NOW.children(range(ids))
    values = getattr(keys, draw)(*DRAWS[draw], 30_000 // ids, dtype=dtype)
    assert pinned(values) == pins[f"{name}-{draw}", name_of(dtype)]


def test_a_generator_has_the_keys_sampler(pins, dtype):
    values = NOW.generator(method="ziggurat").standard_normal(100, dtype=dtype)
    assert pinned(values) == pins["key-sampler", name_of(dtype)]


def test_generators_of_different_keys_spawn_different_children():
    first = [key.generator().spawn(1)[0].normal() for key in (NOW, NOW, NOW.child(0), Key(7))]
    assert first[0] == first[1] and len(set(first)) == 3


@pytest.mark.parametrize("draw", DRAWS)
@pytest.mark.parametrize("size", [None, 0, 1, 3, (2, 5), 700])
def test_children_are_each_child(dtype, draw, size):
    ids = [5, 2**64 - 1, 0, 2**32, 5, *range(100, 120)]
    together = getattr(NOW.children(ids), draw)(1.0, 3.0, size, dtype=dtype)
    apart = np.array(
        [getattr(NOW.child(id), draw)(1.0, 3.0, size, dtype=dtype) for id in ids], dtype
    )
    assert together.dtype == dtype and together.shape == apart.shape
    assert np.array_equal(together, apart)


@pytest.mark.parametrize(
    "ids",
    [
        *(
            np.arange(9, 0, -2, dtype=kind)
            for kind in ["i1", "u1", "i2", ">i4", "u4", "i8", "u8", object]
        ),
        np.arange(10)[::-2],
        range(9, 0, -2),
        (9, 7, 5, 3, 1),
        [np.uint64(9), 7, 5, 3, np.int8(1)],
    ],
)
def test_ids_are_any_integers(ids):
    expected = [NOW.child(id).normal() for id in (9, 7, 5, 3, 1)]
    assert NOW.children(ids).normal().tolist() == expected


def test_ids_keep_their_shape():
    grid = np.arange(6).reshape(2, 3).T
    values = NOW.children(grid).normal(size=4)
    assert values.shape == (3, 2, 4)
    assert np.array_equal(values[2, 1], NOW.child(5).normal(size=4))
    for nothing in [], range(0), np.zeros(0, int):
        assert NOW.children(nothing).normal(size=3).shape == (0, 3)


@pytest.mark.parametrize(
    ("ids", "error", "words"),
    [
        ([3, -1], ValueError, "ids .* -1"),
        (np.array([-7, 1]), ValueError, "ids .* -7"),
        (range(-2, 3), ValueError, "ids .* -2"),
        ([2**64], ValueError, "ids .* 18446744073709551616"),
        ([1, 2.5], TypeError, "ids .* 2.5"),
        (np.array([1.5]), TypeError, "ids .*1.5"),
        (np.array([True, False]), TypeError, "booleans"),
    ],
)
def test_other_ids_are_refused(ids, error, words):
    with pytest.raises(error, match=words):
        NOW.children(ids)


@pytest.mark.parametrize(
    ("number", "error"), [(-1, ValueError), (2**64, ValueError), (1.0, TypeError)]
)
def test_other_seeds_are_refused(number, error):
    with pytest.raises(error, match="seed"):
        Key(number)
    with pytest.raises(error, match="id"):
        NOW.child(number)


@pytest.mark.parametrize("count", [4, 3000])
def test_parameters_broadcast_to_the_result(count):
    children, masses = NOW.children(range(count)), np.linspace(1, 2, count)
    z, u = children.normal(size=3), children.uniform(size=3)
    close = {"rtol": 1e-14, "atol": 1e-14}
    np.testing.assert_allclose(
        children.normal([1, 2, 3], masses[:, None], 3), [1, 2, 3] + masses[:, None] * z, **close
    )
    np.testing.assert_allclose(children.uniform(0, [1, 2, 3], 3), u * [1, 2, 3], **close)
    np.testing.assert_allclose(children.normal(masses), masses + z[:, 0], **close)
    np.testing.assert_allclose(NOW.normal(masses), masses + NOW.normal(size=count), **close)
    assert np.array_equal(children.normal(np.full(3, 0.3), 1.7, 3), children.normal(0.3, 1.7, 3))


def test_out_is_filled_and_may_be_a_parameter(dtype):
    children, out = NOW.children(range(5000)), np.ones((5000, 3), dtype)
    expected = children.normal(1.0, 2.0, 3, dtype=dtype)
    assert children.normal(out, 2.0, dtype=dtype, out=out) is out
    assert np.array_equal(out, expected)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"scale": -1.0}, "scale"),
        ({"scale": [1.0, -1.0, 1.0]}, "scale"),
        ({"loc": np.zeros(4)}, "broadcast|shape"),
        ({"size": 4}, "size"),
        ({"out": np.zeros((3, 4)).T}, "C's order"),
        ({"out": np.zeros((3, 4))}, r"ids' shape \(4,\)"),
    ],
)
def test_a_refusal_leaves_out_as_it_was(arguments, words):
    arguments = {"out": np.zeros((4, 3))} | arguments
    with pytest.raises(ValueError, match=words):
        NOW.children(range(4)).normal(**arguments)
    assert not arguments["out"].any()


def test_a_key_is_a_value():
    same = [Key(42).child(7), copy.copy(NOW), pickle.loads(pickle.dumps(NOW)), eval(repr(NOW))]
    assert {NOW, *same} == {NOW}
    assert len({NOW, Key(7).child(42), Key(42), NOW.child(0), Key(42).child(7 + 2**32)}) == 5
    assert NOW.to_parts() != NOW and isinstance(NOW.children([1]), Children)


def test_a_stored_key_opens():
    stored = pickle.loads((Path(__file__).parent / "key-v1.pickle").read_bytes())
    assert stored == NOW


@pytest.mark.parametrize(
    "ids",
    [range(9, 0, -2), range(2**64 - 1, 0, -(2**63) - 1), range(5, 6), [], np.eye(3, dtype="i2").T],
)
def test_children_pickle_and_copy(ids):
    children = NOW.children(ids)
    for twin in pickle.loads(pickle.dumps(children)), copy.deepcopy(children), copy.copy(children):
        assert np.array_equal(twin.normal(size=2), children.normal(size=2))


def test_children_keep_the_ids_that_they_were_given():
    ids = np.arange(5)
    children, expected = NOW.children(ids), NOW.children(range(5)).normal()
    ids += 1
    assert np.array_equal(children.normal(), expected)


@pytest.mark.parametrize("count", [2**63 - 1, 2**64])
def test_too_many_ids_are_refused(count):
    with pytest.raises((MemoryError, ValueError)):
        NOW.children(range(count)).normal()


def test_a_part_has_32_bits():
    with pytest.raises(ValueError, match=r"2\*\*32 - 1, but is -1"):
        Key.from_parts([0, 0, 0, 0, -1])


@pytest.mark.parametrize("shape", [(3, 5001), (5001, 3), (70, 131)])
def test_pieces_may_begin_within_a_row(shape):
    children = NOW.children(range(shape[0]))
    z = children.normal(size=shape[1], dtype=np.float32)
    assert np.array_equal(children.normal(size=shape[1], dtype="f2"), z.astype("f2"))
    out = np.ones(shape, np.float32)
    assert np.array_equal(children.normal(out, dtype=np.float32, out=out), z + 1)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads Linux's count of memory")
def test_a_call_with_out_makes_no_temporary_of_its_size():
    program = """
import numpy as np, resource, simd_normal
key, o, half = simd_normal.Key(1), np.ones(10**7), np.ones(10**7, "f2")
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
key.children(range(10**7)).normal(out=o)
key.normal(o, 1.0, out=o)
key.normal(dtype="f2", out=half)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)
"""
    assert int(subprocess.check_output([sys.executable, "-c", program])) < 8000


@pytest.mark.parametrize("one", [1, np.array(1, object)])
def test_ids_that_no_memory_could_hold_are_not_scanned(one):
    with pytest.raises(MemoryError):
        NOW.children(np.broadcast_to(one, 10**15))
