"""Signing and encrypting (CMS) through OpenSSL's library, to start no process per document."""

import ctypes
import ctypes.util
import weakref
from collections.abc import Generator
from contextlib import contextmanager
from ctypes import c_char_p, c_int, c_long, c_uint, c_ulong, c_void_p
from functools import cache

from ...language import text_of, tr, tr_constant
from ..errors import DocumentFault, EngineError

# Constants of OpenSSL's headers. First the CMS_* flags:
_NO_SIGNER_CERT_VERIFY = 0x20
_DETACHED = 0x40
_BINARY = 0x80
_NOSMIMECAP = 0x200
_PARTIAL = 0x4000
_KEY_PARAM = 0x40000
_CADES = 0x100000
_ALL_METHODS = 0xFFFF  # ENGINE_METHOD_ALL
_BIO_INFO = 3  # BIO_CTRL_INFO
_SET_CIPHER = 12  # EVP_PKEY_CTRL_CIPHER
_ANY = -1  # Any type of key, or any operation.

# The engine's Kuznyechik and Magma envelopes decrypt to wrong bytes, with no error, past a few kB.
_CIPHER = b"gost89"
_TOO_LARGE = tr_constant("is too large", sense="for OpenSSL")

_P = c_void_p
# For each function, the type of its result and then those of its arguments.
_PROTOTYPES: dict[str, tuple[type | None, ...]] = {
    "BIO_ctrl": (c_long, _P, c_int, c_long, _P),
    "BIO_free": (c_int, _P),
    "BIO_new": (_P, _P),
    "BIO_new_mem_buf": (_P, c_char_p, c_int),
    "BIO_s_mem": (_P,),
    "CMS_ContentInfo_free": (None, _P),
    "CMS_RecipientInfo_get0_pkey_ctx": (_P, _P),
    "CMS_add1_recipient_cert": (_P, _P, _P, c_uint),
    "CMS_decrypt": (c_int, _P, _P, _P, _P, _P, c_uint),
    "CMS_encrypt": (_P, _P, _P, _P, c_uint),
    "CMS_final": (c_int, _P, _P, _P, c_uint),
    "CMS_sign": (_P, _P, _P, _P, _P, c_uint),
    "CMS_verify": (c_int, _P, _P, _P, _P, _P, c_uint),
    "ENGINE_by_id": (_P, c_char_p),
    "ENGINE_init": (c_int, _P),
    "ENGINE_set_default": (c_int, _P, c_uint),
    "ERR_clear_error": (None,),
    "ERR_get_error": (c_ulong,),
    "ERR_reason_error_string": (c_char_p, c_ulong),
    "EVP_CIPHER_get_nid": (c_int, _P),
    "EVP_PKEY_CTX_ctrl": (c_int, _P, c_int, c_int, c_int, c_int, _P),
    "EVP_PKEY_free": (None, _P),
    "EVP_get_cipherbyname": (_P, c_char_p),
    "PEM_read_bio_PrivateKey": (_P, _P, _P, _P, c_char_p),
    "X509_check_private_key": (c_int, _P, _P),
    "X509_free": (None, _P),
    "d2i_CMS_bio": (_P, _P, _P),
    "d2i_X509_bio": (_P, _P, _P),
    "i2d_CMS_bio": (c_int, _P, _P),
}


@cache
def library() -> ctypes.CDLL:
    """The library, with the GOST engine loaded into this process alone."""
    try:
        lib = _open_library()
        for name, (result, *arguments) in _PROTOTYPES.items():
            function = getattr(lib, name)
            function.restype, function.argtypes = result, arguments
    except (AttributeError, OSError):
        raise EngineError(tr("no libcrypto 3 with engines was found")) from None
    engine = lib.ENGINE_by_id(b"gost")
    ready = engine and lib.ENGINE_init(engine) and lib.ENGINE_set_default(engine, _ALL_METHODS)
    lib.ERR_clear_error()
    if not ready:
        raise EngineError(tr("OpenSSL cannot load the engine"))
    return lib


def _open_library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL("libcrypto.so.3")
    except OSError:
        # By version, because macOS aborts a process that loads its own unversioned libcrypto.
        name = ctypes.util.find_library("crypto.3") or ctypes.util.find_library("libcrypto-3-x64")
        if name is None:
            raise
        return ctypes.CDLL(name)


class KeyPair:
    """A private key and its certificate."""

    def __init__(self, certificate: bytes, key: bytes, passphrase: str) -> None:
        lib = library()
        self._certificate = _load_certificate(certificate)
        weakref.finalize(self, lib.X509_free, self._certificate)
        with _input_stream(key) as source:
            loaded = lib.PEM_read_bio_PrivateKey(source, None, None, passphrase.encode())
        self._key = _checked(loaded, tr("is not a PEM private key, or the passphrase is wrong"))
        weakref.finalize(self, lib.EVP_PKEY_free, self._key)
        _checked(
            lib.X509_check_private_key(self._certificate, self._key),
            tr("does not belong to the certificate beside it"),
        )

    def sign(self, content: bytes) -> bytes:
        """A detached CAdES-BES signature."""
        flags = _DETACHED | _BINARY | _CADES | _NOSMIMECAP
        with _input_stream(content) as source:
            made = library().CMS_sign(self._certificate, self._key, None, source, flags)
        with _freed_after(made, tr("cannot be signed")) as cms:
            return _cms_as_der(cms)

    def decrypt(self, envelope: bytes) -> bytes:
        with _parsed_cms(envelope) as cms, _output_stream() as target:
            done = library().CMS_decrypt(cms, self._key, self._certificate, None, target, _BINARY)
            _checked(done, tr("cannot be decrypted"))
            return _stream_bytes(target)


def encrypt(content: bytes, certificate: bytes) -> bytes:
    """The content in a DER envelope that only the certificate's owner can decrypt."""
    lib, failure = library(), tr("cannot be encrypted")
    cipher = _checked(lib.EVP_get_cipherbyname(_CIPHER), failure)
    recipient = _load_certificate(certificate)
    try:
        empty = lib.CMS_encrypt(None, None, cipher, _BINARY | _PARTIAL)
        with _freed_after(empty, failure) as cms, _input_stream(content) as source:
            added = _checked(lib.CMS_add1_recipient_cert(cms, recipient, _KEY_PARAM), failure)
            # The engine wraps the key differently for each cipher, so it must be told which.
            wrapping = lib.CMS_RecipientInfo_get0_pkey_ctx(added)
            cipher_id = lib.EVP_CIPHER_get_nid(cipher)
            status = lib.EVP_PKEY_CTX_ctrl(wrapping, _ANY, _ANY, _SET_CIPHER, cipher_id, None)
            _checked(status > 0, failure)
            _checked(lib.CMS_final(cms, source, None, _BINARY), failure)
            return _cms_as_der(cms)
    finally:
        lib.X509_free(recipient)


def is_intact(signature: bytes, content: bytes | None) -> bool:
    """Whether the signature fits `content`, or with None the content that it carries."""
    lib = library()
    with _parsed_cms(signature) as cms, _input_stream(content or b"") as source:
        detached = None if content is None else source
        intact = lib.CMS_verify(cms, None, None, detached, None, _NO_SIGNER_CERT_VERIFY | _BINARY)
    lib.ERR_clear_error()  # Python's ssl module reads the same queue.
    return intact == 1


def _checked(result: int | None, failure: str) -> int:
    """The result of a call, unless it is null or zero: then raises, with OpenSSL's reason."""
    if result:
        return result
    lib = library()
    reason = lib.ERR_reason_error_string(lib.ERR_get_error())
    lib.ERR_clear_error()
    raise DocumentFault(text_of(failure) + (f" (OpenSSL: {reason.decode()})" if reason else ""))


def _load_certificate(der: bytes) -> int:
    with _input_stream(der) as source:
        return _checked(library().d2i_X509_bio(source, None), tr("is not a certificate"))


@contextmanager
def _parsed_cms(der: bytes) -> Generator[int]:
    with (
        _input_stream(der) as source,
        _freed_after(library().d2i_CMS_bio(source, None), tr("is not CMS")) as cms,
    ):
        yield cms


@contextmanager
def _freed_after(cms: int | None, failure: str) -> Generator[int]:
    """Yields a CMS structure that a call has just returned, and frees it afterwards."""
    try:
        yield _checked(cms, failure)
    finally:
        library().CMS_ContentInfo_free(cms)


@contextmanager
def _input_stream(content: bytes) -> Generator[int]:
    stream = _checked(library().BIO_new_mem_buf(content, len(content)), _TOO_LARGE)
    try:
        yield stream
    finally:
        library().BIO_free(stream)


@contextmanager
def _output_stream() -> Generator[int]:
    stream = _checked(library().BIO_new(library().BIO_s_mem()), _TOO_LARGE)
    try:
        yield stream
    finally:
        library().BIO_free(stream)


def _stream_bytes(stream: int) -> bytes:
    start = c_void_p()
    size = library().BIO_ctrl(stream, _BIO_INFO, 0, ctypes.byref(start))
    return ctypes.string_at(start, size) if size else b""


def _cms_as_der(cms: int) -> bytes:
    with _output_stream() as target:
        _checked(library().i2d_CMS_bio(target, cms), tr("cannot be encoded"))
        return _stream_bytes(target)
