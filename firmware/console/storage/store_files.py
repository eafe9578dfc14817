"""The two files of a `Store`. It loads this only for the moment of reading or writing them."""

import os

from console.storage.card import make_folder, size
from console.storage.store import FOLDER, LOST, RESTORED
from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.storage.store import Store
    from isocalc.settings import Value


def default(store: "Store", name: str) -> "Value | None":
    return next(each.default for each in store.declared if each.name == name)


def save(store: "Store") -> None:
    make_folder(FOLDER)
    data = record.dump_settings(store.declared, store.values)
    for path in _paths(store):
        # littlefs shows a file's new content only once it is closed, so each write is atomic.
        with open(path, "wb") as file:
            file.write(data)


def load(store: "Store") -> None:
    copies = [_read(store, path) for path in _paths(store)]
    good = [copy for copy in copies if copy is not None]
    if good:
        store.values = good[0]
        if len(good) < len(copies):
            store.trouble = RESTORED
        # Sound copies differ if the power failed between them. The first is the newer.
        if copies[0] != copies[1]:
            try:
                save(store)
            except OSError:
                pass  # the flash is full, and the next load tries again
        return
    for path in _paths(store):
        if size(path):
            os.rename(path, path + ".bad")
        if size(path + ".bad"):
            store.trouble = LOST  # at every load, until the values have been given again


def _paths(store: "Store") -> "list[str]":
    return ["%s/%s.%d.csv" % (FOLDER, store.name, copy) for copy in (1, 2)]


def _read(store: "Store", path: str) -> "dict[str, Value] | None":
    try:
        with open(path, "rb") as file:
            return record.load_settings(store.declared, file)
    except (OSError, ValueError):
        return None
