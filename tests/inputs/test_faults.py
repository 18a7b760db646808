import pytest

from support import documents, orem

FAULTS = [
    ("generation", 2, {"participant": "BEREGEN"}, "participant: unknown participant BEREGEN (did you mean BEREGGEN?)"),
    ("generation", 3, {"gtp": "GBEREG01"}, "gtp: duplicate of row 2"),
    ("generation", 3, {"limit": "-1"}, "limit: -1 is negative"),
    ("generation", 3, {"limit": "много"}, "limit: 'много' is not a number"),
    ("generation", 3, {"limit": "NaN"}, "limit: 'NaN' is not a number"),
    ("generation", 3, {"limit": "1e30"}, "limit: 1000000000000000000000000000000 is not below"),
    ("generation", 3, {"limit": "1.0005"}, "limit: 1.0005 has more than 3 decimal places"),
    ("generation", 3, {"selected": ""}, "selected: is empty"),
    ("generation", 3, {"delivered": ""}, "delivered: is empty, but finals need it"),
    ("generation", 3, {"kind": "old"}, "kind: 'old' is not one of: existing, new, ngo"),
    ("generation", 3, {"zone": "2"}, "zone: zone 2 is not in the zones table"),
    ("consumption", 3, {"gtp": "PLESSB01"}, "gtp: duplicate"),
    ("consumption", 3, {"gtp": "GBEREG01"}, "gtp: duplicate"),
    ("consumption", 8, {"gtp": "Тверская область"}, "gtp: duplicate"),
    ("contracts", 3, {"number": "KOMF-1-00001"}, "number: duplicate of row 2"),
    ("contracts", 3, {"buyer": "FSKEES00"}, "buyer: duplicate of row 2"),
    ("contracts", 3, {"buyer": "BEREGGEN"}, "buyer: is the seller too"),
    ("contracts", 3, {"date": "31.02.2016"}, "date: '31.02.2016' is not a day"),
    ("contracts", 3, {"gtp": "GNOVOS01"}, "gtp: GNOVOS01 belongs to NOVOSTAN"),
    ("participants", 3, {"bankrupt": "maybe"}, "bankrupt: 'maybe' is not one of: yes, no"),
    ("participants", 3, {"code": "../../x"}, "code: '../../x' is not a code"),
    ("participants", 3, {"code": "CFR"}, "code: 'CFR' is reserved"),
    ("participants", 3, {"inn": "9900000018"}, "inn: '9900000018' is not an ИНН"),
    ("settings", 2, {"value": "2018-13"}, "value: period: there is no month 13"),
    ("settings", 2, {"value": "soon"}, "value: period: 'soon' is not a period"),
    ("settings", 3, {"key": "fine_rat"}, "key: 'fine_rat' is not a setting; did you mean fine_rate?"),
    ("zones", 2, {"seasonal": "0"}, "seasonal: cannot be zero"),
]  # fmt: skip


@pytest.mark.parametrize(("table", "row", "cells", "message"), FAULTS)
def test_a_fault_is_named_with_its_place(month, out, table, row, cells, message):
    month.set(table, row, **cells)
    status, _, err = orem("run", month, "--out", out)
    assert status == 2
    assert f"{table}.csv, row {row}, column {message}" in err
    assert not out.exists()


def test_all_faults_come_at_once_and_none_twice(month, out):
    month.set_period("07/18/2018")
    month.set("generation", 2, selected="-5")
    month.set("consumption", 3, participant="NOBODY00")
    month.add("participants", code="MALYSBYT", name="Again")
    month.remove("contracts", 5)
    err = orem("run", month, "--out", out).err
    assert "between seller BEREGGEN and buyer RUDAPROM in zone 1" in err
    assert "5 faults" in err


def test_every_missing_contract_is_named(month, out):
    month.remove("contracts", 14)
    month.remove("contracts", 6)
    status, _, err = orem("run", month, "--out", out)
    assert status == 2
    assert "seller BEREGGEN and buyer STEPNTEC" in err
    assert "seller NOVOSTAN (point GNOVOS01) and buyer LESSBYT0" in err


@pytest.mark.parametrize("caption", ["regulatd", "own needs2", "rеgulated", "РД, кВт"])
def test_a_misspelt_optional_column_is_a_fault(month, out, caption):
    month.replace("generation", "own_needs" if "own" in caption else "regulated", f'"{caption}"')
    status, _, err = orem("run", month, "--out", out)
    assert (status, "did you mean" in err) == (2, True)


def test_a_column_of_notes_is_only_a_warning(month, out):
    month.set("generation", 2, notes="checked")
    status, _, err = orem("run", month, "--out", out)
    assert status == 0
    assert "warning" in err
    assert "column notes" in err


def test_a_missing_table_and_a_missing_column(month, out):
    (month.path / "zones.csv").unlink()
    month.drop("consumption", "advance_peak")
    err = orem("run", month, "--out", out).err
    assert "has no table zones" in err
    assert "column advance_peak: is missing" in err
    assert "2 faults" in err


def test_a_new_plant_cannot_trade_before_december_2017(month, out):
    month.set_period("2017-11")
    assert "generation.csv, row 7, column kind: ngo points" in orem("run", month, "--out", out).err
    month.set_period("2017-12")
    assert orem("run", month, "--out", out).status == 0


def test_an_unknown_year_is_a_warning_until_its_days_are_listed(month, out):
    month.set_period("2031-07")
    assert "the calendar of 2031 is not known" in orem("run", month, "--out", out).err
    month.write("days_off", [{"date": "14.07.2031"}, {"date": "15.07.2031"}])
    outcome = orem("run", month, "--out", out)
    assert (outcome.err, "paid on 2031-07-16" in outcome.out) == ("", True)
    assert documents(out, form="57")


def test_the_folder_above_the_input_is_pointed_to_it(month, out):
    assert (
        f"holds nothing to settle; name {month}\n"
        in orem("run", month.path.parent, "--out", out).err
    )
