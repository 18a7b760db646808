"""The files of providers' commands that come with the product."""

from ..edo.crypto.provider_file import SHIPPED


def shipped_provider(name: str) -> bytes:
    """The content of such a file, for a user to keep and adjust."""
    return (SHIPPED / f"{name}.toml").read_bytes()
