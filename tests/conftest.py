import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from orem.app import run, sample
from support import CAPACITY_MONTH, NCZ_MONTH
from support.tables import Folder

# Tests read English unless they ask for Russian, on any system.
os.environ["LANGUAGE"] = "en"
os.environ.pop("OREM_LANG", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def month(tmp_path):
    """An editable copy of the example month of capacity."""
    return Folder(shutil.copytree(CAPACITY_MONTH / "input", tmp_path / "input"))


@pytest.fixture
def ncz(tmp_path):
    """An editable copy of the example month of the non-price zones."""
    return Folder(shutil.copytree(NCZ_MONTH / "input", tmp_path / "ncz"))


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture(scope="session")
def issued(tmp_path_factory):
    """The example month's output, in the edition of December 2017. Not to be changed."""
    folder = tmp_path_factory.mktemp("issued") / "out"
    run(CAPACITY_MONTH / "input", folder, also=["xlsx"])
    return folder


@pytest.fixture(scope="session")
def issued_old(tmp_path_factory):
    """A two-zone month in the oldest edition. Not to be changed."""
    folder = tmp_path_factory.mktemp("issued_old")
    sample(folder / "input", period="2017-11", participants=16)
    run(folder / "input", folder / "out")
    return folder / "out"
