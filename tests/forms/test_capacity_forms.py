import re
from datetime import date

import pytest
from lxml import etree

from support import coded, document, documents, source_file
from support.reading import grid, head_and_body, squeezed, texts
from support.tables import read_csv

# Where each form is printed in the amendments of 2017: old edition, new edition, end.
PRINTED = {
    "41": (3878, 4017, 4155), "57": (4155, 4284, 4419), "59": (4419, 4464, 4509),
    "59.1": (4509, 4560, 4611), "59.2": (4611, 4671, 4731), "59.3": (4731, 4789, 4831),
    "73": (4831, 4957, 5083), "76": (5083, 5122, 5160), "78": (5160, 5215, 5267),
    "78.1": (5267, 5288, 5313),
}  # fmt: skip
FILLED_IN = re.compile(r"\S+ 201[78] г\.|(?<=зона) \d|(?<=зона:) \d|(?<=Получатель:).*|\(для \w+\)")


@pytest.mark.parametrize("is_new", [False, True], ids=["oldest", "2017-12"])
@pytest.mark.parametrize("form", PRINTED)
def test_titles_and_captions_are_the_regulations_word_for_word(issued, issued_old, form, is_new):
    lines = source_file("regulations/capacity-2017.txt").read_text("utf-8").split("\n")
    start, end = PRINTED[form][is_new : is_new + 2]
    printed = squeezed(" ".join(lines[start - 1 : end - 1]))
    folder = issued if is_new else issued_old
    shown = set()
    for entry in documents(folder, form=form, format="xls"):
        head, _ = head_and_body(folder / entry["path"])
        label, *wording = (squeezed(FILLED_IN.sub("", text)) for text in texts(head))
        assert label == f"Приложение {form}"
        position = 0
        for text in wording:  # In the printed order, too.
            assert text in printed[position:], text
            position = printed.index(text, position) + len(text)
        assert re.search(
            rf" {' '.join(map(str, range(1, len(head[0]) + 1)))}(?! {len(head[0]) + 1}\b)", printed
        )
        shown.update(re.findall(r"[А-я]+", " ".join(wording)))
    samples = {
        "Приложение",
        "Действующая",
        "Предлагаемая",
        "редакция",
        "участник",
        "продавец",
        "покупатель",
    }
    elsewhere = {"ВСЕГО", "Итого", "ПАО", "ЕЭС", "для", "покупателя", "продавца"}
    assert set(re.findall(r"[А-я]+", printed)) - shown <= samples | elsewhere


def test_the_period_picks_the_edition(issued, issued_old):
    for folder, edition in ((issued, "2017-12-01"), (issued_old, None)):
        assert {(e["form"], e["edition"]) for e in coded(folder)} == {(f, edition) for f in PRINTED}
    old = documents(issued_old, form="78")[0]["path"]
    assert head_and_body(issued_old / old)[1][0][4] == 2017
    assert "Год поставки мощности по договору" not in texts(
        grid(document(issued, form="78", recipient="RUDAPROM"))
    )


def test_who_gets_what_and_by_when(issued):
    def codes(recipient):
        return {
            e["code"].removeprefix("frsrm"): e["due"][5:]
            for e in coded(issued, recipient=recipient)
        }

    assert codes("MALYSBYT") == {"010": "07-10", "011": "07-10", "025": "08-16"}
    assert codes("FSKEES00") == {"014": "07-10", "015": "07-10", "027": "08-16", "031": "08-16"}
    assert codes("NOVOSTAN") == dict.fromkeys(
        ["012", "013", "016", "017"], "07-10"
    ) | dict.fromkeys(["026", "028", "n_part_reestr_penalty"], "08-16")
    assert codes("RUDAPROM")["FRSRMN_PART_KOM_FINE_REPORT_GTP"] == "08-18"
    assert len(codes("CFR")) == 8
    assert len({entry["code"] for entry in coded(issued)}) == 23
    assert (
        document(issued, recipient="MALYSBYT", form="59.2").name
        == "20180701_MALYSBYT_eur_frsrm025.xls"
    )


def test_a_party_that_pays_and_receives_fines_gets_both_notices(issued):
    notices = documents(issued, form="78", recipient="BEREGGEN")
    titles = [texts(grid(issued / entry["path"]))[1] for entry in notices]
    assert [title[title.index("(") :] for title in titles] == ["(для покупателя)", "(для продавца)"]


def test_a_document_holds_only_its_recipients_contracts_in_its_zone(issued_old):
    contracts = {row["number"]: row for row in read_csv(issued_old / "results" / "contracts.csv")}
    seen = set()
    for entry in documents(issued_old, format="xls"):
        for number in set(texts(grid(issued_old / entry["path"]))) & contracts.keys():
            contract = contracts[number]
            assert contract["zone"] == entry["zone"]
            assert entry["recipient"] in ("CFR", contract[entry["variant"] or "seller"])
            seen.add((entry["zone"], entry["path"].split("_")[2]))
    assert seen == {("1", "eur"), ("2", "sib")}


def test_a_notice_shows_the_results(issued):
    (result,) = (
        r for r in read_csv(issued / "results" / "finals.csv") if r["contract"] == "KOM-1-00021"
    )
    _, body = head_and_body(document(issued, form="59.2", recipient="RUDAPROM"))
    assert body[-1] == [
        4, "АО «Степная ТЭЦ»", "STEPNTEC", "KOM-1-00021", date(2016, 12, 20), date(2018, 8, 21),
        *(float(result[name]) for name in ("agreed_volume", "volume", "price", "cost")),
        "", float(result["cost"]),
    ]  # fmt: skip


def test_the_fines_leave_own_consumption_out(issued):
    _, registry = head_and_body(document(issued, code="frsrm039"))
    assert registry[-1] == ["ВСЕГО", "", "", "", "", "", 29.566, 2579737.33]
    _, notice = head_and_body(document(issued, form="78", recipient="LESSBYT0"))
    assert notice[0][6:] == ["GBEREG02", 23.367, 3.894, 19.473, 104372.345667304, 508110.67]
    assert (notice[1][0], notice[1][-1]) == ("Итого по договору:", 508110.67)
    _, report = head_and_body(document(issued, form="78.1", recipient="BEREGGEN"))
    assert report == [[1, "PBEREG01", 33733.98]]


def test_fsk_is_told_its_share_of_the_imbalance_by_region(issued):
    _, body = head_and_body(document(issued, form="76"))
    assert body[0] == ["Республика Карелия", 7.29, 760874.4, 895475.81, 0, 895475.81, 1656350.21]
    assert body[2] == ["Итого", 29.217, 3049446.82, 3588899.15, 0, 3588899.15, 6638345.97]


@pytest.mark.parametrize(
    ("code", "table", "day"),
    [("xml_avans_liab1", "advances", "07-16"), ("xml_avans_liab2", "advances", "07-30"), ("xml_fact_liab", "finals", "08-21")],
)  # fmt: skip
def test_the_xml_registries_hold_every_contract_exactly(issued, code, table, day):
    rows = etree.parse(document(issued, code=code)).getroot()
    amounts = ("act-amount", "vat-amount", "payment-amount")
    assert {row.get("contract-number"): [row.get(a, "") for a in amounts] for row in rows} == {
        row["contract"]: [row["cost"], row["vat"], row["total"]]
        for row in read_csv(issued / "results" / f"{table}.csv")
        if row["contract"] and row["payment_date"].endswith(day)
    }
