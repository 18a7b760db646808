"""How long each page of the workbench takes to answer on a whole market, signed and sent."""

import csv
import re
import sys
import tempfile
import time
from pathlib import Path

from harness import hardware, orem

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.workbench import Visitor, serving


def report(visitor: Visitor, name: str, path: str) -> str:
    """Prints the slowest answer on the way to the page, and when the page was there. Returns it."""
    start, slowest = time.perf_counter(), 0.0
    while True:
        asked = time.perf_counter()
        answer = visitor.ask(path)
        slowest = max(slowest, time.perf_counter() - asked)
        if answer.status != 202:
            break
    assert answer.status == 200, path
    first = time.perf_counter() - start
    asked = time.perf_counter()
    visitor.ask(path)
    again = time.perf_counter() - asked
    print(f"{name}: answers within {slowest:.2f} s; there in {first:.2f} s, again in {again:.2f} s")
    return answer.text


def with_one_change(source: Path) -> dict[str, bytes]:
    files = {file.name: file.read_bytes() for file in source.iterdir()}
    rows = list(csv.reader(files["zones.csv"].decode("utf-8-sig").splitlines()))
    rows[1][rows[0].index("price")] = "120000"
    return files | {"zones.csv": "\n".join(map(",".join, rows)).encode()}


print(hardware())
with tempfile.TemporaryDirectory() as scratch:
    source, home = Path(scratch, "input"), Path(scratch, "home")
    out = home / "out" / "2018-07"
    orem("sample", source)
    orem("run", source, "--out", out)
    orem("keys", "demo", home / "keys", "--for", out)
    orem("sign", out, "--keys", home / "keys")
    with serving(home) as address:
        visitor = Visitor(address)
        report(visitor, "Месяцы", "/")
        report(visitor, "The month", "/months/2018-07/")
        listed = report(visitor, "Contracts", "/contract")
        for number in re.findall(r"q=(KOM[\w-]+)", listed)[:2]:
            report(visitor, f"Contract {number}", f"/contract?q={number}")
        report(visitor, "Отправка", "/send")
        page, _ = visitor.do("/send/2018-07/preview")
        confirm = re.search(r"/send/confirm/\w+", report(visitor, "Who gets what", page))
        assert confirm
        report(visitor, "Sent", visitor.do(confirm[0], confirmed="on")[0])
        report(visitor, "The archive", "/archive?period=2018-07")
        report(visitor, "Проверка", visitor.do("/check/month/2018-07")[0])
        page, _ = visitor.do("/settle", with_one_change(source), stage="final")
        report(visitor, "Изменения", page)
