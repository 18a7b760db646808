"""`make test-windows`: writes what Windows must match, and runs pytest under Wine.

Arguments are passed to pytest in place of the usual list of tests.
"""

import json
import marshal
import os
import socketserver
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from orem.app import demo_keys, run
from orem.edo.crypto.engine import EngineProvider
from orem.edo.crypto.keys import KeyFolder
from support import ROOT
from support.post import SMALL_MONTH
from windows.story import STORIES, copy_inputs, tell

WINDOWS_PYTHON = ROOT / "tools/windows.sh"
TESTS = ["tests/windows", "-n", "2"]
SECONDS_FOR_A_TEST = 600
# Each call of a provider starts a Windows program, so few documents are signed.
SIGNED = ("HOLMM001_eur_frsrm025.xls", "HOLMM001_eur_75.xls", "CFR_eur_xml_fact_liab.xml")


def write_stories(reference):
    for name in STORIES:
        folder = reference / name / "месяц и год"
        copy_inputs(name, folder)
        (reference / f"{name}.json").write_text(json.dumps(tell(name, folder)))
        folder.rename(reference / name / "files")


def write_exchange(folder):
    """An unsigned folder of a few documents, and keys. Windows gets the certificates alone."""
    out = folder / "out"
    run(SMALL_MONTH, out, jobs=1)
    manifest = json.loads((out / "manifest.json").read_bytes())
    for entry in [each for each in manifest["documents"] if not each["path"].endswith(SIGNED)]:
        manifest["documents"].remove(entry)
        (out / entry["path"]).unlink()
    (out / "manifest.json").write_text(json.dumps(manifest))
    demo_keys(folder / "store", out)
    (folder / "keys").mkdir()
    for certificate in (folder / "store").glob("*.pem"):
        (folder / "keys" / certificate.name).write_bytes(certificate.read_bytes())


def gost_server(keys):
    """Does the cryptography for mock_provider.py, since Wine has no GOST of its own."""
    engine = EngineProvider(KeyFolder(keys))
    operations = {
        "sign": engine.sign,
        "verify": lambda document, signature: bool(engine.signature_fault(signature, document)),
        "encrypt": engine.encrypt,
        "decrypt": engine.decrypt,
    }

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            name, *arguments = marshal.load(self.rfile)
            self.wfile.write(marshal.dumps(operations[name](*arguments)))

    server = socketserver.TCPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server


def main():
    with tempfile.TemporaryDirectory() as name:
        reference = Path(name)
        with subprocess.Popen([WINDOWS_PYTHON, "--version"]) as setting_up:
            write_stories(reference)
            write_exchange(reference / "exchange")
        if setting_up.returncode:
            return setting_up.returncode
        server = gost_server(reference / "exchange/store")
        settings = {
            "OREM_REFERENCE": f"Z:{reference}",  # Wine's drive Z: is Linux's root.
            "OREM_GOST_PORT": str(server.server_address[1]),
        }
        options = ["-p", "no:cacheprovider", f"--timeout={SECONDS_FOR_A_TEST}", "--color=no"]
        options += ["--basetemp", r"C:\Временные файлы"]
        command = [WINDOWS_PYTHON, "-m", "pytest", *options, *(sys.argv[1:] or TESTS)]
        return subprocess.run(command, cwd=ROOT, env=os.environ | settings).returncode


if __name__ == "__main__":
    sys.exit(main())
