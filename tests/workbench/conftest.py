import pytest

from support import CAPACITY_MONTH
from support.workbench import Visitor, serving


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("workbench") / "Рабочая папка"


@pytest.fixture(scope="module")
def visitor(home):
    with (home.parent / "log").open("wb") as log, serving(home, log) as address:
        yield Visitor(address)


@pytest.fixture
def tables():
    """The example month's files, by name, as a person would drop them."""
    return {file.name: file.read_bytes() for file in (CAPACITY_MONTH / "input").iterdir()}
