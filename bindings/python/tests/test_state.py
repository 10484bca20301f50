"""Seeds, copies, pickles and threads."""

import copy
import gc
import json
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import simd_normal
from simd_normal import default_rng


def future(rng):
    return [*rng.normal(size=40), *rng.integers(100, size=5), rng.spawn(1)[0].random()]


@pytest.mark.parametrize("seed", [None, 42, 2**100, np.arange(3)])
@pytest.mark.parametrize(
    "duplicate",
    [
        copy.deepcopy,
        lambda rng: pickle.loads(pickle.dumps(rng)),
        lambda rng: pickle.loads(pickle.dumps(rng, 0)),
    ],
)
def test_a_duplicate_keeps_the_class_and_the_exact_position(seed, duplicate):
    rng = default_rng(seed)
    rng.normal(size=3), rng.integers(9, dtype="u4"), rng.spawn(2)
    twin = duplicate(rng)
    assert type(twin) is simd_normal.Generator
    assert future(twin) == future(rng)


def test_a_shallow_copy_shares_the_stream_as_numpys_does(rng):
    assert [copy.copy(rng).normal() for _ in range(3)] == default_rng(42).normal(size=3).tolist()
    assert type(copy.copy(rng)) is simd_normal.Generator


class Labelled(simd_normal.Generator):
    __slots__ = ("slot",)

    def __init__(self, label, seed):
        super().__init__(Counted(seed, 5))
        self.label, self.slot, self.me = label, [seed], self


class Counted(simd_normal.BitGenerator):
    def __init__(self, seed, count):
        super().__init__(seed, method="polar")
        self.count = count


class Locked(simd_normal.Generator):
    def __getstate__(self):
        return {name: value for name, value in vars(self).items() if name != "mutex"}


class LockedBits(simd_normal.BitGenerator):
    __getstate__ = Locked.__getstate__


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickled])
def test_a_subclass_keeps_its_attributes_and_is_not_constructed_again(duplicate):
    rng, same = Labelled("first", 1), default_rng(1, method="polar")
    rng.label, rng.bit_generator.count = "second", 6
    assert rng.normal() == same.normal()
    twin = duplicate(rng)
    assert (type(twin), twin.label, twin.slot) == (Labelled, "second", [1])
    assert twin.me is (rng if duplicate is copy.copy else twin)
    for bits in twin.bit_generator, duplicate(rng.bit_generator):
        assert (type(bits), bits.count, bits.state) == (Counted, 6, same.bit_generator.state)
    assert twin.normal(size=40).tolist() == same.normal(size=40).tolist()


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickled])
@pytest.mark.parametrize("by_super", [False, True])
def test_a_subclass_can_leave_an_attribute_out(duplicate, by_super, monkeypatch):
    for locked in Locked(simd_normal.BitGenerator(1)), LockedBits(1):
        kind, bits = type(locked), getattr(locked, "bit_generator", locked)

        def by_base(self, base=kind.__base__):
            return {k: v for k, v in base.__getstate__(self).items() if k != "mutex"}

        if by_super:
            monkeypatch.setattr(kind, "__getstate__", by_base)
        locked.mutex, locked.method = threading.Lock(), "kept"
        bits.random_raw()
        twin = duplicate(locked)
        assert twin.method == "kept" and not hasattr(twin, "mutex")
        assert getattr(twin, "bit_generator", twin).state == bits.state


def test_numpys_own_generators_keep_the_place_of_a_subclass():
    bits = LockedBits(1)
    bits.mutex, bits.label = threading.Lock(), "kept"
    bits.random_raw()
    for owner in np.random.Generator(bits), np.random.RandomState(bits):
        assert pickled(owner).random() == owner.random()


def test_the_state_of_pickles_goes_back_as_with_numpy(rng):
    for owner in rng, rng.bit_generator:
        state, first = owner.__getstate__(), rng.normal()
        owner.__setstate__(state)
        assert rng.normal() == first


def test_the_stored_subclasses_open_whole():
    here = Path(__file__).parent
    rng = pickle.loads((here / "subclass-v2.pickle").read_bytes())
    assert (type(rng), rng.label, rng.slot, rng.bit_generator.count) == (Labelled, "v2", [1], 5)
    assert rng.me is rng and rng.bit_generator.state == Counted(1, 5).state


@pytest.mark.parametrize("method", ["auto", "polar"])
@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_a_bare_checkpoint_keeps_the_method(method, kind):
    rng, same = default_rng(1, method=method), default_rng(42, method=method)
    rng.bit_generator.state = kind(default_rng(42).bit_generator.state["state"])
    assert rng.normal(size=40).tolist() == same.normal(size=40).tolist()
    with pytest.raises(ValueError, match="not a checkpoint"):
        rng.bit_generator.state = b"text"
    assert rng.bit_generator.state == same.bit_generator.state


def test_a_message_quotes_only_the_beginning_of_a_long_value(rng):
    text, bits = "x" * 10**6, rng.bit_generator
    for call in [
        lambda: setattr(bits, "state", text),
        *(lambda key=key: setattr(bits, "state", {**bits.state, key: text}) for key in bits.state),
        lambda: default_rng(text),
        lambda: simd_normal.Key(text),
        lambda: rng.normal(text),
        lambda: rng.normal(size=text),
        lambda: rng.truncated_normal(method=text),
    ]:
        with pytest.raises((TypeError, ValueError), match="xxx") as caught:
            call()
        assert len(str(caught.value)) < 600


def test_the_state_goes_back(rng):
    rng.normal()
    state, first = rng.bit_generator.state, (rng.normal(), rng.gamma(2))
    rng.bit_generator.state = state
    assert (rng.normal(), rng.gamma(2)) == first


def test_a_bad_state_is_refused(rng):
    state = rng.bit_generator.state
    for error, words, bad in [
        (TypeError, "dict", 3),
        (ValueError, "PCG64", np.random.PCG64().state),
        (TypeError, "bytes", {**state, "state": 7}),
        (ValueError, "truncated", {**state, "state": state["state"][:99]}),
    ]:
        with pytest.raises(error, match=words):
            rng.bit_generator.state = bad
    assert rng.bit_generator.state == state


def test_seeds_streams_and_their_children_are_repeatable_and_all_differ():
    def firsts():
        parents = [
            default_rng(seed)
            for seed in (0, 1, 2**64, [1, 2], np.random.PCG64(1), np.random.RandomState(1))
        ]
        parents += [
            simd_normal.stream(seed, id) for seed in (0, 1) for id in (0, 1, 2**32, 2**64 - 1)
        ]
        everyone = parents + [child for parent in parents for child in parent.spawn(3)]
        assert all(type(each) is simd_normal.Generator for each in everyone)
        return [each.random() for each in everyone]

    assert firsts() == firsts() and len(set(firsts())) == len(firsts())
    assert default_rng().random() != default_rng().random()


def test_what_is_already_a_generator_is_kept(rng):
    assert default_rng(rng) is rng and np.random.default_rng(rng) is rng
    assert default_rng(rng.bit_generator).bit_generator is rng.bit_generator
    assert default_rng(np.random.SeedSequence(42)).random() == rng.random()


def test_numpys_wrappers_keep_the_bit_generator_alive():
    for wrap in [np.random.Generator, np.random.RandomState]:
        wrapped = wrap(simd_normal.BitGenerator(42))
        gc.collect()
        twin = pickle.loads(pickle.dumps(wrapped))
        assert wrapped.random() == twin.random() == default_rng(42).random()


def test_threads_share_one_stream_without_loss_or_repeat(rng):
    with ThreadPoolExecutor(4) as pool:
        ours = list(pool.map(lambda _: rng.random(10_001), range(200)))
        mixed = list(
            pool.map(lambda i: (rng if i % 2 else super(type(rng), rng)).random(10_001), range(200))
        )
    assert np.array_equal(
        np.sort(ours + mixed, None), np.sort(default_rng(42).random(400 * 10_001))
    )


def test_a_large_fill_releases_the_gil(rng):
    out = np.zeros(20_000_000)
    # With no forced switches, this thread runs again only when the other lets go.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        thread = threading.Thread(target=lambda: [rng.normal(out=out) for _ in range(20)])
        thread.start()
        during = thread.is_alive()
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert during


def test_a_state_goes_through_json(rng):
    rng.normal()
    other = default_rng()
    other.bit_generator.state = json.loads(json.dumps(rng.bit_generator.state, default=list))
    assert other.normal(size=40).tolist() == rng.normal(size=40).tolist()
    with pytest.raises(ValueError, match=r"list of them, but is \[256\]"):
        other.bit_generator.state = {**rng.bit_generator.state, "state": [256]}


@pytest.mark.parametrize(("key", "same"), [(("0xff",), (255,)), (((1, 2),), (1, 2))])
def test_every_spawn_key_that_numpy_takes(key, same):
    try:
        first, second = (np.random.SeedSequence(1, spawn_key=each) for each in (key, same))
    except TypeError:
        pytest.skip("this NumPy does not take it")
    assert default_rng(first).random() == default_rng(second).random()


def test_an_array_of_one_seed_is_that_seed():
    assert default_rng(np.array([42])).random() == default_rng(42).random()


def test_words_that_were_drawn_ahead_are_given_back():
    """Reading the state after every word keeps the second generator from drawing ahead."""
    draws = [
        lambda rng, n: rng.bit_generator.random_raw(n),
        lambda rng, n: rng.integers(2**32, size=n, dtype="u4"),
    ]
    plan, fast, slow = np.random.default_rng(1), default_rng(1), default_rng(1)
    for _ in range(150):
        draw, count = (
            draws[plan.integers(2)],
            plan.choice([1, 3, 511, 513, 770, 1025, 1026, 1538]),
        )
        single = [(draw(slow, 1)[0], slow.bit_generator.state)[0] for _ in range(count)]
        assert draw(fast, count).tolist() == single
        match plan.integers(6):
            case 0:
                assert fast.bit_generator.state == slow.bit_generator.state
            case 1:
                assert fast.normal() == slow.normal()
            case 2:
                assert fast.random(dtype="f4") == slow.random(dtype="f4")
