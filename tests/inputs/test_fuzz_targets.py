import runpy
import struct

import pytest

from support import ROOT

FUZZ = runpy.run_path(str(ROOT / "fuzz" / "targets.py"))
# Extremes that a short run is unlikely to reach.
EXTREMES = [
    *(struct.pack("d", float(text)) for text in ("nan", "inf", "-inf", "1e308", "5e-324", "-0")),
    *(text.encode() for text in ("", "\0", "²", "٣", "9e99", "9e99%", "0000-00", "9" * 5000)),
    b"1|" + b"9" * 5000,
    b"1|20180701|1|77|01|0000|0030|" + b"9" * 5000,
]


@pytest.mark.parametrize("name", FUZZ["TARGETS"])
def test_seeds_and_extremes_give_a_value_or_a_fault_with_a_place(name):
    for data in [*FUZZ["SEEDS"][name], *EXTREMES]:
        FUZZ["TARGETS"][name](data)  # A target holds the assertions.
