"""`orem run` on a year of half-hourly readings for 20 points."""

import shutil
import tempfile
from pathlib import Path

from harness import hardware, orem

from orem.app import sample

with tempfile.TemporaryDirectory() as scratch:
    months = [Path(scratch, f"2019-{number:02}") for number in range(1, 13)]
    for month in months:
        sample(month, kind="metering", period=month.name, participants=20)
    year = shutil.copytree(months[0], Path(scratch, "year"))
    (year / "net_flows.csv").unlink()
    with (year / "readings.csv").open("ab") as readings:
        for month in months[1:]:
            readings.write((month / "readings.csv").read_bytes().partition(b"\n")[2])
    count = (year / "readings.csv").read_bytes().count(b"\n") - 1
    print(hardware())
    print(f"{count:,} readings: {orem('run', year, '--out', Path(scratch, 'out')):.1f} s")
