"""Takes the manual's pictures of the workbench: `make pictures`. It needs what the tests need."""

import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[1]
PICTURES = ROOT / "docs" / "images" / "workbench"
COLOURS = 128  # A third of the bytes, and no difference to the eye.


def take_pictures() -> None:
    sys.path.insert(0, str(ROOT / "tests"))
    from support.journey import Journey
    from support.workbench import browsing, serving

    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        with serving(scratch / "ОРЭМ") as address, browsing(address) as page:
            Journey(page, scratch / "ОРЭМ", scratch=scratch, pictures=scratch).go()
        for file in scratch.glob("*.png"):
            with Image.open(file) as picture:
                fewer = picture.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
                fewer.save(PICTURES / file.name, optimize=True)


if __name__ == "__main__":
    take_pictures()
