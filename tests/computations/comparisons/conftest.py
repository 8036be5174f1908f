import pytest

from tests.support.rounds import table
from tests.support.snapshots import built_once


@pytest.fixture
@built_once
def four_labs(rr):
    """Alpha, beta and gamma agree on 94.1 % for glass, and delta has 99.0 %.

    The consensus is `majority`, whose figures have closed forms.
    """
    rr.use_consensus("majority")
    rr.add_labs("gamma", "delta")
    for lab, level in zip(rr.labs, (0.940, 0.942, 0.941, 0.990), strict=True):
        lab.upload(table(level))
    return rr
