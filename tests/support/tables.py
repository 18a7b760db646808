"""Reading and editing CSV tables with the standard library alone."""

import csv


def read_csv(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def write_csv(file, rows):
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)


class Folder:
    def __init__(self, path):
        self.path = path

    def __fspath__(self):
        return str(self.path)

    __str__ = __fspath__

    def read(self, table):
        return read_csv(self.path / f"{table}.csv")

    def write(self, table, rows):
        write_csv(self.path / f"{table}.csv", rows)

    def set(self, table, row, **cells):
        """`row` is counted as a spreadsheet does, so the first below the header is 2."""
        rows = self.read(table)
        rows[row - 2].update(cells)
        self.write(table, rows)

    def add(self, table, **cells):
        self.write(table, [*self.read(table), cells])

    def remove(self, table, row):
        rows = self.read(table)
        del rows[row - 2]
        self.write(table, rows)

    def drop(self, table, column):
        self.write(
            table, [{k: v for k, v in row.items() if k != column} for row in self.read(table)]
        )

    def replace(self, table, old, new):
        file = self.path / f"{table}.csv"
        text = file.read_text("utf-8")
        assert old in text
        file.write_text(text.replace(old, new), "utf-8")

    def set_period(self, period):
        self.set("settings", 2, value=period)
