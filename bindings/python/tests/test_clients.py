"""Real clients take the generator, and the manual's examples run."""

import inspect
import multiprocessing
import re
import subprocess
import sys

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from dask.distributed import Client, LocalCluster
from scipy import stats

import simd_normal
from simd_normal import default_rng


def test_scipy_draws_from_our_kernels(rng):
    assert np.array_equal(
        stats.norm.rvs(10, 2, 99, random_state=rng), default_rng(42).normal(10, 2, 99)
    )
    assert (
        stats.kstest(stats.gamma.rvs(3, size=20_000, random_state=rng), stats.gamma(3).cdf).pvalue
        > 1e-4
    )
    assert stats.multivariate_normal.rvs([0, 0], size=5, random_state=rng).shape == (5, 2)


def test_pandas_samples():
    rows = pd.DataFrame({"x": range(100)}).sample(10, random_state=default_rng(42))
    assert rows.x.tolist() == default_rng(42).choice(100, 10, replace=False).tolist()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing_with_workers_in_the_children(start, rng):
    rng.normal(size=10**6, workers=2)
    children, options = rng.spawn(2), {"size": 10**6, "workers": 2}
    with multiprocessing.get_context(start).Pool(2) as pool:
        jobs = [pool.apply_async(child.normal, (), options) for child in children]
        theirs = [job.get(120) for job in jobs]
    assert np.array_equal(theirs, [child.normal(size=10**6) for child in children])


def test_dask_gives_our_bits_on_any_number_of_workers():
    expected = np.concatenate(
        [child.normal(10, 2, (250, 40)) for child in default_rng(42).spawn(4)]
    )
    for workers in [1, 2]:
        local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=workers, **local) as cluster, Client(cluster):
            rng = da.random.default_rng(simd_normal.BitGenerator(42))
            assert np.array_equal(
                rng.normal(10, 2, (1000, 40), chunks=(250, 40)).compute(), expected
            )


@pytest.mark.parametrize("name", [each for each in dir(da.random.Generator) if each[0] != "_"])
def test_every_method_of_dasks_generator(name):
    special = {
        "binomial": (5, 0.5),
        "choice": (5, 3),
        "hypergeometric": (5, 5, 3),
        "integers": (1, 5),
        "multinomial": (5, [0.5, 0.5]),
        "multivariate_hypergeometric": ([5, 5], 3),
        "negative_binomial": (5, 0.5),
        "permutation": (5,),
        "triangular": (0, 1, 2),
        "zipf": (2,),
    }
    parameters = inspect.signature(getattr(da.random.Generator, name)).parameters.values()
    needed = sum(
        each.default is each.empty and each.kind != each.VAR_KEYWORD for each in parameters
    )
    arguments = special.get(name, (0.5,) * (needed - 1))
    ours, theirs = (
        np.asarray(getattr(da.random.default_rng(bits), name)(*arguments).compute())
        for bits in [simd_normal.BitGenerator(42), np.random.PCG64(42)]
    )
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    assert name != "permutation" or sorted(ours) == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "bindings/python/README.md"])
def test_the_manuals_examples_run(page, root, tmp_path):
    examples = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
    assert examples
    for example in examples:
        (tmp_path / "example.py").write_text(example)
        subprocess.run([sys.executable, "example.py"], cwd=tmp_path, check=True, timeout=300)
