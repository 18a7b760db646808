"""`orem check` on a whole market, against xlwt writing the same cells."""

import tempfile
from pathlib import Path

from harness import hardware, orem, xlwt_time_for

with tempfile.TemporaryDirectory() as scratch:
    source, out = Path(scratch, "input"), Path(scratch, "out")
    orem("sample", source)
    orem("run", source, "--out", out)
    writing, cells = xlwt_time_for(source)
    checking = min(orem("check", out) for _ in range(2))

print(hardware())
print(f"xlwt writes {cells:,} cells in {writing:.1f} s")
print(f"orem check takes {checking:.1f} s: {checking / writing:.2f} of that")
