"""Who sends a form to whom and by when, and the answers and applications that depend on it."""

import shutil
from datetime import date
from decimal import Decimal

import pytest

from orem.app import InputError, check, extract, render, run
from orem.app.runs.issuing import settled
from orem.calc.period import Period
from orem.calc.workdays import Calendar
from orem.forms.filling import fill
from orem.forms.keys import DeclarationError
from orem.forms.orders import orders_for
from orem.generators import generate
from orem.kinds.month.library import load_library, with_own_forms
from support import document, documents, orem, snapshot
from support.filled import example_document, with_columns
from support.reading import grid
from support.tables import Folder, read_csv, write_csv

CODES = ("BUY1", "BUY2", "GEN1", "GEN2", "SO")
DEBT = {"participant": "BUY2", "creditor": "GEN1", "contract": "K-1", "period": "2019-04"}
DEBT |= {"due": "2019-05-21", "amount": 1000}
POINT = {"annex": 2, "act": "2019/117", "registration_number": "2.3.0417", "grounds": "запрос"}
POINT |= {"gtp_name": "Северная", "digital_code": 550100, "gtp_type": "Нагрузка", "nodes": 40100}
POINT |= {"grid": "вторая", "region": "Омская область"}
REQUEST = {"participant": "BUY1", "date": "2019-09-25", "replaced": "АО «Второй сбыт»"}
REQUEST |= {"replaced_full_name": "Акционерное общество «Второй сбыт»", "position": "Директор"}
REQUEST |= {"organisation_type": "гарантирующим поставщиком", "signer": "Фамилия И. О."}


@pytest.fixture
def month(tmp_path):
    def write(period="2019-09", **tables):
        parties = [{"code": code, "name": code, "full_name": f"АО «{code}»"} for code in CODES]
        parties = [party | {"role": ""} for party in parties]
        parties.append({"code": "FSK", "name": "ФСК", "full_name": "ПАО «ФСК ЕЭС»", "role": "fsk"})
        tables |= {"participants": parties, "settings": [{"key": "period", "value": period}]}
        (tmp_path / "in").mkdir(exist_ok=True)
        for name, rows in tables.items():
            write_csv(tmp_path / "in" / f"{name}.csv", rows)
        return Folder(tmp_path / "in")

    return write


def orders(folder, form):
    return [o for o in orders_for(settled(folder.path), load_library()) if o.layout.form == form]


def faults(folder):
    with pytest.raises(InputError) as stop:
        settled(folder.path)
    return [(fault.place.row, fault.place.column) for fault in stop.value.faults]


@pytest.mark.parametrize("day", ["2016-11-21", "2016-11-22"])
def test_the_system_operator_sends_form_8_1a_for_each_participant(month, day):
    folder = month(form_8_1a=[POINT | {"participant": p, "date": day} for p in ("BUY1", "SO")])
    found = orders(folder, "8.1a")
    assert [(o.envelope.sender, o.envelope.recipient) for o in found] == [("SO.EES", "ATS")] * 2
    assert [list(order.rows.column("participant")) for order in found] == [["BUY1"], ["SO"]]


def test_no_participant_can_have_the_system_operators_code(month):
    folder = month(form_5g=[REQUEST | {"gtp": "P1"}])
    folder.set("participants", 6, code="SO.EES")
    assert faults(folder) == [(6, "code")]


def inquiry(day, ground="grid_company", **more):
    return {"participant": "BUY2", "date": day, "ground": ground, "last_period": "2019-04"} | more


@pytest.mark.parametrize(("day", "variant"), [("2019-07-23", "no_debt"), ("2019-07-24", "letter")])
def test_a_letter_stands_for_no_debt_only_once_it_is_allowed(month, out, day, variant):
    run(month(inquiries=[inquiry(day)], debts=[DEBT | {"paid_on": "2019-05-21"}]), out)
    assert [entry["variant"] for entry in documents(out, form="108")] == [variant]
    files = [file for file in check(out).files if file.candidate]
    assert [(f.candidate.layout.variant, f.findings.items) for f in files] == [(variant, [])]
    if variant == "no_debt":
        rows = [[cell for cell in row if cell != ""] for row in grid(document(out, form="108"))]
        assert (rows[0], rows[-1]) == (["Приложение 108"], ["ВСЕГО", 0])


@pytest.mark.parametrize("paid_on", ["", "2019-05-21"])
@pytest.mark.parametrize(
    ("ground", "start", "answered", "due"),
    [
        ("agreement", "2019-09-02", "2019-09-13", date(2019, 9, 16)),
        ("agreement", "2019-09-07", "2019-09-13", date(2019, 9, 20)),  # From a Saturday.
        ("agreement", "2019-12-25", "2019-12-27", date(2020, 1, 16)),  # Over the New Year.
        ("grid_company", "2019-09-01", "2019-09-13", date(2019, 9, 25)),
        ("grid_company", "2019-06-05", "2019-06-24", date(2019, 6, 29)),  # A Saturday.
        ("agreement", "", "2019-09-13", None),
    ],
)
def test_when_the_creditors_registry_is_due(month, ground, start, answered, due, paid_on):
    asked = inquiry(answered, ground, counted_from=start)
    folder = month(inquiries=[asked], debts=[DEBT | {"paid_on": paid_on}])
    assert [order.envelope.due for order in orders(folder, "108")] == [due]


def test_a_term_cannot_begin_after_the_answer(month):
    folder = month(inquiries=[inquiry("2019-09-13", counted_from="2019-09-14")], debts=[DEBT])
    assert faults(folder) == [(2, "counted_from")]


def test_results_keep_the_deadline(month, out, tmp_path):
    run(month(inquiries=[inquiry("2019-09-13", counted_from="2019-09-02")], debts=[DEBT]), out)
    render(out, tmp_path / "again")
    assert [entry["due"] for entry in documents(out)] == ["2019-09-26"]
    assert snapshot(tmp_path / "again") == snapshot(out)


def test_working_days_follow_the_users_calendar():
    calendar = Calendar({date(2019, 9, 7): True})
    assert calendar.working_days_after(date(2019, 9, 2), 5) == date(2019, 9, 7)


def plant(gtp, seller, zone, price=""):
    row = {"gtp": gtp, "participant": seller, "zone": zone, "kind": "existing", "price": price}
    return row | {"selected": 100, "limit": 100, "delivered": 100}


def point(gtp, buyer, zone, peak):
    return {"gtp": gtp, "participant": buyer, "zone": zone, "advance_peak": peak, "peak": peak}


def contract(zone, seller, buyer, product="capacity", day="2015-12-21"):
    row = {"number": f"{product}-{seller}-{buyer}", "date": day, "zone": zone}
    return row | {"seller": seller, "buyer": buyer, "product": product}


def zone(number):
    return {"zone": number, "price": 100_000, "index": 1, "seasonal": 1}


@pytest.mark.parametrize(
    ("period", "signed", "due"),
    [
        ("2018-07", ("2018-07-02", "2018-07-02"), 9),
        ("2018-07", ("2018-07-02", "2018-07-10"), 17),
        ("2018-07", ("2018-01-10", "2018-07-02"), 9),
        ("2018-07", ("2018-07-20", "2018-07-20"), 25),
        ("2018-07", ("2018-06-29", "2018-06-29"), 25),
        ("2018-06", ("2018-06-06", "2018-06-06"), 14),  # The 9th is worked, the 11th and 12th not.
    ],
)
def test_when_the_registry_of_flow_contracts_is_due(month, period, signed, due):
    buyers = ("BUY1", "SO")
    folder = month(
        period,
        zones=[zone(1), zone(2)],
        flow=[{"from_zone": 2, "volume": 20}],
        generation=[plant("G1", "GEN1", 1), plant("G2", "GEN2", 2)],
        consumption=[
            point("P1", "BUY1", 1, 75),
            point("P3", "SO", 1, 75),
            point("P2", "BUY2", 2, 150),
        ],
        contracts=[
            *(contract(1, "GEN1", buyer) for buyer in buyers),
            contract(2, "GEN2", "BUY2"),
            *(contract(2, "GEN2", b, "flow", day) for b, day in zip(buyers, signed, strict=True)),
        ],
    )
    assert [order.envelope.due for order in orders(folder, "92.2")] == [
        Period.parse(period).day(due)
    ]
    assert {order.envelope.due.day for order in orders(folder, "92")} == {5}


def test_the_calendar_says_that_it_may_be_sooner():
    assert "5 working days after the contract date" in orem("calendar", "--period", "2018-07").out


@pytest.mark.parametrize(
    "term",
    [
        "{ days = 5 }",
        '{ after = "date" }',
        '{ after = "date", days = 5, working_days = 5 }',
        '{ after = "date", working_days = 1000000 }',
    ],
)
def test_a_doubtful_term_is_refused(tmp_path, term):
    edition = f'form = "108"\n[[editions]]\nfrom = 2020-01-01\nterms = [{term}]\n'
    (tmp_path / "108.toml").write_text(edition)
    with pytest.raises(DeclarationError, match="a term has `after`"):
        with_own_forms(tmp_path)


@pytest.mark.parametrize("period", ["2017-11", "2018-07"])
@pytest.mark.parametrize(
    ("price", "figures"),
    [(80_000, [-200_000, 200_000, 0, 800_000]), (130_000, [300_000, 0, 300_000, 1_300_000])],
)
def test_form_76_has_a_decrease_under_plus(month, out, tmp_path, period, price, figures):
    """ФСК buys 10 of 100 MW at 100,000, and has a tenth of the gap to the seller's price."""
    folder = month(
        period,
        zones=[zone(1)],
        generation=[plant("G1", "GEN1", 1, price)],
        consumption=[point("P1", "BUY1", 1, 90), point("Тверская область", "FSK", 1, 10)],
        contracts=[contract(1, "GEN1", "BUY1"), contract(1, "GEN1", "FSK")],
    )
    run(folder, out)
    file = document(out, form="76")
    assert [row[3:7] for row in grid(file)[-2:]] == [figures, figures]
    assert check(out).conforms
    extract(shutil.copy(file, tmp_path), out=tmp_path / "rows.csv")
    (row,) = read_csv(tmp_path / "rows.csv")
    assert [Decimal(row[name]) for name in ("imbalance", "excess", "deficit", "cost")] == figures


def form_76(file, change, plus, minus):
    """Writes the form with these figures in each row."""
    filled = example_document("frsrm031")
    figures = {"preliminary_cost": 1000, "cost": 1000 + change, "imbalance": change}
    figures |= {"excess": plus, "deficit": minus}
    columns = {name: [Decimal(n)] * filled.row_count("rows") for name, n in figures.items()}
    file.write_bytes(generate(with_columns(filled, **columns), "xls"))
    return file


@pytest.mark.parametrize("figures", [(300, 300, 0), (-200, 0, -200)])
def test_form_76_of_the_first_release_is_read_as_it_was_meant(tmp_path, figures):
    file = form_76(tmp_path / "76.xls", *figures)
    assert check(file).conforms
    extract(file, out=tmp_path / "rows.csv")
    row = read_csv(tmp_path / "rows.csv")[0]
    assert tuple(Decimal(row[name]) for name in ("imbalance", "increase", "decrease")) == figures


@pytest.mark.parametrize("figures", [(300, 0, 301), (300, 301, 0), (-200, 0, 200)])
def test_form_76_is_held_to_its_parts(tmp_path, figures):
    assert not check(form_76(tmp_path / "76.xls", *figures)).conforms


def sales(*zones):
    sale = {"contract_date": "2019-01-09", "seller": "GEN1", "buyer": "BUY1", "station": "S1"}
    sale |= {"station_name": "ТЭЦ", "volume": 1000, "price": 2}
    return [
        sale | {"zone": name, "zone_number": number, "contract": f"DD-{index}"}
        for index, (name, number) in enumerate(zones)
    ]


def test_a_zones_number_may_be_left_out(month):
    given = sales(
        ("arkhangelsk", ""), ("far_east", ""), ("kaliningrad", 3), ("komi", ""), ("komi", 4)
    )
    found = orders(month(bilateral=given), "38.18")
    assert {o.envelope.zone: list(o.rows.column("zone_number")) for o in found} == {
        "arkhangelsk": [1],
        "far_east": [2],
        "kaliningrad": [3],
        "komi": [4, 4],
    }


@pytest.mark.parametrize(
    "wrong",
    [
        ("komi", 2),
        ("komi", 7),
        ("far_east", 1),
        ("arkhangelsk", 4),
        ("kaliningrad", ""),
        ("kaliningrad", 4),
        ("kaliningrad", 5),
    ],
)
def test_a_wrong_number_of_a_zone_is_named(month, wrong):
    assert faults(month(bilateral=sales(("kaliningrad", 3), wrong))) == [(3, "zone_number")]


def named_points(folder):
    market = settled(folder.path).market
    return [fill(order, market).fields["gtp"] for order in orders(folder, "5g")]


def test_one_application_names_all_points_of_a_replaced_supplier(month, out):
    other = {"replaced": "АО «Третий»", "replaced_full_name": "Акционерное общество «Третий»"}
    rows = [REQUEST | {"gtp": "PN"}, REQUEST | other | {"gtp": "PX"}, REQUEST | {"gtp": "PS"}]
    folder = month(form_5g=rows)
    assert named_points(folder) == ["PN, PS", "PX"]
    assert not run(folder, out).results.warnings
    assert not any(file.findings.items for file in check(out).files)


def test_points_with_different_signers_stay_apart_with_a_warning(month):
    folder = month(form_5g=[REQUEST | {"gtp": "PN"}, REQUEST | {"gtp": "PS", "signer": "Другая"}])
    assert named_points(folder) == ["PN", "PS"]
    assert [(w.place.row, w.place.column) for w in settled(folder.path).warnings] == [(3, "signer")]


def test_a_point_stands_once_in_a_days_applications(month):
    folder = month(form_5g=[REQUEST | {"gtp": "PN"}, REQUEST | {"gtp": "PN", "replaced": "Иной"}])
    assert faults(folder) == [(3, "gtp")]
