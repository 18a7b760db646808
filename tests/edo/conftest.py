import shutil

import pytest

from orem.app import demo_keys, run, sign
from support import CAPACITY_MONTH
from support.pki import need_gost
from support.post import SMALL_MONTH, Office


@pytest.fixture(scope="session")
def originals(tmp_path_factory):
    need_gost()
    folder = tmp_path_factory.mktemp("edo")
    run(CAPACITY_MONTH / "input", folder / "unsigned")
    demo_keys(folder / "keys", folder / "unsigned")
    sign(shutil.copytree(folder / "unsigned", folder / "signed"), folder / "keys")
    return folder


@pytest.fixture
def keys(originals, tmp_path):
    return shutil.copytree(originals / "keys", tmp_path / "keys")


@pytest.fixture
def unsigned(originals, tmp_path):
    return shutil.copytree(originals / "unsigned", tmp_path / "unsigned")


@pytest.fixture
def signed(originals, tmp_path):
    return shutil.copytree(originals / "signed", tmp_path / "signed")


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "sent" / "archive.db"


@pytest.fixture(scope="session")
def small_month(tmp_path_factory):
    need_gost()
    folder = tmp_path_factory.mktemp("small")
    run(shutil.copytree(SMALL_MONTH, folder / "month"), folder / "out", jobs=1)
    demo_keys(folder / "keys", folder / "out")
    sign(folder / "out", folder / "keys")
    return folder


@pytest.fixture
def office(small_month, tmp_path, monkeypatch):
    return Office(small_month, tmp_path / "office", monkeypatch)
