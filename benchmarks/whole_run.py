"""The commands on a whole market, beside a plain run and beside xlwt writing the same cells."""

import argparse
import csv
import os
import shutil
import tempfile
from pathlib import Path
from statistics import median

from harness import hardware, orem, xlwt_time_for

PLAIN, XLWT = "run", "xlwt's cells alone"

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--rounds", type=int, default=3)
options = parser.parse_args()


def run(source: Path, out: Path, *flags: object) -> float:
    shutil.rmtree(out, ignore_errors=True)
    os.sync()  # Or the disk would still be busy with the run before.
    return orem("run", source, "--out", out, *flags)


def read(*arguments: object) -> float:
    os.sync()
    return orem(*arguments)


def middle_contract(source: Path) -> str:
    with (source / "contracts.csv").open(encoding="utf-8-sig", newline="") as file:
        numbers = [row["number"] for row in csv.DictReader(file)]
    return numbers[len(numbers) // 2]


def one_round(source: Path, out: Path) -> dict[str, float]:
    """Everything in turn, since a shared machine's speed drifts."""
    return {
        "run --also pdf": run(source, out, "--also", "pdf"),
        "run --also xlsx": run(source, out, "--also", "xlsx"),
        "run --jobs 1": run(source, out, "--jobs", 1),
        XLWT: xlwt_time_for(source)[0],
        PLAIN: run(source, out),
        "explain": read("explain", out, "--contract", middle_contract(source)),
        "check": read("check", out),
    }


print(hardware())
with tempfile.TemporaryDirectory() as scratch:
    orem("sample", Path(scratch, "input"))
    rounds = [
        one_round(Path(scratch, "input"), Path(scratch, "out")) for _ in range(options.rounds)
    ]

for name in rounds[0]:
    ratios = [times[name] / times[PLAIN] for times in rounds]
    print(
        f"{name}: {median(times[name] for times in rounds):.1f} s, {median(ratios):.2f} plain runs"
        f" (from {min(ratios):.2f} to {max(ratios):.2f})"
    )
