"""A provider's program for Windows. It reads and writes the files; from_linux.py does the GOST."""

import marshal
import os
import socket
import sys
from pathlib import Path


def ask(*request):
    with socket.create_connection(("127.0.0.1", int(os.environ["OREM_GOST_PORT"]))) as server:
        server.sendall(marshal.dumps(request))
        with server.makefile("rb") as answer:
            return marshal.loads(answer.read())


operation, source, *rest = sys.argv[1:]
content = Path(source).read_bytes()
if operation == "sign":
    Path(rest[1]).write_bytes(ask("sign", content, rest[0]))
elif operation == "encrypt":
    Path(rest[1]).write_bytes(ask("encrypt", content, Path(rest[0]).read_bytes()))
elif operation == "decrypt":
    Path(rest[0]).write_bytes(ask("decrypt", content))
elif ask("verify", content, Path(rest[0]).read_bytes()):
    sys.stderr.buffer.write("Ошибка: Неправильная подпись.\r\n".encode("cp866"))
    sys.exit(1)
