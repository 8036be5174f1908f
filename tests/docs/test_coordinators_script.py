"""The API guide's block marked `python coordinator` runs against the demo, as its coordinator."""

import pytest

from tests.docs.manual import PROJECT, blocks
from tests.support.servers import Site


@pytest.mark.slow
def test_the_script_runs_a_campaign_to_its_publication(tmp_path, monkeypatch, capsys):
    (script,) = blocks(PROJECT / "docs" / "api.md", "python coordinator")
    with Site(tmp_path, "--demo") as site:
        monkeypatch.setenv("SUNCONIC_URL", site.url)
        monkeypatch.setenv("SUNCONIC_TOKEN", site.accounts["coordinator"]["token"])
        exec(script, {})
    citation, assigned_value = capsys.readouterr().out.splitlines()
    assert "Spring round" in citation
    # The three labs lie evenly about 94.2 %, with equal uncertainties.
    assert float(assigned_value) == pytest.approx(0.942, abs=1e-5)
