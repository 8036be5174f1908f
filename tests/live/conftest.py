import shutil

import pytest

from tests.support.browser import chromium
from tests.support.servers import Site


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    """The data of a demo that has been loaded once, and stopped."""
    folder = tmp_path_factory.mktemp("demo")
    Site(folder, "--demo").stop()
    return folder


@pytest.fixture(scope="module")
def demo(demo_folder, tmp_path_factory):
    """A running `sunconic serve --demo` that one module may change as it likes."""
    folder = tmp_path_factory.mktemp("site")
    shutil.copytree(demo_folder / "data", folder / "data")
    with Site(folder, "--demo") as site:
        yield site
    assert "Traceback" not in site.output


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser
