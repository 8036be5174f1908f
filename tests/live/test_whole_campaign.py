import pytest

from tests.live.whole_campaign import check_whole_campaign
from tests.support.servers import Site


@pytest.mark.slow
def test_a_campaign_runs_from_an_empty_site_to_its_corrected_publication(browser, tmp_path):
    with Site(tmp_path) as site:
        check_whole_campaign(browser, site)
