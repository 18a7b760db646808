"""Ways to spoil a document. Each returns the rule and the cell that must be found, or None if the
form has nothing of that kind."""

import re
from datetime import date, timedelta
from decimal import Decimal

from orem.forms.layout import Kind, Role

KOPECK = Decimal("0.01")
DAMAGES = []


def damage(function):
    DAMAGES.append(function)
    return function


class Victim:
    def __init__(self, copy, document, random):
        self.copy, self.rows, self.document, self.random = copy, copy.rows, document, random
        self.layout = document.layout
        tables = [b for b in document.blocks if getattr(b, "header", None) and b.record]
        self.table = tables[0] if tables else None
        if self.table:
            self.top, self.left = self.find(self.table.header[0][0].text)
            self.body = self.top + len(self.table.header)
            self.width = len(self.table.columns)

    def find(self, text, start=0):
        return next(
            (r, row.index(text)) for r, row in enumerate(self.rows) if r >= start and text in row
        )

    def text(self, test):
        found = [b for b in self.document.blocks if hasattr(b, "template") and test(b)]
        texts = [self.document.text(each.template) for each in found]
        return next((self.find(t) for t in texts if any(t in row for row in self.rows)), None)

    def cell(self, field=None, kind=None, record=None):
        """Where a field, or any of a kind, stands in a record of the first group."""
        if not self.table:
            return None
        groups = self.document.groups(self.table) if self.table.group_by else None
        count = (
            len(next(groups)[self.table.group_by])
            if groups
            else self.document.row_count(self.table.name)
        )
        if record is None:
            self.record = record = getattr(self, "record", self.random.randrange(count))
        for line_number, line in enumerate(self.table.record if record < count else ()):
            column = self.left
            for cell in line:
                row = self.body + record * len(self.table.record) + line_number
                if (
                    cell.field
                    and (cell.field == field or cell.kind is kind)
                    and self.rows[row][column] != ""
                ):
                    return row, column
                column += cell.span
        return None

    def add(self, place, amount):
        self.copy.put(*place, self.copy.number(*place) + amount)

    def edit_columns(self, change):
        """Changes the rows of a plain table that has no merged cells."""
        table = self.table
        if not table or len(table.record) > 1 or table.subtotal or self.width < 4:
            return False
        count = self.document.row_count(table.name)
        for row in self.rows[self.top : self.body + count + len(table.total)]:
            change(row)
        return True

    def plain_columns(self):
        """Indexes of captioned columns under no group, and in no merged cell of the totals."""
        first = max([1, *(line[0].span for line in self.table.total)])
        return [i for i, c in enumerate(self.table.columns) if not c.group and i >= first]


@damage
def reworded_title(v):
    if place := v.text(lambda text: text.role is Role.TITLE):
        v.rows[place[0]][place[1]] = "Сводный " + v.rows[place[0]][place[1]]
        return "layout.title", place


@damage
def reworded_party(v):
    if place := v.text(
        lambda text: re.match("(?i)получатель|покупатель|продавец|отправитель", text.template)
    ):
        v.rows[place[0]][place[1]] = "Адресат " + v.rows[place[0]][place[1]].split(" ", 1)[1]
        return "layout.party", place


@damage
def spoilt_period(v):
    if place := v.text(lambda text: "{period" in text.template):
        v.rows[place[0]][place[1]] = re.sub(r"20\d\d", "20ХХ", v.rows[place[0]][place[1]])
        return "layout.period", place


@damage
def period_of_another_edition(v):
    place = v.text(lambda text: "{period" in text.template)
    # These only drop a line of the edition before, so under an old period that line is missing.
    if v.layout.form in ("40.1", "79.4"):
        if not v.layout.edition:
            v.rows[place[0]][place[1]] = re.sub(r"20\d\d", "2019", v.rows[place[0]][place[1]])
            return "form.edition", place
    elif place and v.layout.edition and v.layout.edition.year > 2013:
        v.rows[place[0]][place[1]] = re.sub(r"20\d\d", "2012", v.rows[place[0]][place[1]])
        return "form.edition", place


@damage
def reworded_caption(v):
    if v.table:
        caption = v.random.choice([c.caption for c in v.table.columns if c.caption])
        row, column = v.find(caption, v.top)
        v.rows[row][column] += " (справочно)"
        return "caption.reworded", (row, column)


@damage
def missing_column(v):
    if v.table and (columns := v.plain_columns()[:-1]):
        # Without Yakutia's column the sheet is simply of the edition before.
        columns = [index for index in columns if v.table.columns[index].field != "yakutia"]
        column = v.left + v.random.choice(columns)
        if v.edit_columns(lambda row: row.pop(column)):
            return "caption.missing", (v.top, column)


@damage
def extra_column(v):
    if v.table and (columns := v.plain_columns()):
        column = v.left + v.random.choice(columns)
        if v.edit_columns(lambda row: row.insert(column, "")):
            v.rows[v.top][column] = "Пометка бухгалтера"
            return "caption.extra", (v.top, column)


@damage
def swapped_columns(v):
    columns = v.plain_columns() if v.table else []
    captions = [c.caption for c in v.table.columns] if v.table else []
    if pairs := [i for i in columns if i + 1 in columns and captions[i] != captions[i + 1]]:
        at = v.left + v.random.choice(pairs)
        if v.edit_columns(lambda row: row.insert(at, row.pop(at + 1))):
            return "caption.order", (v.top, at)


@damage
def wrong_column_number(v):
    if v.table and v.table.numbered:
        place = v.body - 1, v.left + v.random.randrange(v.width)
        v.copy.put(*place, 77)
        return "caption.numbers", place


@damage
def word_for_a_figure(v):
    if place := v.cell(kind=Kind.MONEY) or v.cell(kind=Kind.KWH):
        v.copy.put(*place, "много")
        return "cell.type", place


@damage
def word_for_a_date(v):
    if place := v.cell(kind=Kind.DATE):
        v.copy.put(*place, "31.02.2018")
        return "cell.type", place


@damage
def tenth_of_a_kopeck(v):
    if place := v.cell(kind=Kind.MONEY):
        v.add(place, Decimal("0.001"))
        return "cell.precision", place


@damage
def empty_contract(v):
    if (place := v.cell("contract")) and "contract" not in v.layout.optional:
        v.copy.put(*place, "")
        return "cell.empty", place


@damage
def wrong_row_number(v):
    if place := v.cell("n"):
        v.add(place, 5)
        return "rows.numbering", place


@damage
def repeated_row(v):
    unique = v.table.unique if v.table else ()
    places = [(v.cell(name, record=0), v.cell(name, record=1)) for name in unique]
    if places and all(first and second for first, second in places):
        for (row, column), second in places:
            v.rows[second[0]][second[1]] = v.rows[row][column]
        return "rows.duplicate", places[0][1]


@damage
def total_off_by_a_kopeck(v):
    if v.cell("cost") and v.cell("vat") and (place := v.cell("total")):
        v.add(place, KOPECK)
        return "figures.sum", place


@damage
def vat_at_another_rate(v):
    if v.cell("cost") and v.cell("total") and (place := v.cell("vat")):
        extra = (v.copy.number(*v.cell("cost")) / 50).quantize(KOPECK) + KOPECK
        v.add(place, extra)
        v.add(v.cell("total"), extra)
        return "figures.vat", place


@damage
def wrong_price(v):
    if v.cell("cost") and v.cell("volume") and (place := v.cell("price")):
        v.add(place, Decimal(1))
        given = any(r.target == "cost" and r.operator == "*" for r in v.layout.relations)
        return "figures.price", v.cell("cost") if given else place


@damage
def wrong_grand_total(v):
    if v.table and v.table.total:
        line = v.table.total[0]
        row, column = v.find(v.document.text(next(c.text for c in line if c.text)), v.body)
        figures = [c for c, cell in enumerate(v.rows[row]) if re.search(r"\d$", str(cell))]
        place = row, max(figures, default=0)
        if place[1] > column:
            v.add(place, Decimal(1))
            return "figures.total", place


@damage
def wrong_subtotal(v):
    if v.table and v.table.subtotal:
        row, _ = v.find(v.table.subtotal[0].text, v.body)
        v.add((row, v.left + v.width - 1), KOPECK)
        return "figures.total", (row, v.left + v.width - 1)


@damage
def wrong_payment_date(v):
    if place := v.cell("payment_date"):
        day: date = v.document.tables[v.table.name]["payment_date"][0]
        v.copy.put(*place, day + timedelta(days=1))
        return "dates.payment", place
