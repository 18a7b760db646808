import re
from datetime import date
from decimal import Decimal

import pytest

from orem.app import InputError, blank, check, render, run, sample
from orem.app.runs.issuing import settled
from orem.calc.creditors import Debt, Ground, Inquiry, creditor_claims
from orem.calc.period import Period
from orem.checks.matching.wording import key
from orem.forms.orders import orders_for
from orem.generators.packages import unpack
from orem.kinds.month.library import load_library
from support import document, documents, orem, snapshot, source_file
from support.tables import Folder
from support.transcripts import docx_lines

SOURCES = {
    "x3": "supplier-change-2019",
    "5g": "supplier-change-2019",
    "8.1a": "far-east-2016",
    "129.1": "capacity-2017",
}
SOURCES |= {form: "lost-revenue-2011" for form in load_library().forms if form.startswith("lr-")}


@pytest.fixture
def applications(tmp_path):
    sample(tmp_path / "in", kind="applications")
    return Folder(tmp_path / "in")


@pytest.mark.parametrize("form", SOURCES)
def test_the_wording_is_as_printed(form):
    text = source_file(f"regulations/{SOURCES[form]}.txt").read_text("utf-8")
    printed = "".join(map(key, re.sub(r"\[(lost|bookmark[^\]]*)\]", "", text).split("\n")))
    for edition in load_library().form(form).editions:
        layout = edition.variants[0].layout
        texts = [each.template for each in layout.texts]
        for table in layout.tables:
            texts += [column.group or column.caption for column in table.columns]
            texts += [cell.text for line in table.total for cell in line]
        pieces = [piece for each in texts for piece in re.split(r"\{\w+\}", each)]
        assert [piece for piece in pieces if key(piece) not in printed] == []


def test_applications_are_word_and_pdf(applications, out, tmp_path):
    applications.set("form_5g", 2, replaced="{{ 7*7 }} & <b>")
    run(applications, out)
    for form in ("x3", "5g", "8.1a", "129.1", "8.1a-notice", "deferral-intent", "termination"):
        (entry,) = documents(out, form=form)
        assert (entry["format"], [copy["format"] for copy in entry["copies"]]) == ("docx", ["pdf"])
    assert (
        b"{{ 7*7 }} &amp; &lt;b&gt;"
        in unpack(document(out, form="5g").read_bytes())["word/document.xml"]
    )
    assert [(e["variant"], e["format"]) for e in documents(out, form="108")] == [
        ("registry", "xls"),
        ("letter", "docx"),
    ]
    assert not any(file.findings.items for file in check(out).files)
    render(out, tmp_path / "again")
    assert snapshot(tmp_path / "again") == snapshot(out)


@pytest.mark.parametrize(
    ("form", "day", "edition"),
    [
        *((form, day, edition) for form in ("x3", "5g") for day, edition in (
            ("2019-07-23", None), ("2019-07-24", date(2019, 7, 24)),
            ("2021-12-31", date(2019, 7, 24)), ("2022-01-01", None),
        )),
        ("8.1a", "2016-11-21", None), ("8.1a", "2016-11-22", date(2016, 11, 22)),
    ],
)  # fmt: skip
def test_its_date_picks_the_edition(applications, form, day, edition):
    table = "form_" + form.replace(".", "_")
    applications.write(table, [row | {"date": day} for row in applications.read(table)])
    orders = orders_for(settled(applications.path), load_library())
    assert [order.layout.edition for order in orders if order.layout.form == form] == [edition]


def test_what_is_missing_or_doubtful_is_named(applications):
    applications.set("form_x3", 3, position="Директор")
    applications.set("form_5g", 2, signer="")
    applications.set("form_129_1", 2, date="2017-11-30")
    applications.add(
        "form_129_1", **applications.read("form_129_1")[0] | {"gtp": "G2", "tax_rate": "0.17"}
    )
    applications.set("participants", 2, full_name="")
    with pytest.raises(InputError) as stop:
        settled(applications.path)
    assert {fault.place.column for fault in stop.value.faults} == {
        "position",
        "signer",
        "date",
        "tax_rate",
        "full_name",
    }


def test_notices_go_to_each_party_by_their_terms(applications):
    applications.write(
        "form_deferral",
        [row | {"received_on": "2019-08-22"} for row in applications.read("form_deferral")],
    )
    orders = list(orders_for(settled(applications.path), load_library()))

    def routes(form):
        found = [order for order in orders if order.layout.form == form]
        return sorted((o.envelope.sender, o.envelope.due, len(o.rows.indexes)) for o in found)

    # Three working days from Friday the 23rd, and five from Thursday the 22nd.
    assert routes("8.1a-notice") == [("ATS", date(2019, 8, 28), 2)]
    assert routes("deferral") == [("CFR", date(2019, 8, 29), rows) for rows in (1, 1, 2)]
    assert routes("termination") == [("ATS", None, 1)]


def test_a_deferral_names_what_is_deferred(applications, out):
    applications.set("form_deferral_intent", 2, deferred="quarter")
    run(applications, out, jobs=1)
    text = " ".join(docx_lines(document(out, form="deferral-intent").read_bytes()))
    assert "по поставке 25 процентов договорного объема" in text


def test_the_rows_of_a_notice_agree_on_its_dates(applications):
    applications.set("form_8_1a_notice", 3, effective_on="2019-10-01")
    applications.set("form_deferral", 4, new_start="2021-01-01")
    applications.set("form_deferral_intent", 2, deferred="half")
    with pytest.raises(InputError) as stop:
        settled(applications.path)
    columns = {fault.place.column for fault in stop.value.faults}
    assert columns == {"effective_on", "new_start", "deferred"}


def test_dates_of_a_notice_that_contradict_each_other_are_refused(applications):
    start = applications.read("form_deferral_intent")[0]["start"]
    applications.set("form_deferral_intent", 2, new_start=start)
    applications.set("form_termination", 2, ended_on="2015-01-01")
    late = [row | {"received_on": "2019-09-25"} for row in applications.read("form_deferral")]
    applications.write("form_deferral", late)
    with pytest.raises(InputError) as stop:
        settled(applications.path)
    assert {fault.place.column for fault in stop.value.faults} == {"new_start", "ended_on", "date"}
    assert "must be on or after received_on, which is 2019-09-25" in str(stop.value)


def test_any_form_can_be_had_blank(tmp_path):
    for name, form in load_library().forms.items():
        period = Period.of(form.editions[-1].since or date(2018, 7, 1))
        files = blank(name, tmp_path / name, period=period, formats=["xls", "docx"])
        body = unpack(files[-1].read_bytes())["word/document.xml"].decode()
        assert (files[0].read_bytes()[:2], "None" in body, "{" in body) == (
            b"\xd0\xcf",
            False,
            False,
        )
    assert orem("forms", "--blank", "Х3", "--out", tmp_path).out.endswith("x3_oldest.docx\n")


@pytest.mark.parametrize(
    ("ground", "claims"),
    [
        (Ground.AGREEMENT, [(None, 1 + 2)]),
        (Ground.GRID_COMPANY, [(None, 1 + 2 + 4 + 8), (date(2019, 12, 1), 8)]),
    ],
)
def test_which_debts_are_in_the_creditors_registry(ground, claims):
    day, july = date(2019, 8, 21), Period(2019, 7)
    due = Debt("D", "C", "1", july, day, Decimal(1))
    changes = [
        {}, {"paid_on": date(2019, 8, 22)}, {"due": date(2019, 8, 22)},
        {"due": date(2019, 12, 1), "rescheduled": True},
        {"late_fee": True}, {"period": Period(2019, 8)}, {"paid_on": day}, {"participant": "E"},
    ]  # fmt: skip
    debts = [due._replace(amount=Decimal(2**n), **change) for n, change in enumerate(changes)]
    assert [row[-2:] for row in creditor_claims(Inquiry("D", day, ground, july), debts)] == claims


def test_two_spellings_of_a_creditor_are_a_warning(applications, out):
    debts = applications.read("debts")
    applications.write("debts", [*debts, debts[0] | {"creditor": debts[0]["creditor"].lower()}])
    assert "counts as another creditor than" in orem("run", applications, "--out", out).err
