"""`orem run` on the default market, and on one with ten times its contracts, in each format.

The plain runs are also checked.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

from harness import Usage, hardware, orem, orem_usage

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("copies", nargs="*", default=["none", "pdf", "xlsx", "docx"], help="for --also")
options = parser.parse_args()


def contracts_in(source: Path) -> int:
    return (source / "contracts.csv").read_bytes().count(b"\n") - 1


def out_of(source: Path) -> Path:
    return source.with_suffix(".out")


def usage_of(source: Path, copy: str) -> Usage:
    shutil.rmtree(out_of(source), ignore_errors=True)
    flags = [] if copy == "none" else ["--also", copy]
    return orem_usage("run", source, "--out", out_of(source), *flags)


def report(work: str, small: Usage, large: Usage) -> None:
    print(
        f"{work}. {small.seconds:.1f} s and {small.megabytes:,.0f} MB;"
        f" {large.seconds:.1f} s ({large.seconds / small.seconds:.1f}×) and"
        f" {large.megabytes:,.0f} MB"
    )


print(hardware())
with tempfile.TemporaryDirectory() as scratch:
    usual, tenfold = Path(scratch, "usual"), Path(scratch, "tenfold")
    orem("sample", usual)
    orem("sample", tenfold, "--participants", 1270)
    print(f"{contracts_in(usual):,} and {contracts_in(tenfold):,} contracts")
    for copy in options.copies:
        report(f"Copies: {copy}", usage_of(usual, copy), usage_of(tenfold, copy))
        if copy == "none":
            report("Check", *(orem_usage("check", out_of(each)) for each in (usual, tenfold)))
