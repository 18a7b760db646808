"""Forms that are issued on request, with a user's own among them."""

import re
import shutil

import pytest

from orem.app import demo_keys, sign
from support import documents
from support.pki import need_gost

DECLARATION = """
form = "{form}"

[[editions]]
name = "Own notice"
russian = "{russian}"
clause = "Внутренний регламент"
on_request = true
stage = "{stage}"
source = "{source}"
to = "buyer"
sender = "CFR"
format = "xls"
body = [{{ title = "{russian}" }}, {{ table = "rows" }}]
tables.rows.columns = [{{ field = "contract", caption = "Номер договора" }}]
"""
UNCHANGED = "Ни одна сумма и ни один документ"


@pytest.fixture
def forms(home, visitor):
    folder = home / "forms"
    folder.mkdir()
    for form, russian, stage, source in [
        ("early", "Справка об авансах", "advance", "advances"),
        ("late", "Справка о доплатах", "final", "settlements"),
    ]:
        text = DECLARATION.format(form=form, russian=russian, stage=stage, source=source)
        (folder / f"{form}.toml").write_text(text, "utf-8")
    yield folder
    shutil.rmtree(folder)
    shutil.rmtree(home / "out", ignore_errors=True)


def ticks_on(page):
    return dict(re.findall(r'name="also" value="([^"]*)"[^>]*> ([^<]*)', page))


def test_every_form_on_request_has_a_tick_for_as_long_as_it_is_declared(visitor, forms):
    ticks = ticks_on(visitor.page("/settle")[1])
    ours = ["upd", "advance-invoice", "act", "lr-2", "lr-3", "pdf", "xlsx", "docx"]
    assert sorted(ticks) == sorted([*ours, "early", "late"])
    assert (ticks["act"], ticks["late"]) == ("Акты сверки", "Справка о доплатах")
    (forms / "late.toml").unlink()
    assert sorted(ticks_on(visitor.page("/settle")[1])) == sorted([*ours, "early"])


def test_a_faulty_declaration_is_named_above_the_form_for_another_try(visitor, forms, tables):
    (forms / "late.toml").write_text("form = ", "utf-8")
    assert visitor.ask("/settle").status == 200
    _, text = visitor.do("/settle", tables, stage="both")
    assert "late.toml" in text
    assert "upd" in ticks_on(text)


@pytest.mark.slow
def test_a_forgotten_tick_withdraws_no_own_form(visitor, home, forms, tables):
    visitor.do("/settle", tables, stage="advance", also=["early"])
    assert UNCHANGED in visitor.do("/settle", tables, stage="advance")[1]
    visitor.do("/settle", tables, stage="final", also=["late"])
    assert {"early", "late"} <= {entry["form"] for entry in documents(home / "out" / "2018-07")}
    for stage in ("final", "both"):
        assert UNCHANGED in visitor.do("/settle", tables, stage=stage)[1]


@pytest.mark.slow
def test_a_form_that_has_lost_its_rows_is_withdrawn_unless_it_is_ticked(
    visitor, home, forms, tables
):
    out, late = home / "out" / "2018-07", forms / "late.toml"
    visitor.do("/settle", tables, stage="both", also=["late"])
    of_nobody = late.read_text("utf-8").replace("to = ", 'where = { buyer = "NOBODY" }\nto = ')
    late.write_text(of_nobody, "utf-8")
    assert "/accept" not in visitor.do("/settle", tables, stage="both", also=["late"])[1]
    assert documents(out, form="late")
    _, text = visitor.do("/settle", tables, stage="both")
    visitor.do(re.search(r'action="([^"]*/accept)"', text)[1])
    assert not documents(out, form="late")


@pytest.mark.slow
def test_an_own_form_of_a_signed_advance_does_not_stop_the_finals(visitor, home, forms, tables):
    need_gost()
    out = home / "out" / "2018-07"
    visitor.do("/settle", tables, stage="advance", also=["early"])
    demo_keys(home / "keys", out, own_forms=forms)
    sign(out, home / "keys", own_forms=forms)
    early = documents(out, form="early")
    _, text = visitor.do("/settle", tables, stage="both")
    visitor.do(re.search(r'action="([^"]*/accept)"', text)[1])
    assert documents(out, stage="final")
    assert documents(out, form="early") == early != []
