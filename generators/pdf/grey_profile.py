"""The ICC profile that tells what our greys mean, which PDF/A requires (ICC.1:2001-04)."""

import struct

# Not a message.
NAME = "Grey, gamma 2.2"
_HEADER_SIZE, _TAG_ENTRY_SIZE = 128, 12
_VERSION = 0x02100000
_DATE = (2000, 1, 1, 0, 0, 0)
_D50_WHITE = struct.pack(">3L", 0xF6D6, 0x10000, 0xD32D)  # X, Y and Z, in 65,536ths.
_GAMMA = round(2.2 * 256)


def grey_profile() -> bytes:
    """The least profile of a monochrome display: a name, a white point and a tone curve."""
    name = NAME.encode() + b"\0"
    # Each tag starts with its type. The name's Unicode and Macintosh variants are left empty.
    tags = {
        b"desc": struct.pack(">4s4xL", b"desc", len(name)) + name + bytes(78),
        b"cprt": struct.pack(">4s4x", b"text") + b"No copyright\0",
        b"wtpt": struct.pack(">4s4x", b"XYZ ") + _D50_WHITE,
        b"kTRC": struct.pack(">4s4xLH", b"curv", 1, _GAMMA),
    }
    start = _HEADER_SIZE + 4 + _TAG_ENTRY_SIZE * len(tags)
    table, body = struct.pack(">L", len(tags)), b""
    for signature, tag in tags.items():
        table += struct.pack(">4sLL", signature, start + len(body), len(tag))
        body += tag + bytes(-len(tag) % 4)
    size = start + len(body)
    header = struct.pack(
        ">L4xL4s4s4s6H4s28x", size, _VERSION, b"mntr", b"GRAY", b"XYZ ", *_DATE, b"acsp"
    )
    return (header + _D50_WHITE).ljust(_HEADER_SIZE, b"\0") + table + body
