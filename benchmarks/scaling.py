"""`orem run` on the default market, and on one with ten times its contracts."""

import shutil
import tempfile
from pathlib import Path

from harness import Usage, hardware, orem, orem_usage

print(hardware())
measured: list[tuple[int, Usage]] = []
for participants in (400, 1270):
    with tempfile.TemporaryDirectory() as scratch:
        source, out = Path(scratch, "input"), Path(scratch, "out")
        orem("sample", source, "--participants", participants)
        contracts = (source / "contracts.csv").read_bytes().count(b"\n") - 1
        usages: list[Usage] = []
        for _ in range(2):
            shutil.rmtree(out, ignore_errors=True)
            usages.append(orem_usage("run", source, "--out", out))
    measured.append((contracts, best := min(usages)))
    print(f"{contracts:,} contracts: {best.seconds:.1f} s, {best.megabytes:,.0f} MB")

(few, small), (many, large) = measured
print(
    f"{many / few:.1f} times the contracts take {large.seconds / small.seconds:.1f} times as long"
)
