"""The console's sealing key: made here on first use, and kept in internal flash."""

import os

from console.storage.card import make_folder
from console.storage.store import FOLDER
from isocalc.seal import KEY_BYTES

_PATH = FOLDER + "/seal.key"


def load() -> bytes:
    try:
        with open(_PATH, "rb") as file:
            key = file.read()
    except OSError:
        key = b""
    if len(key) != KEY_BYTES:
        key = os.urandom(KEY_BYTES)
        make_folder(FOLDER)
        with open(_PATH, "wb") as file:
            file.write(key)
    return key
