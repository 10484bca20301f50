"""Arguments that are unusual, or that change during a call."""

import sys
import threading
import tracemalloc

import numpy as np
import pytest

import simd_normal


def test_any_true_byte_is_one(rng):
    mask = np.array([0, 1, 2, 0xFF], np.uint8).view(bool)
    assert rng.normal(mask, 0.0).tolist() == [0, 1, 1, 1]
    assert rng.normal(np.tile(mask, 1000)[::-1], 0.0).tolist() == [1, 1, 1, 0] * 1000
    assert rng.normal(mask[3:].reshape(()), 0.0) == 1


@pytest.mark.parametrize("draw", ["normal", "lognormal", "uniform", "truncated_normal"])
def test_a_result_too_large_is_refused_before_any_check(rng, draw):
    with pytest.raises(MemoryError):
        getattr(rng, draw)(np.broadcast_to(0.0, (10**8, 1)), np.broadcast_to(1.0, 10**8))


@pytest.mark.parametrize("workers", [1, 3])
def test_out_as_its_own_parameter_needs_no_copy(dtype, workers):
    x = np.linspace(1, 2, 10**6, dtype=dtype)
    expected = simd_normal.default_rng(1).normal(x, x, dtype=dtype)
    rng = simd_normal.default_rng(1)
    tracemalloc.start()
    rng.normal(x, x, dtype=dtype, out=x, workers=workers)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(x, expected) and peak < x.nbytes / 10


@pytest.mark.parametrize("view", [lambda x: x[::-1], lambda x: x[:1], lambda x: x.view(np.int64)])
def test_a_parameter_that_overlaps_out_otherwise_is_read_first(view):
    x = np.linspace(1, 2, 20_000)
    expected = simd_normal.default_rng(1).normal(view(x).copy(), 1.0, len(x))
    assert np.array_equal(simd_normal.default_rng(1).normal(view(x), 1.0, out=x), expected)


@pytest.fixture
def eager_threads():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(before)


@pytest.mark.usefixtures("eager_threads")
def test_children_that_threads_spawn_all_differ(rng):
    children = []
    threads = [
        threading.Thread(target=lambda: [children.extend(rng.spawn(2)) for _ in range(200)])
        for _ in range(4)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len({child.bit_generator.random_raw() for child in children}) == 1600


@pytest.mark.usefixtures("eager_threads")
@pytest.mark.parametrize("draw", ["normal", "lognormal", "truncated_normal"])
def test_a_scale_that_another_thread_spoils_gives_values_or_a_refusal(rng, draw):
    scale, done, outcomes = np.ones(300_000), threading.Event(), set()

    def spoil():
        while not done.is_set():
            scale[-1] *= -1

    thread = threading.Thread(target=spoil)
    thread.start()
    try:
        for _ in range(40):
            try:
                outcomes.add(len(getattr(rng, draw)(0.0, scale)))
            except ValueError:
                outcomes.add("refused")
    finally:
        done.set()
        thread.join()
    assert outcomes and outcomes <= {len(scale), "refused"}


@pytest.mark.parametrize("left", [1, 2])
def test_a_parameter_may_be_resized_while_another_is_read(rng, left):
    loc = np.full(10**6, 5.0)

    class Meddler(np.ndarray):
        @property
        def mask(self):
            loc.resize(left, refcheck=False)
            return np.ones(self.shape, bool)

    # Only a broken rule makes a draw ask for the mask.
    scale = np.full(10**6, -1e-300).view(Meddler)
    if left == 1:
        assert (rng.normal(loc, scale) == 5).all()
    else:
        with pytest.raises(ValueError, match=r"loc has shape \(2,\)"):
            rng.normal(loc, scale)


def test_the_lock_may_be_held_around_the_state(rng):
    bits, states = rng.bit_generator, []

    def read():
        with bits.lock:
            states.append(bits.state)

    thread = threading.Thread(target=read, daemon=True)
    thread.start()
    thread.join(60)
    assert states == [bits.state]
