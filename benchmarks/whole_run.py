"""`orem run` on a whole market, against xlwt writing the same cells."""

import os
import shutil
import tempfile
from pathlib import Path
from statistics import median

from harness import hardware, orem, xlwt_time_for

ROUNDS = 5

print(hardware())
with tempfile.TemporaryDirectory() as scratch:
    source, out = Path(scratch, "input"), Path(scratch, "out")
    orem("sample", source)

    def run(*options: object) -> float:
        shutil.rmtree(out, ignore_errors=True)
        os.sync()  # Or the disk would still be busy with the run before.
        return orem("run", source, "--out", out, *options)

    # In turns, since a shared machine's speed drifts.
    rounds = [(*xlwt_time_for(source), run(), run(), run("--jobs", 1)) for _ in range(ROUNDS)]

writing, cells, first, second, alone = zip(*rounds, strict=True)
for name, pick in (("Median", median), ("Best", min)):
    print(f"{name}: xlwt writes {cells[0]:,} cells in {pick(writing):.1f} s")
    for command, times in (("orem run", first + second), ("orem run --jobs 1", alone)):
        print(f"  {command} takes {pick(times):.1f} s: {pick(times) / pick(writing):.2f} of that")
