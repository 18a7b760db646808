"""Commands that Linux and Windows both run, so that what they write and print can be compared."""

import json
import shlex
import shutil

from support import CAPACITY_MONTH, ROOT, orem
from support.post import SMALL_MONTH

# `@` is the folder of the story. The other commands are in test_exchange.py and test_serve.py.
STORIES = {
    "month": """
        run @/capacity/advance-input --out @/july --stage advance --jobs 1
        render @/july/results --out @/advances --jobs 1
        run @/capacity/input --out @/july --stage final --forms @/own-forms --jobs 1
        explain @/july --contract KOM-1-00002 --forms @/own-forms
        diff @/advances @/july
        check @/july --forms @/own-forms --json
        extract @/july --form 59.2 --forms @/own-forms --out @/rows.xlsx
        extract @/july --form 75 --forms @/own-forms --out @/rows.csv
        template 29b --period 2018-10 --out @/templates
    """,
    "copies": """
        run @/small --out @/out --also xlsx,pdf --jobs 2
        print @/out --recipient HOLMM001 --format docx,pdf --out @/paper --jobs 1
        run @/small --out @/ats --layout ats --jobs 1
    """,
    "invoices": """
        sample @/month --kind ncz --period 2018-10 --participants 4 --format xlsx
        template 29b --period 2018-10 --out @/templates
        run @/month --out @/out --also upd,act --templates @/templates --jobs 1
        check @/out
    """,
    "kinds": """
        sample @/meters --kind metering
        run @/meters --out @/hours --jobs 1
        sample @/outage --kind lost-revenue
        run @/outage --out @/reports --jobs 1
        sample @/letters --kind applications
        run @/letters --out @/applications --jobs 1
        sample @/debtor --kind debtor
        repay @/debtor --money 3000000 --on 2018-08-01 --out @/repaid.xlsx
    """,
    "listings": """
        forms --period 2018-07
        forms --blank lr-3 --period 2018-07 --format xls,xlsx,docx,pdf --out @/blanks
        catalogue --period 2018-07 --json
        calendar --period 2019-09 --ics @/terms.ics
    """,
}
_INPUTS = {
    "capacity": CAPACITY_MONTH,
    "small": SMALL_MONTH,
    "own-forms": ROOT / "samples/own-forms",
}


def copy_inputs(name, folder):
    for target, source in _INPUTS.items():
        if f"@/{target}" in STORIES[name]:
            shutil.copytree(source, folder / target)


def tell(name, folder, orem=orem):
    """Runs a story. Returns each command's status and words, with paths written in one way."""
    said = {}
    for line in STORIES[name].strip().splitlines():
        words = [word.replace("@", str(folder)) for word in shlex.split(line)]
        status, out, err = orem(*words)
        assert status == (1 if "diff" in words else 0), f"{line}\n{out}{err}"
        text = json.dumps(json.loads(out), ensure_ascii=False) if "--json" in words else out
        text = (text + err).replace("\\\\", "/").replace("\\", "/").replace(folder.as_posix(), "@")
        said[line.strip()] = text.replace("'", '"').splitlines()
    return said
