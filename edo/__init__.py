"""Signing, encryption, delivery and the archive. All cryptography is OpenSSL's."""
