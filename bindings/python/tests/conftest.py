from pathlib import Path

import numpy as np
import pytest

import simd_normal

ROOT = Path(__file__).resolve().parents[3]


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
