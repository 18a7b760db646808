"""The `openssl` command: for making keys and checking chains, done once per certificate."""

import os
import subprocess
from pathlib import Path
from typing import NamedTuple

from ...language import tr
from ..errors import EngineError
from .libcrypto import library

CONFIGURATION = Path(__file__).with_name("openssl.cnf")


class CommandResult(NamedTuple):
    succeeded: bool
    output: str


def openssl(*arguments: str | Path, folder: Path) -> CommandResult:
    """Runs the command in `folder`, with the GOST engine."""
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
        raise EngineError(tr("there is no openssl command")) from None
    output = (done.stdout + done.stderr).decode(errors="replace")
    return CommandResult(succeeded=done.returncode == 0, output=output)
