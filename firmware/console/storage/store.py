"""Settings in internal flash, kept twice so that one damaged copy loses nothing."""

import os

from console.storage.card import make_folder, size
from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from isocalc.settings import Setting, Value

FOLDER = "/data"

RESTORED = "restored"
LOST = "lost"


class Store:
    def __init__(self, name: str, declared: "Iterable[Setting]") -> None:
        self.name = name
        self.values: "dict[str, Value]" = {}
        self.trouble: "str | None" = None
        """RESTORED if one copy was damaged, LOST if both were."""
        self.declared = declared
        self._defaults: "dict[str, Value | None]" = {}
        self._paths = ["%s/%s.%d.csv" % (FOLDER, name, copy) for copy in (1, 2)]
        self._load()

    def get(self, name: str) -> "Value | None":
        """The stored value, or else the setting's default."""
        if name not in self.values and name not in self._defaults:
            self._defaults[name] = next(each.default for each in self.declared if each.name == name)
        return self.values.get(name, self._defaults.get(name))

    def update(self, values: "dict[str, Value]") -> None:
        """Raises OSError if the flash cannot be written."""
        self.values.update(values)
        make_folder(FOLDER)
        data = record.dump_settings(self.declared, self.values)
        for path in self._paths:
            # littlefs shows a file's new content only once it is closed, so each write is atomic.
            with open(path, "wb") as file:
                file.write(data)

    def _load(self) -> None:
        copies = [_read(path, self.declared) for path in self._paths]
        good = [copy for copy in copies if copy is not None]
        if good:
            self.values = good[0]
            if len(good) < len(copies):
                self.trouble = RESTORED
            # Sound copies differ if the power failed between them. The first is the newer.
            if copies[0] != copies[1]:
                try:
                    self.update({})
                except OSError:
                    pass  # the flash is full, and the next load tries again
            return
        for path in self._paths:
            if size(path):
                os.rename(path, path + ".bad")
            if size(path + ".bad"):
                self.trouble = LOST  # at every load, until the values have been given again


def _read(path: str, declared: "Iterable[Setting]") -> "dict[str, Value] | None":
    try:
        with open(path, "rb") as file:
            return record.load_settings(declared, file)
    except (OSError, ValueError):
        return None
