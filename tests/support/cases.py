"""A small month whose sums can be checked by hand, and ways to vary it."""

from decimal import Decimal

from .tables import Folder, read_csv

# July 2018, with VAT at 18%: two sellers of 100 MW, two equal buyers, 100,000 roubles a MW.
BASE = {
    "settings": "key,value\nperiod,2018-07",
    "participants": """code,name,role
        GENA,АО «Генерация А»,
        GENB,АО «Генерация Б»,
        BUYA,ООО «Сбыт А»,
        BUYB,ООО «Сбыт Б»,
        FSK,ПАО «ФСК ЕЭС»,fsk""",
    "contracts": """number,date,zone,seller,buyer
        K-AA,2016-12-20,1,GENA,BUYA
        K-AB,2016-12-20,1,GENA,BUYB
        K-BA,2016-12-20,1,GENB,BUYA
        K-BB,2016-12-20,1,GENB,BUYB""",
    "zones": "zone,price,index,seasonal\n1,100000,1,1",
    "generation": """gtp,participant,zone,kind,selected,limit,delivered
        GA1,GENA,1,existing,100,100,100
        GB1,GENB,1,existing,100,100,100""",
    "consumption": """gtp,participant,zone,advance_peak,peak
        PA1,BUYA,1,150,150
        PB1,BUYB,1,150,150""",
}


def written(folder, tables):
    folder.mkdir(parents=True)
    for name, text in tables.items():
        lines = [line.strip() for line in text.splitlines()]
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", "utf-8")
    return Folder(folder)


def base_month(folder, **tables):
    return written(folder, BASE | tables)


def sums(out, table, column, by="contract"):
    """A column of a table of results, added up by another."""
    found = {}
    for row in read_csv(out / "results" / f"{table}.csv"):
        found[row[by]] = found.get(row[by], 0) + Decimal(row[column] or 0)
    return found
