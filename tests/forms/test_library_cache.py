import os
import shutil
import sys

import pytest

from orem.forms import library, library_cache
from orem.forms.library_cache import built_in_library
from orem.kinds.month.library import SOURCES


@pytest.fixture
def forms(tmp_path, monkeypatch):
    """A copy of the package's forms, with form 74 alone."""
    folder = tmp_path / "forms"
    (folder / "layouts").mkdir(parents=True)
    (tmp_path / "calc").mkdir()
    for name in ("common.toml", "catalogue.csv", "layouts/74.toml"):
        shutil.copy(library.HERE / name, folder / name)
    for module in (library, library_cache):
        monkeypatch.setattr(module, "HERE", folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    return folder


def name_of_74(file):
    return built_in_library(SOURCES, file).form("74").editions[0].name


def test_a_kept_library_is_not_read_again(forms, tmp_path, monkeypatch):
    read = built_in_library(SOURCES, tmp_path / "kept")
    monkeypatch.setattr(library_cache, "read_library", None)
    kept = built_in_library(SOURCES, tmp_path / "kept")
    assert kept.catalogue == read.catalogue
    assert sorted(repr(kept.forms)) == sorted(repr(read.forms))  # A set has no order.
    assert kept.sources is SOURCES


def test_a_changed_declaration_is_read_again(forms, tmp_path):
    assert name_of_74(tmp_path / "kept") == "Seller's summary"
    file = forms / "layouts" / "74.toml"
    file.write_bytes(file.read_bytes().replace(b"Seller's summary", b"Vendor's summary"))
    os.utime(file, (1e9, 1e9))  # Its size is the same, and a clock may be coarse.
    assert name_of_74(tmp_path / "kept") == "Vendor's summary"


def test_a_damaged_or_unwritable_copy_does_no_harm(forms, tmp_path):
    file = tmp_path / "kept"
    name_of_74(file)
    file.write_bytes(file.read_bytes()[:-100])
    assert name_of_74(file) == name_of_74(tmp_path / "absent" / "kept") == "Seller's summary"
