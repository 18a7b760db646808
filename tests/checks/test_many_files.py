"""What makes a whole market quick to check must not change a finding."""

import errno
import gzip
import io
import json
import os
import shutil
import struct
import subprocess
import sys
from random import Random

import pytest
import xlwt
from xlrd.compdoc import CompDoc

from orem.app import check
from orem.calc.errors import OremError
from orem.checks.packed import PackedValues
from orem.checks.readers import xls_records
from orem.checks.readers.formats import format_of
from orem.checks.readers.guards import check_xls
from orem.checks.readers.looks import Looks
from orem.checks.readers.values import Invalid
from orem.forms.filling import fill
from orem.generators import generate
from orem.kinds.month.library import load_library
from support.specimens import longest_order

IN_WORKERS = """
import json, multiprocessing, sys
from orem.app import check, check_workers
multiprocessing.set_start_method("spawn")
check_workers._BATCH_BYTES = 100_000
print(json.dumps(check(sys.argv[1], jobs=2).as_data()))
"""


@pytest.fixture(scope="module")
def damaged(issued, tmp_path_factory):
    """Some of a run's files with faults within and between them, and a file of each format."""
    folder = tmp_path_factory.mktemp("damaged") / "out"
    shutil.copytree(issued, folder, ignore=shutil.ignore_patterns("*.xlsx"))
    registry = next(folder.glob("CFR/*xml_fact_liab.xml"))
    registry.write_bytes(registry.read_bytes().replace(b' qnt="', b' qnt="1', 1))
    (folder / "cut.xls").write_bytes(next(folder.glob("CFR/*.xls")).read_bytes()[:3000])
    in_tax_format = [each.key for each in load_library().layouts() if each.xml_format]
    for number, key in enumerate(in_tax_format):
        document = fill(*longest_order(key))
        for file_format in ("xml", "docx", "xlsx"):
            (folder / f"{number}.{file_format}").write_bytes(generate(document, file_format))
    return folder


def test_spawned_workers_find_what_one_process_does(damaged):
    expected = check(damaged).as_data()
    rules = {finding["rule"] for file in expected["files"] for finding in file["findings"]}
    assert {"set.disagreement", "figures.price", "file.unreadable", "manifest.changed"} <= rules
    command = [sys.executable, "-c", IN_WORKERS, str(damaged)]
    assert json.loads(subprocess.run(command, capture_output=True, check=True).stdout) == expected


def test_the_number_of_jobs_is_checked_before_any_file(tmp_path):
    with pytest.raises(OremError, match="1 or more"):
        check(tmp_path / "absent", jobs=0)


def test_packed_values_keep_their_types():
    packed = PackedValues(["a", Invalid("a"), None, "a"])
    assert packed == ["a", "a", None, "a"]
    assert [type(each) for each in packed] == [str, Invalid, type(None), str]
    assert (len(packed), packed[-1], packed[1:3]) == (4, "a", ["a", None])


def _record(kind, *numbers, value=b""):
    body = struct.pack(f"<{len(numbers)}H", *numbers) + value
    return struct.pack("<2H", kind, len(body)) + body


def _plain_cells(stream):
    blocks, end = xls_records.read_plain_rows(stream, 0, len(stream))
    return list(Looks(styles=[], blocks=blocks).cells()), end


def test_a_run_of_rows_gives_each_cell_whatever_its_bytes_look_like():
    random, stream, expected = Random(1), b"", []
    kinds, cells, row = [(0x203, 8), (0xFD, 4), (0x27E, 4), (0x201, 0)], [], 0
    for _ in range(1000):
        row += random.choice([1, 1, 1, 1, 0, 2])
        if not cells or random.random() < 0.3:  # Otherwise it is like the row above.
            cell = (*random.choice(kinds), random.randrange(3), random.choice([1, 2, 257]))
            cells = [*cells[-random.randint(1, 5) :], cell]
        stream += _record(0x208, row, 0, 9, 255, 0, 0, 0x100, 15)
        for kind, size, column, style in cells:
            value = bytes(random.choices(b"\x03\x02\x0e\x00\xfd\x0a\x08\x01", k=size))
            stream += _record(kind, row, column, style, value=value)
            if size:  # A BLANK holds no value.
                expected.append((row, column, style))
    assert _plain_cells(stream) == (expected, len(stream))


@pytest.mark.parametrize(("flags", "column"), [(0x120, 0), (0x100, 256)])
def test_a_run_of_rows_ends_at_a_hidden_row_and_at_a_cell_off_the_sheet(flags, column):
    def row(number, flags=0x100, column=0):
        heading = _record(0x208, number, 0, 1, 255, 0, 0, flags, 15)
        return heading + _record(0x203, number, column, 7, value=bytes(8))

    cells, _ = _plain_cells(row(0) + row(1) + row(2, flags, column) + row(3))
    assert cells == [(0, 0, 7), (1, 0, 7)]


def test_a_container_is_read_as_xlrd_reads_it_after_a_like_one(issued):
    sound = min((file.read_bytes() for file in issued.glob("*/*.xls")), key=len)
    # The second and third sectors change places, and the table of their order says so.
    table = 512 * (1 + int.from_bytes(sound[76:80], "little"))
    shuffled = bytearray(sound[:1024] + sound[1536:2048] + sound[1024:1536] + sound[2048:])
    struct.pack_into("<3i", shuffled, table, 2, 3, 1)
    expected = CompDoc(sound).get_named_stream("Workbook")
    assert check_xls(sound).content == check_xls(bytes(shuffled)).content == expected


def test_workers_unpack_a_gzip_whatever_its_name(issued, tmp_path):
    content = next(issued.glob("CFR/*.xls")).read_bytes()
    for name in ("a.xls", "b", "c.xls.gz"):
        (tmp_path / name).write_bytes(gzip.compress(content))
    (tmp_path / "cut.xls").write_bytes(gzip.compress(content)[:500])
    (tmp_path / "empty.xls").touch()
    (tmp_path / "nothing.xls").write_bytes(gzip.compress(b""))
    expected = check(tmp_path, jobs=1).as_data()
    assert [file["format"] for file in expected["files"]] == [*["xls"] * 3, None, None, None]
    assert check(tmp_path, jobs=2).as_data() == expected


def test_a_folder_that_will_not_open_is_an_error(issued, tmp_path, monkeypatch):
    for name in ("open", "shut", "System Volume Information"):
        (tmp_path / name).mkdir()
        shutil.copy(next(issued.glob("CFR/*.xls")), tmp_path / name)
    scandir = os.scandir

    def refusing(path):
        if str(path).endswith("shut"):
            raise PermissionError(errno.EACCES, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    opened, shut = check(tmp_path).files
    assert (opened.verdict, shut.verdict) == ("conforms", "departs")
    assert shut.path.endswith("/shut")
    (finding,) = shut.findings.items
    assert finding.rule.value.id == "file.unreadable"
    assert "nothing in it is checked" in finding.found


def test_a_cell_may_hold_the_name_of_an_encrypted_stream():
    book, file = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("a").write(0, 0, "Поток EncryptedPackage")
    book.save(file)
    assert format_of(file.getvalue()) == "xls"
