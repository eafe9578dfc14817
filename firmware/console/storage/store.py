"""Settings in internal flash, kept twice so that one damaged copy loses nothing."""

from console.on_demand import OnDemand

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
        with OnDemand():
            from console.storage.store_files import load

            load(self)

    def get(self, name: str) -> "Value | None":
        """The stored value, or else the setting's default."""
        if name not in self.values and name not in self._defaults:
            with OnDemand():
                from console.storage.store_files import default

                self._defaults[name] = default(self, name)
        return self.values.get(name, self._defaults.get(name))

    def update(self, values: "dict[str, Value]") -> None:
        """Raises OSError if the flash cannot be written."""
        self.values.update(values)
        with OnDemand():
            from console.storage.store_files import save

            save(self)
