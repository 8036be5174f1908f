import pytest

from tests.live.lab_path import check_lab_path

pytestmark = pytest.mark.slow


def test_a_new_lab_goes_from_its_invitation_to_its_scores(browser, demo, reference_data):
    check_lab_path(browser, demo, reference_data)
