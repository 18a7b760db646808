"""`orem run` on the default market, and on one with ten times its contracts, in each format."""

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


def usage_of(source: Path, copy: str) -> Usage:
    out = source.with_name("out")
    shutil.rmtree(out, ignore_errors=True)
    return orem_usage("run", source, "--out", out, *([] if copy == "none" else ["--also", copy]))


print(hardware())
with tempfile.TemporaryDirectory() as scratch:
    usual, tenfold = Path(scratch, "usual"), Path(scratch, "tenfold")
    orem("sample", usual)
    orem("sample", tenfold, "--participants", 1270)
    print(f"{contracts_in(usual):,} and {contracts_in(tenfold):,} contracts")
    for copy in options.copies:
        small, large = usage_of(usual, copy), usage_of(tenfold, copy)
        print(
            f"Copies: {copy}. {small.seconds:.1f} s and {small.megabytes:,.0f} MB;"
            f" {large.seconds:.1f} s ({large.seconds / small.seconds:.1f}×) and"
            f" {large.megabytes:,.0f} MB"
        )
