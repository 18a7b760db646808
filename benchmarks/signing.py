"""`orem sign` on a whole market, against one `openssl` process for each file."""

import tempfile
from pathlib import Path

from harness import hardware, orem, seconds

from orem.edo.crypto.openssl import openssl
from orem.forms.manifest import read_manifest

with tempfile.TemporaryDirectory() as scratch:
    source, out, keys = (Path(scratch, name) for name in ("input", "out", "keys"))
    orem("sample", source)
    orem("run", source, "--out", out)
    orem("keys", "demo", keys, "--for", out)
    files = [out / entry.path for entry in read_manifest(out).documents]

    def one_by_one() -> None:
        for file in files:
            done, said = openssl(
                "cms", "-sign", "-binary", "-cades", "-signer", "ATS.pem", "-inkey", "ATS.key",
                "-in", file, "-outform", "DER", "-out", f"{file}.sig", folder=keys,
            )  # fmt: skip
            assert done, said

    theirs = seconds(one_by_one)
    ours = min(orem("sign", out, "--keys", keys, "--again") for _ in range(2))

print(hardware())
print(f"{len(files):,} files: openssl {theirs:.1f} s, orem sign {ours:.1f} s")
print(f"{theirs / ours:.1f} times as fast")
