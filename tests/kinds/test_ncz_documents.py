"""The reports and registries of the non-price zones. The figures are the example month's."""

import json
import shutil

import pytest

from orem.app import run
from support import NCZ_MONTH, documents, orem
from support.copies import copy_of
from support.reading import grid
from support.tables import Folder

FORMS = {
    "obligations", "obligations-final", "no-advance",
    "38.12", "38.12a", "38.13", "38.13a", "38.14", "38.15",
}  # fmt: skip


def energy(number, participant, side, first="", second="", volume="", cost=""):
    return {
        "zone": "komi", "number": number, "date": "2016-12-20", "participant": participant,
        "side": side, "first_advance": first, "second_advance": second, "volume": volume,
        "cost": cost,
    }  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("ncz")
    source = Folder(shutil.copytree(NCZ_MONTH / "input", root / "input"))
    source.set("participants", 5, no_advance="yes")  # BUMKOMBI
    source.add("participants", code="OUTSIDER", name="АО «Посторонний»", no_advance="yes")
    source.write(
        "energy_contracts",
        [
            energy("E-1", "PARMASBT", "buy", "700.01", "300.02", "900", "1100.50"),
            energy("E-2", "SELOSBYT", "buy", "50", "0", "0", "0"),
            energy("E-3", "PECHORGE", "sell", "750.01", "300.02", "800", "1000.25"),
            energy("E-4", "BUMKOMBI", "sell", "", "", "100", "100.25"),
        ],
    )
    run(source, root / "out")
    return root / "out"


def file_of(folder, form, part="", **wanted):
    (entry,) = (e for e in documents(folder, form=form, **wanted) if part in e["path"])
    return folder / entry["path"]


def listed(file):
    """Each numbered row of the tables, from the participant's code on."""
    rows = [[cell for cell in row if cell not in ("", None)] for row in grid(file)]
    return [row[2:] for row in rows if row and not isinstance(row[0], str)]


def figures(file, contract, count):
    (row,) = (row for row in listed(file) if contract in row)
    return row[-count:]


def test_both_parties_are_told_each_advance(folder):
    # Half of 300 million, with 22%. 14 February 2026 is a Saturday, and so is the 28th.
    for party in ("AMURGIDR", "VOSTOKEZ"):
        variant = "seller" if party == "AMURGIDR" else "buyer"
        for day in ("2026-02-16", "2026-03-02"):
            file = file_of(folder, "obligations", day, recipient=party, variant=variant)
            assert figures(file, "NCZ-007", 3) == [150_000_000, 33_000_000, 183_000_000]


def test_a_top_up_and_a_refund_stand_in_their_own_columns(folder):
    file = file_of(folder, "obligations-final", "2026-03-23", recipient="VOSTOKEZ", variant="buyer")
    assert figures(file, "NCZ-007", 8) == [
        310_000_000, 68_200_000, 378_200_000, 366_000_000, 66_000_000, 12_200_000, 0, 2_200_000,
    ]  # fmt: skip
    # 240 000 000.50 was delivered against 250 million.
    assert figures(file, "NCZ-008", 3) == [0, 12_199_999.39, -2_199_999.89]


def test_there_is_no_report_before_november_2018(ncz, out):
    ncz.set_period("2018-10")
    run(ncz, out)
    forms = {entry["form"] for entry in documents(out)}
    assert forms & FORMS == {"38.12", "38.13", "38.14", "38.15"}


def test_issued_advances_stay_though_the_input_and_the_seller_change(ncz, out, tmp_path):
    ncz.write("energy_contracts", [energy("E-1", "PARMASBT", "buy", "7", "3", "9", "11")])
    run(ncz, out, stage="advance")
    issued = {e["path"]: e["sha256"] for e in documents(out)}
    ncz.replace("positions", "AMURGIDR,sell,300000000.00", "AMURGIDR,sell,1.00")
    ncz.set("participants", 7, bankrupt="yes")
    ncz.write("energy_contracts", [energy("E-2", "PARMASBT", "buy", "1", "1", "9", "11")])
    run(ncz, out, stage="final")
    file = file_of(out, "obligations-final", recipient="AMURGIDR")
    # No VAT on the final, and that of the advances goes back.
    assert figures(file, "NCZ-007", 6) == [
        310_000_000, 366_000_000, 66_000_000, 0, 56_000_000, -66_000_000,
    ]  # fmt: skip
    assert orem("check", out).status == 0
    assert orem("render", out, "--out", tmp_path / "again", "--stage", "advance").status == 0
    for each in (out, tmp_path / "again"):
        assert {e["path"]: e["sha256"] for e in documents(each, stage="advance")} == issued


def test_the_registries_give_back_the_positions(folder):
    assert listed(file_of(folder, "38.14", "far_east")) == [
        ["PORTSBYT", 50_000_000], ["VOSTOKEZ", 500_000_000],
        ["AMURGIDR", 300_000_000], ["OKEANTEC", 250_000_000],
    ]  # fmt: skip
    assert listed(file_of(folder, "38.12"))[0] == ["VOSTOKEZ", 480_000_000]
    assert listed(file_of(folder, "38.13"))[0] == ["VOSTOKEZ", 1_200_000_001, 482_734_567.89]
    assert listed(file_of(folder, "38.15", "far_east")) == [
        ["PORTSBYT", 200.25, 53_000_000.25], ["VOSTOKEZ", 1900.25, 497_000_000.25],
        ["AMURGIDR", 1500, 310_000_000], ["OKEANTEC", 600.5, 240_000_000.5],
    ]  # fmt: skip
    assert ["SELOSBYT", 0.001, 309] in listed(file_of(folder, "38.15", "komi"))


def test_advances_are_netted_finals_are_not_and_zeros_are_left_out(ncz, out):
    own = {"zone": "komi", "product": "capacity", "participant": "TAIGATEC", "side": "buy"}
    ncz.add("positions", **own, advance_cost="600.00", volume="0.001", cost="309.00")
    ncz.set("positions", 6, advance_cost="0", volume="0", cost="0")  # SELOSBYT
    ncz.write("schedules", [{"contract": "NCZ-004", "first": "0.1", "second": "0.1"}])
    ncz.add("contracts", **ncz.read("contracts")[0] | {"number": "NCZ-012", "buyer": "TAIGATEC"})
    run(ncz, out)
    assert listed(file_of(out, "38.14", "komi")) == [
        ["BUMKOMBI", 100_000_000], ["PARMASBT", 199_999_400],
        ["PECHORGE", 200_000_000], ["TAIGATEC", 99_999_400],
    ]  # fmt: skip
    assert listed(file_of(out, "38.15", "komi"))[2:] == [
        ["TAIGATEC", 0.001, 309],
        ["PECHORGE", 700, 210_000_000.01], ["TAIGATEC", 300.002, 99_000_000],
    ]  # fmt: skip


def test_contracts_for_energy_are_listed_without_zeros(folder):
    def costs(form, part=""):
        return {row[1]: row[-1] for row in listed(file_of(folder, form, part))}

    assert costs("38.12a", "2026-02-16") == {"E-1": 700.01, "E-2": 50, "E-3": 750.01}
    assert costs("38.12a", "2026-03-02") == {"E-1": 300.02, "E-3": 300.02}
    assert costs("38.13a") == {"E-1": 1100.5, "E-3": 1000.25, "E-4": 100.25}


def test_only_those_of_the_non_price_zones_are_listed_as_getting_no_advance(folder):
    assert listed(file_of(folder, "no-advance", recipient="ATS")) == [["BUMKOMBI"]]


@pytest.mark.parametrize(
    ("cells", "status", "message"),
    [
        ({"participant": "NOBODY"}, 2, "NOBODY"),
        ({"cost": ""}, 2, "needs a volume and a cost, or neither"),
        ({"date": "2026-03-01"}, 2, "is after the period"),
        ({"volume": "", "cost": ""}, 0, "registry 38.13а omits E-1"),
    ],
)
def test_a_doubtful_contract_for_energy_is_named(ncz, out, cells, status, message):
    ncz.write("energy_contracts", [energy("E-1", "PARMASBT", "buy", "7", "3", "9", "11") | cells])
    outcome = orem("run", ncz, "--out", out)
    assert (outcome.status, message in outcome.err) == (status, True)


def test_results_give_them_without_the_kept_input_or_the_top_ups(folder, tmp_path, out):
    dropped = shutil.ignore_patterns("input_*", "settlements.csv")
    results = shutil.copytree(folder / "results", tmp_path / "results", ignore=dropped)
    assert orem("render", results, "--out", out).status == 0
    assert {e["form"] for e in documents(out)} >= FORMS
    assert [e["sha256"] for e in documents(out)] == [e["sha256"] for e in documents(folder)]


def test_the_folder_passes_its_check(folder):
    assert orem("check", folder).status == 0


@pytest.mark.parametrize("form", sorted(FORMS - {"no-advance"}))
def test_a_changed_kopeck_is_found(folder, tmp_path, form):
    file = folder / documents(folder, form=form)[0]["path"]
    row, cells = next((i, r) for i, r in enumerate(grid(file)) if r[0] == 1)
    column = max(i for i, cell in enumerate(cells) if cell not in ("", None))
    copy = copy_of(file.read_bytes(), "xls")
    copy.put(row, column, round(cells[column] + 0.01, 2))
    (tmp_path / file.name).write_bytes(copy.saved())
    assert orem("check", tmp_path / file.name).status == 1


@pytest.mark.parametrize("form", ["obligations", "obligations-final"])
def test_a_report_is_held_to_the_other_documents(folder, ncz, out, form):
    ncz.replace("positions", "300000000.00,1500.000,310", "301000000.00,1500.000,311")
    ncz.replace("positions", "500000000.00,1900.250,497", "501000000.00,1900.250,498")
    run(ncz, out)
    altered = out / documents(out, form=form, recipient="AMURGIDR")[0]["path"]
    others = documents(folder, form=form if form == "obligations" else "29b", recipient="VOSTOKEZ")
    outcome = orem("check", altered, *(folder / entry["path"] for entry in others))
    assert (outcome.status, "total of NCZ-007" in outcome.out) == (1, True)


@pytest.mark.parametrize(("period", "copies"), [("2019-01", "02-28"), ("2019-02", "03-30")])
def test_the_calendar_has_the_registries_and_the_paper(period, copies):
    events = json.loads(orem("calendar", "--period", period, "--json").out)
    days = {event["form"]: event["date"][5:] for event in events}
    month, following = period[5:], copies[:2]
    assert days["no-advance"] == f"{month}-03"
    assert {days[form] for form in ("38.12", "38.12a", "38.14")} == {f"{month}-08"}
    assert {days[form] for form in ("38.13", "38.13a", "38.15")} == {f"{following}-14"}
    paper = [event["date"][5:] for event in events if event["what"].startswith("Non-price zones:")]
    assert paper == [f"{following}-23", f"{following}-23", copies]
