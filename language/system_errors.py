"""What the operating system says of a failure, in both languages."""

import errno

from .texts import Text, tr, tr_constant

_MEANINGS: dict[int | None, Text] = {
    errno.ENOENT: tr_constant("No such file or directory", sense="system"),
    errno.EACCES: tr_constant("Permission denied", sense="system"),
    errno.EPERM: tr_constant("Operation not permitted", sense="system"),
    errno.EEXIST: tr_constant("File exists", sense="system"),
    errno.ENOTDIR: tr_constant("Not a directory", sense="system"),
    errno.EISDIR: tr_constant("Is a directory", sense="system"),
    errno.ENOTEMPTY: tr_constant("Directory not empty", sense="system"),
    errno.ENOSPC: tr_constant("No space left on device", sense="system"),
    errno.EDQUOT: tr_constant("Disk quota exceeded", sense="system"),
    errno.EROFS: tr_constant("Read-only file system", sense="system"),
    errno.ENAMETOOLONG: tr_constant("File name too long", sense="system"),
    errno.EFBIG: tr_constant("File too large", sense="system"),
    errno.EMFILE: tr_constant("Too many open files", sense="system"),
    errno.ELOOP: tr_constant("Too many levels of symbolic links", sense="system"),
    errno.EIO: tr_constant("Input/output error", sense="system"),
    errno.EINVAL: tr_constant("Invalid argument", sense="system"),
    errno.EBUSY: tr_constant("Device or resource busy", sense="system"),
    errno.ENOMEM: tr_constant("Cannot allocate memory", sense="system"),
    errno.ECONNREFUSED: tr_constant("Connection refused", sense="system"),
    errno.ECONNRESET: tr_constant("Connection reset by peer", sense="system"),
    errno.ETIMEDOUT: tr_constant("Connection timed out", sense="system"),
    errno.ENETUNREACH: tr_constant("Network is unreachable", sense="system"),
    errno.EHOSTUNREACH: tr_constant("No route to host", sense="system"),
}


def cause_of(error: OSError) -> Text:
    """The system's own words in English, and what they mean in Russian."""
    words = error.strerror or str(error)
    if isinstance(words, Text):  # We raised it ourselves.
        return words
    if not words.isascii():  # Russian Windows words its own errors, and more exactly than errno.
        return Text(words, words)
    meaning = _MEANINGS.get(error.errno) or tr("a failure of the system: {words}", words=words)
    return Text(words, meaning.russian)
