"""Every method belongs to its class, and so goes wherever one of NumPy's can."""

import copy
import multiprocessing
import pickle

import numpy as np
import pytest

from simd_normal import BitGenerator, Generator, Key, default_rng

ARGUMENTS = {
    **dict.fromkeys(["beta", "f", "noncentral_chisquare", "vonmises", "wald"], (2.0, 3.0)),
    **dict.fromkeys(["chisquare", "gamma", "pareto", "power", "standard_gamma"], (2.5,)),
    **dict.fromkeys(["standard_t", "weibull", "zipf"], (2.5,)),
    **dict.fromkeys(["binomial", "negative_binomial"], (10, 0.5)),
    **dict.fromkeys(["bytes", "choice", "integers", "permutation", "spawn", "child"], (3,)),
    **dict.fromkeys(["dirichlet", "permuted", "shuffle", "children"], ([1, 2, 3],)),
    **dict.fromkeys(["geometric", "logseries"], (0.5,)),
    "from_parts": ((1, 2, 3, 4, 5),),
    "hypergeometric": (5, 5, 3),
    "multinomial": (10, [0.5, 0.5]),
    "multivariate_hypergeometric": ([3, 4], 2),
    "multivariate_normal": ([0, 0], np.eye(2)),
    "multivariate_normal_canonical": ([0, 0], np.eye(2)),
    "noncentral_f": (2.0, 3.0, 1.0),
    "triangular": (0, 1, 2),
}
OWNERS = {
    "generator": lambda: default_rng(1),
    "polar": lambda: default_rng(1, method="polar"),
    "bits": lambda: BitGenerator(1),
    "key": lambda: Key(1),
    "children": lambda: Key(1).children([4, 5]),
}


def methods(owner):
    public = (name for name in dir(owner) if not name.startswith("_"))
    return [name for name in public if callable(getattr(type(owner), name, None))]


def result(method, name, *first):
    """What a call gives, in a form that compares."""
    return pickle.dumps(method(*first, *copy.deepcopy(ARGUMENTS.get(name, ()))))


@pytest.fixture(scope="module")
def pool():
    with multiprocessing.get_context("spawn").Pool(1) as made:
        yield made


@pytest.mark.parametrize("make", OWNERS.values(), ids=OWNERS)
def test_each_way_to_a_method_gives_its_values(make, pool):
    assert methods(make())
    for name in methods(make()):
        expected, owner = result(getattr(make(), name), name), make()
        held = {"draw": getattr(owner, name)}
        first = () if name == "from_parts" else (make(),)
        assert result(getattr(type(owner), name), name, *first) == expected, name
        assert result(pickle.loads(pickle.dumps(held))["draw"], name) == expected, name
        remote = pool.apply(held["draw"], ARGUMENTS.get(name, ()))
        assert (
            name == "spawn"
            or pickle.dumps(remote) == expected
            or np.array_equal(remote, pickle.loads(expected))
        ), name
        assert result(copy.deepcopy(held)["draw"], name) == expected, name


def test_super_reaches_the_same_method():
    def bits(kind=BitGenerator):
        return kind(1)

    for base, make in (Generator, lambda kind: kind(bits())), (BitGenerator, bits):
        for name in set(methods(make(base))) - {"spawn"}:

            def overriding(self, *arguments, name=name):
                return getattr(super(type(self), self), name)(*arguments)

            derived = type("Derived", (base,), {name: overriding})
            got, expected = (result(getattr(make(kind), name), name) for kind in (derived, base))
            assert got == expected, name


def test_it_can_be_a_base_beside_a_class_with_slots():
    class Mine(np.random.Generator):
        __slots__ = ("label",)

    class Fast(Mine, Generator):
        pass

    rng = Fast(BitGenerator(1))
    rng.label = "paths"
    assert rng.normal() == default_rng(1).normal()
