"""Which folder an upload goes into, and what the pages say of a month."""

import io
import re
import zipfile

import pytest

from orem.app import demo_keys, dispatch, run, sample, sign, subject_of
from orem.app.runs.previewing import kinds_in
from orem.app.workbench.views.months import WORKBOOKS
from orem.app.workbench.wording import advice, form_label, form_meant
from support import CAPACITY_MONTH, document, documents, snapshot
from support.pki import need_gost


def upload_of(folder, **settings):
    return {file.name: file.read_bytes() for file in sample(folder, participants=6, **settings)}


def words_of(page):
    return re.sub(r"<script.*?</script>|<[^>]*>", " ", page, flags=re.DOTALL)


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_folder_is_of_the_kinds_of_its_input(kind, tmp_path, out):
    sample(tmp_path / "in", kind=kind, participants=None if kind in ("metering", "border") else 16)
    run(tmp_path / "in", out, jobs=1)
    assert subject_of(tmp_path / "in").kinds == kinds_in(out)


def test_another_kind_gets_its_own_folder_and_keeps_its_invoices(visitor, home, tmp_path):
    capacity = upload_of(tmp_path / "capacity", period="2026-04")
    ncz = upload_of(tmp_path / "ncz", period="2026-04", kind="ncz")
    _, text = visitor.do("/settle", capacity, stage="final")
    assert "Аванс за этот месяц здесь не выпускался" in text
    before = snapshot(home / "out" / "2026-04")

    address, text = visitor.do("/settle", ncz, stage="both", also=["upd", "act"])
    assert address.startswith("/months/2026-04_2/")
    assert snapshot(home / "out" / "2026-04") == before
    assert not re.search(r"(?<![\w.-])(act|upd|obligations|29b)(?![\w.-])", words_of(text))
    assert re.search("Неценовые зоны.*Мощность", visitor.page("/")[1], re.DOTALL)

    assert "Ни одна сумма и ни один документ" in visitor.do("/settle", ncz, stage="both")[1]
    assert "снимает все документы факта" in visitor.do("/settle", ncz, stage="advance")[1]

    visitor.do("/months/2026-04/set-aside")
    (removed,) = (home / "removed").iterdir()
    assert (snapshot(removed / "out"), snapshot(removed / "input")) == (before, capacity)
    assert visitor.ask("/months/2026-04/").status == 404


def test_letters_in_the_outbox_are_not_shown_as_sent_and_a_zips_signatures_count(visitor, home):
    need_gost()
    out, keys = home / "out" / "2018-07", home / "keys"
    run(CAPACITY_MONTH / "advance-input", out, stage="advance")
    demo_keys(keys, out)
    sign(out, keys)
    dispatch(out, keys, home / "sent" / "archive.db")
    _, text = visitor.page("/months/2018-07/")
    assert "В исходящих" in text
    assert f"из папки sent: {len(documents(out))} из {len(documents(out))}" in text
    assert "Записан в папку" in visitor.page("/archive?form=59,1")[1]
    assert visitor.post("/months/2018-07/set-aside").status == 400

    good, other = (document(out, code=code) for code in ("frsrm018", "frsrm019"))
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        for name, file in ((good.name, good), (f"../{other.name}", other)):
            archive.writestr(name, file.read_bytes())
            archive.writestr(f"{name}.sig", good.with_name(f"{good.name}.sig").read_bytes())
    letter = min((home / "sent" / "outbox").iterdir()).read_bytes()
    loose = {good.name: good.read_bytes(), f"{good.name}.sig": archive_member(zipped, good.name)}
    _, text = visitor.do("/check", {"a.zip": zipped.getvalue(), "b.eml": letter, **loose})
    verdicts = re.findall(r'state \w+">(Верна|Не принята)', text)
    assert sorted(verdicts) == ["Верна", "Верна", "Верна", "Не принята"]


def archive_member(zipped, name):
    with zipfile.ZipFile(zipped) as archive:
        return archive.read(f"{name}.sig")


def test_a_picture_is_no_workbook(visitor):
    assert "Это не книга Excel" in visitor.do("/settle", {"скан.png": b"PNG"}, stage="both")[1]


@pytest.mark.parametrize(
    ("form", "label"), [("59.2", "59.2"), ("29b", "29б"), ("x3", "Х3"), ("act", "«Акт сверки»")]
)
def test_forms_go_by_russian_names(form, label):
    assert (form_label(form), form_meant(label.upper())) == (label, form)


def test_advice_names_controls_and_not_flags():
    said = "документ уже подписан; чтобы заменить подпись, добавьте --again"
    assert advice(said).endswith("подпись, отметьте «Заменить прежние подписи»")
    assert advice("рассчитайте только аванс (--stage advance)") == "Рассчитайте только аванс"


def test_sending_one_kind_withdraws_nothing_of_another(tmp_path):
    need_gost()
    for kind in ("capacity", "must-run", "capacity"):
        source, out = tmp_path / f"{kind}-input", tmp_path / kind
        if not out.exists():
            sample(source, kind=kind, period="2018-07", participants=6)
            run(source, out)
            demo_keys(tmp_path / "keys", out)
            sign(out, tmp_path / "keys")
        done = dispatch(out, tmp_path / "keys", tmp_path / "archive.db", tell_withdrawn=True)
        assert (list(done.withdrawn), list(done.told), done.left) == ([], [], {})
        assert len(done.sent) + done.earlier == len(documents(out)) - len(done.not_for_dispatch)
