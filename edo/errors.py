"""What can go wrong between a finished document and its recipient."""

from ..calc.errors import OremError


class EngineError(OremError):
    """GOST cryptography is not installed."""

    def __init__(self, cause: str) -> None:
        super().__init__(
            f"GOST cryptography is not available: {cause}. Install OpenSSL 3 and its GOST engine"
            " (on Debian or Ubuntu: apt install openssl libengine-gost-openssl)"
            ", or name your own provider with --provider"
        )


class ProviderError(OremError):
    """A provider's file is wrong, or its program cannot work. No document can go on."""


class DocumentFault(OremError):  # noqa: N818
    """A fault in one document or one key. Work on the other documents can go on."""
