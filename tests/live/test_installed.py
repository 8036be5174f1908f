import subprocess
import sys
import zipfile

import pytest

from tests.live.developer_path import check_developer_path
from tests.live.lab_path import check_lab_path
from tests.live.main_path import check_main_path
from tests.live.whole_campaign import check_whole_campaign
from tests.support.servers import PROJECT, Site

pytestmark = pytest.mark.slow

PACKAGES = {"sunconic", "sitekit", "labs", "spectra", "computations", "publications", "portal"}


def built_wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, PROJECT], check=True)
    return next(folder.glob("*.whl"))


def git_url(_):
    return f"git+{PROJECT.as_uri()}"


def check_other_packages_work(programs, folder):
    """PyPI's `catalogue` and a user's own `reports` folder have the names of two of our apps."""
    (folder / "reports").mkdir(parents=True)
    (folder / "reports" / "mine.py").touch()
    script = "import catalogue, reports.mine, sunconic; catalogue.create('x'); sunconic.clear_sky"
    subprocess.run([programs / "python", "-c", script], cwd=folder, check=True)


def test_the_wheel_installs_seven_import_names(tmp_path):
    with zipfile.ZipFile(built_wheel(tmp_path)) as wheel:
        names = {member.partition("/")[0] for member in wheel.namelist()}
    assert {name for name in names if not name.endswith(".dist-info")} == PACKAGES


@pytest.mark.parametrize("source", [built_wheel, git_url])
def test_an_installed_copy_serves_the_demo(source, reference_data, browser, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)  # or the checkout would stand in for the copy
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    programs = tmp_path / "venv" / "bin"
    pinned = ["--quiet", "--constraint", PROJECT / "constraints.txt"]
    subprocess.run([programs / "pip", "install", *pinned, "catalogue"], check=True)
    subprocess.run([programs / "pip", "install", *pinned, source(tmp_path)], check=True)
    check_other_packages_work(programs, tmp_path / "notebook")
    with Site(tmp_path, "--demo", command=[programs / "sunconic"], cwd=tmp_path) as site:
        check_main_path(site, reference_data)
        check_developer_path(browser, site)
        for path in ("/", "/materials/", "/api/docs/", "/static/js/charts.js"):
            assert site.call("lab_a", path).status_code == 200
        check_lab_path(browser, site, reference_data)
    (empty := tmp_path / "empty").mkdir()
    with Site(empty, command=[programs / "sunconic"], cwd=empty) as site:
        check_whole_campaign(browser, site, command=[programs / "sunconic"], cwd=empty)
