"""An argument that takes many names reads a string as the command line does."""

import shutil
from email import message_from_bytes

import pytest

from orem.app import OremError, demo_keys, dispatch, enclose, run, sign
from orem.app.arguments import as_names
from support import NCZ_MONTH, document, documents, orem
from support.pki import need_gost


@pytest.fixture(scope="module")
def month_of_two_senders(tmp_path_factory):
    need_gost()
    folder = tmp_path_factory.mktemp("senders")
    run(NCZ_MONTH / "input", folder / "out", also=["upd"])
    (scan := folder / "scan.pdf").write_bytes(b"%PDF-1.4\n%%EOF\n")
    code = "ASUD_CFR_KOM_NGO"  # From ATS, while the month's invoices are from CFR.
    enclose(scan, folder / "out", code=code, period="2019-07", participant="RUDAPROM")
    demo_keys(folder / "keys", folder / "out")
    return folder


@pytest.mark.parametrize(
    ("value", "names"),
    [
        ("ATS", ["ATS"]),
        ("ATS,CFR", ["ATS", "CFR"]),
        (" ATS , CFR,", ["ATS", "CFR"]),
        ("", []),
        (("ATS", "CFR"), ["ATS", "CFR"]),
        ({"ATS": 1}.keys(), ["ATS"]),
    ],
)
def test_names(value, names):
    assert as_names(value) == names


@pytest.mark.parametrize(
    ("senders", "parties"),
    [("ATS", ["ATS"]), ("CFR", ["CFR"]), ("ATS, CFR", ["ATS", "CFR"]), (["CFR"], ["CFR"])],
)
def test_only_the_named_senders_are_signed_for(senders, parties, month_of_two_senders, tmp_path):
    unsigned = shutil.copytree(month_of_two_senders / "out", tmp_path / "out")
    expected = {
        unsigned / f"{entry['path']}.sig"
        for party in parties
        for entry in documents(unsigned, sender=party)
    }
    sign(unsigned, month_of_two_senders / "keys", senders=senders)
    assert expected
    assert set(unsigned.rglob("*.sig")) == expected


def test_an_unknown_sender_is_named_whole(unsigned, keys):
    with pytest.raises(OremError, match=r"has no document from NOBODY$"):
        sign(unsigned, keys, senders="ATS,NOBODY")


@pytest.mark.parametrize(
    "addresses",
    [
        "CFR=in@cfr.example, ATS=out@ats.example",
        ["CFR=in@cfr.example", "ATS=out@ats.example"],
        {"CFR": "in@cfr.example", "ATS": "out@ats.example"},
    ],
)
def test_addresses_may_be_written_as_on_the_command_line(addresses, signed, keys, archive):
    dispatch(signed, keys, archive, addresses=addresses)
    file = document(signed, code="frsrm038", recipient="CFR")
    message = message_from_bytes((archive.parent / "outbox" / f"{file.name}.eml").read_bytes())
    assert (message["From"], message["To"]) == ("out@ats.example", "in@cfr.example")


def test_an_address_without_its_party_is_refused(signed, keys, archive):
    with pytest.raises(OremError, match="CODE=EMAIL"):
        dispatch(signed, keys, archive, addresses="in@cfr.example")
    status, _, err = orem(
        "dispatch", signed, "--keys", keys, "--archive", archive, "--address", "x"
    )
    assert (status, "CODE=EMAIL" in err) == (2, True)
    assert not archive.exists()
