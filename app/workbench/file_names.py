"""Names for files that come from outside."""

import re

from .. import OremError

_LONGEST_NAME_BYTES = 240
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def safe_name(given: str) -> str:
    """The last part of the name, in characters that every system takes for a plain file's."""
    name = _NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", given)[-1]).strip(". ") or "_"
    if len(name.encode(errors="replace")) > _LONGEST_NAME_BYTES:
        raise OremError(f"Имя файла «{name}» слишком длинное. Сократите его и повторите.")
    return f"_{name}" if _DEVICE.match(name) else name
