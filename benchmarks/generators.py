"""The generators on one core, against xlwt, XlsxWriter, JasperReports and Carbone, on form 41."""

import argparse
import io
import json
import os
import re
import subprocess
import tempfile
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import xlsxwriter
from harness import documents_of, hardware, orem, plain_xlwt, seconds

from orem.app.collector import seldom_collecting
from orem.forms.display import display
from orem.forms.document import Document
from orem.forms.figures import compacted
from orem.generators import generate
from orem.generators.excel.sheets import SheetPlan, plan_sheets
from orem.generators.excel.xls_frame import MAX_ROWS
from orem.generators.packages import pack, unpack
from orem.generators.word.docx import template_of

PEERS = Path(__file__).parent / "peers"

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--jasper", type=Path, required=True, help="pyreportjasper's libs folder")
parser.add_argument("--carbone", type=Path, required=True, help="a node_modules folder with it")
options = parser.parse_args()


def of_length(registry: Document, count: int) -> Document:
    columns = {
        field: compacted(list(islice(cycle(column), count)))
        for field, column in registry.tables["rows"].items()
    }
    numbers = {"n": range(1, count + 1), "contract": [f"KOM-1-{n:06}" for n in range(count)]}
    return replace(registry, tables={"rows": columns | numbers})


def printed(*command: object) -> float:
    environment = os.environ | {"NODE_PATH": str(options.carbone)}
    said = subprocess.check_output(list(map(str, command)), env=environment, text=True)
    return float(said.split()[-1])


def jasper(document: Document, file_format: str, repeats: int, scratch: Path) -> float:
    table = document.layout.tables[0]
    rows = zip(*(document.tables["rows"][c.field] for c in table.columns), strict=True)
    lines = ("\t".join("" if c is None else str(c) for c in row) for row in (table.captions, *rows))
    (scratch / "rows.tsv").write_text("\n".join(lines), encoding="utf-8")
    java = ["java", "-Xmx4g", "-Djava.awt.headless=true", "-cp", options.jasper / "*"]
    return printed(*java, PEERS / "Jasper.java", file_format, scratch / "rows.tsv", repeats)


def carbone(document: Document, repeats: int, scratch: Path) -> float:
    """Our template with its tags, and the texts ready made."""
    parts, columns = unpack(template_of(document.layout)), document.layout.tables[0].columns
    body = parts["word/document.xml"].decode()
    body = re.sub(r"\{\{ row\.(\w+) \}\}", r"{d.rows[i].\1}", body)
    body = re.sub(r"<w:tr>(?:(?!<w:tr>).)*?\{%tr for.*?</w:tr>", "", body)
    body = body.replace("{%tr endfor %}", "{d.rows[i+1].n}")
    parts["word/document.xml"] = re.sub(r"\{\{.*?\}\}", "", body).encode()
    rows = [
        {c.field: display(value, c.kind) for c, value in zip(columns, row, strict=True)}
        for row in zip(*(document.tables["rows"][c.field] for c in columns), strict=True)
    ]
    template, data, out = (scratch / name for name in ("in.docx", "rows.json", "out.docx"))
    template.write_bytes(pack(parts))
    data.write_text(json.dumps({"rows": rows}))
    best = printed("node", PEERS / "carbone.js", template, data, repeats, out)
    assert unpack(out.read_bytes())["word/document.xml"].count(b"KOM-1-") == len(rows)
    return best


def plain_xlsxwriter(plans: list[SheetPlan]) -> bytes:
    """The cells alone, with a style for each look: no widths, merges or page set-up."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "strings_to_urls": False}) as book:
        looks = {slot.look for plan in plans for band in plan.bands for slot in band.slots}
        styles = {
            look: book.add_format({"num_format": look.number_format, "border": int(look.ruled)})
            for look in looks
        }
        for plan in plans:
            sheet = book.add_worksheet(plan.name)
            for band in plan.bands:
                for slot, values in zip(band.slots, band.columns, strict=True):
                    sheet.write_column(band.top, slot.column, values, styles[slot.look])
    return stream.getvalue()


def compare(registry: Document, file_format: str, count: int, repeats: int, scratch: Path) -> None:
    document = of_length(registry, count)
    ours = seconds(lambda: generate(document, file_format), repeats)
    plans = plan_sheets(document, MAX_ROWS)
    if file_format == "docx":
        peers = {"Carbone": carbone(document, repeats, scratch)}
    elif file_format == "xlsx":
        peers = {"XlsxWriter": seconds(lambda: plain_xlsxwriter(plans), repeats)}
    else:
        peers = {"JasperReports": jasper(document, file_format, repeats, scratch)}
    if file_format == "xls":
        peers["xlwt"] = seconds(lambda: plain_xlwt(plans), repeats)
    theirs = (f"{name} {time * 1000:,.0f} ms ({time / ours:.3g}×)" for name, time in peers.items())
    print(f"{file_format}, {count:,} rows: {ours * 1000:,.1f} ms", *theirs, sep="; ")


print(hardware())
with tempfile.TemporaryDirectory() as folder, seldom_collecting():
    orem("sample", Path(folder, "input"))
    form_41 = next(d for d in documents_of(Path(folder, "input"), "xls") if d.layout.form == "41")
    for case in (
        ("xls", 150, 300),
        ("xls", 50_000, 3),
        ("xlsx", 150, 100),
        ("xlsx", 50_000, 3),
        ("docx", 150, 100),
        ("docx", 10_000, 3),
        ("pdf", 150, 200),
        ("pdf", 10_000, 3),
    ):
        compare(form_41, *case, Path(folder))
