"""The console's sealing key: made here at the first start, and kept in internal flash."""

import os
from binascii import hexlify, unhexlify

from console.storage.store import LOST, Store
from isocalc.seal import KEY_BYTES
from isocalc.settings import Word

# In halves, as a word holds 40 characters.
_HALVES = (Word("first"), Word("second"))


def load(has_sealed: bool) -> "tuple[bytes, str | None]":
    """The key, and its store's `trouble`. With LOST the key is a new one, and not yet kept."""
    store = Store("key", _HALVES)
    if store.values:
        return unhexlify("".join(str(store.values[half.name]) for half in _HALVES)), store.trouble
    key = os.urandom(KEY_BYTES)
    if has_sealed or store.trouble:
        return key, LOST
    keep(key)
    return key, None


def keep(key: bytes) -> None:
    """Raises OSError if the flash cannot be written."""
    digits = hexlify(key).decode()
    Store("key", _HALVES).update({"first": digits[:KEY_BYTES], "second": digits[KEY_BYTES:]})
