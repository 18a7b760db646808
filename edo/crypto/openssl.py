"""The `openssl` command, for what is done once for each certificate."""

import os
import subprocess
from pathlib import Path

from ..errors import EngineError
from .libcrypto import library

CONFIGURATION = Path(__file__).with_name("openssl.cnf")


def openssl(*arguments: str | Path, folder: Path) -> tuple[bool, str]:
    """Whether it succeeded, and what it said."""
    library()  # Without the engine the command would carry on with other algorithms.
    environment = {**os.environ, "OPENSSL_CONF": str(CONFIGURATION)}
    try:
        done = subprocess.run(
            ["openssl", *arguments],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except FileNotFoundError:
        raise EngineError("there is no openssl command") from None
    return done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
