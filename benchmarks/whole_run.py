"""The commands on a whole market, beside a plain run and beside xlwt writing the same cells."""

import argparse
import csv
import os
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

from harness import hardware, orem, xlwt_time_for

PLAIN, XLWT = "run", "xlwt's cells alone"

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--rounds", type=int, default=9)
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


def one_round(source: Path, out: Path) -> dict[str, list[float]]:
    """Everything in turn, since a shared machine's speed drifts.

    A plain run and a check are short, so they are timed after each of the longer works.
    """
    longer = {
        "run --also pdf": lambda: run(source, out, "--also", "pdf"),
        "run --also xlsx": lambda: run(source, out, "--also", "xlsx"),
        XLWT: lambda: xlwt_time_for(source)[0],
        "run --jobs 1": lambda: run(source, out, "--jobs", 1),
    }
    times: defaultdict[str, list[float]] = defaultdict(list)
    for name, work in longer.items():
        times[name].append(work())
        times[PLAIN].append(run(source, out))
        times["check"].append(read("check", out))
    times["explain"].append(read("explain", out, "--contract", middle_contract(source)))
    return times


print(hardware())
with tempfile.TemporaryDirectory() as scratch:
    orem("sample", Path(scratch, "input"))
    rounds = [
        one_round(Path(scratch, "input"), Path(scratch, "out")) for _ in range(options.rounds)
    ]

for name in rounds[0]:
    ratios = [mean(times[name]) / mean(times[PLAIN]) for times in rounds]
    print(
        f"{name}: {median(mean(times[name]) for times in rounds):.1f} s,"
        f" {median(ratios):.2f} plain runs (from {min(ratios):.2f} to {max(ratios):.2f})"
    )
