import fcntl
import os
import pty
import resource
import struct
import subprocess
import sys
import termios
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from orem.app import InputError, render, run, run_months, sample
from support import orem, snapshot

DOCUMENT_LIBRARIES = {"docx", "docxtpl", "jinja2", "lxml", "openpyxl", "weasyprint", "xlrd", "xlwt"}


def python(script, *arguments, **options):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, check=False, text=True, timeout=200, **options)


@pytest.fixture(scope="module")
def months(tmp_path_factory):
    """Inputs on both sides of a new edition, and each one's output from one job."""
    root = tmp_path_factory.mktemp("months")
    for period in ("2017-11", "2017-12"):
        sample(root / period, kind="capacity-full", period=period, participants=40)
        run(root / period, root / "alone" / period, jobs=1)
    return [root / "2017-12", root / "2017-11"], root / "alone"


@pytest.fixture
def cluster(tmp_path):
    """Two worker processes, in a folder from which the test's relative paths lead nowhere."""
    script = (
        "import sys; from distributed import LocalCluster\n"
        "if __name__ == '__main__':\n"
        "  with LocalCluster(n_workers=2, threads_per_worker=2, host='127.0.0.1',"
        "                    dashboard_address=None) as cluster:\n"
        "    print(cluster.scheduler_address, flush=True); sys.stdin.read()"
    )
    (elsewhere := tmp_path / "elsewhere").mkdir()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], cwd=elsewhere, **pipes) as process:
        yield process.stdout.readline().strip()


def test_many_jobs_give_the_bytes_of_one(months, out):
    (source, _), alone = months
    run(source, out, jobs=3)
    assert snapshot(out) == snapshot(alone / source.name)
    with ThreadPoolExecutor(2) as threads:
        run(source, out, scheduler=threads)
    assert snapshot(out) == snapshot(alone / source.name)


def test_threads_print_the_same_paper(issued, tmp_path):
    with ThreadPoolExecutor(3) as threads:
        render(issued, tmp_path / "threads", stage="advance", also=["pdf"], scheduler=threads)
    render(issued, tmp_path / "alone", stage="advance", also=["pdf"], jobs=1)
    assert snapshot(tmp_path / "threads") == snapshot(tmp_path / "alone")


def test_many_months_go_into_a_folder_each(months, out):
    sources, alone = months
    status, text, _ = orem("run", *sources, "--out", out, "--jobs", 2)
    assert (status, [line[:7] for line in text.splitlines()]) == (0, ["2017-11", "2017-12"])
    assert snapshot(out) == snapshot(alone)


def test_dask_gives_the_same_bytes_with_no_shared_files(months, cluster, out):
    sources, alone = months
    script = "import sys; from orem.app.cli import main; sys.exit(main())"
    for names, expected in ((["2017-11"], alone / "2017-11"), (["2017-11", "2017-12"], alone)):
        target = out / str(len(names))
        arguments = ["run", *names, "--out", target, "--scheduler", cluster]
        done = python(script, *arguments, cwd=sources[0].parent, capture_output=True)
        assert done.returncode == 0, done.stderr
        assert snapshot(target) == snapshot(expected)


def test_a_fault_in_one_month_stops_them_all(months, month, out):
    sources, _ = months
    month.set("generation", 2, selected="-1")
    with pytest.raises(InputError) as stop:
        run_months([*sources, month, sources[0]], out, jobs=1)
    assert [fault.place.column for fault in stop.value.faults] == ["selected", ""]
    assert "is for 2017-12" in stop.value.faults[1].message
    assert not out.exists()


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="the patch reaches workers by fork")
def test_a_killed_worker_leaves_the_previous_output_whole(month, out):
    run(month, out, stage="advance")
    before = snapshot(out)
    script = (
        "import os, sys; from orem.app import cli; from orem.app.runs import rendering;"
        "rendering.generate = lambda *_: os.kill(os.getpid(), 9); sys.exit(cli.main())"
    )
    done = python(script, "run", month, "--out", out, "--jobs", 2, capture_output=True)
    assert (done.returncode, "a worker was lost" in done.stderr) == (2, True)
    assert snapshot(out) == before
    assert sorted(path.name for path in out.parent.iterdir()) == ["input", "out"]


def test_a_write_that_the_system_refuses_leaves_it_whole_too(month, out):
    run(month, out, stage="advance")
    before = snapshot(out)
    done = python(
        "import sys; from orem.app.cli import main; sys.exit(main())",
        *("run", month, "--out", out, "--jobs", 2),
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
    )
    assert (done.returncode, "File too large" in done.stderr) == (2, True)
    assert snapshot(out) == before


def test_a_long_run_shows_a_bar_on_a_terminal(month, out):
    script = (
        "import sys, time; from orem.app import cli; from orem.app.runs import rendering; make = rendering._make;"
        "rendering._make = lambda batch: time.sleep(0.7) or make(batch); cli.main()"
    )
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    python(script, "run", month, "--out", out, stdout=subprocess.DEVNULL, stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        shown = os.read(screen, 4096)
    os.close(screen)
    assert b"%|" in shown
    assert b"documents" in shown


@pytest.mark.parametrize("command", ["--help", "forms"])
def test_a_listing_imports_no_document_library(command):
    script = (
        "import atexit, sys; from orem.app.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    loaded = set(python(script, command, capture_output=True).stderr.split())
    assert "orem.app.cli" in loaded
    assert not loaded & DOCUMENT_LIBRARIES
