import numpy as np
import pytest
from pinned import ROOT, digest, read_pins

import simd_normal


@pytest.fixture
def rng():
    return simd_normal.default_rng(42)


@pytest.fixture(params=[np.float32, np.float64])
def dtype(request):
    return request.param


@pytest.fixture
def root():
    """The checkout, for the crate's fixtures and the manual."""
    return ROOT


@pytest.fixture(scope="session")
def fused():
    """Whether this CPU's back end is fused. The first row tells, and must be one of the two."""
    rng = simd_normal.default_rng(42, method="box-muller")
    first = digest(rng.normal(10, 2, 50_000).astype("<f8").tobytes())
    return {read_pins(kind)["box-muller", "f64"]: kind == "fused" for kind in ("unfused", "fused")}[
        first
    ]


@pytest.fixture
def pins(fused):
    return read_pins("fused" if fused else "unfused")
