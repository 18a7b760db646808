"""Every message has its Russian, and the language is chosen as the manual says."""

import runpy

import pytest

from support import ROOT

MESSAGES = runpy.run_path(str(ROOT / "tools" / "messages.py"))


@pytest.mark.parametrize("part", MESSAGES["PARTS"])
def test_every_message_is_translated_with_its_placeholders(part):
    assert list(MESSAGES["faults_of"](part)) == []
    for path, content in MESSAGES["catalogue_files"](part).items():
        assert path.read_bytes() == content, "run `make generated`"


def test_no_two_parts_translate_a_message_differently():
    assert list(MESSAGES["disagreements"]()) == []
