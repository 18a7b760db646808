"""The documents that the rules of the Russian wholesale electricity market prescribe.

The API is in `orem.app`.
"""

from .aliases import install

install()
