import pytest

from tests.support.batches import Preview


@pytest.fixture
def lab(rr):
    return rr.labs[0]


@pytest.fixture
def preview(lab):
    return Preview(lab)
