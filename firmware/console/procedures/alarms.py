"""Conditions that the operator must know of. Each is shown, sounded and logged."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Alarms:
    """An alarm `name` has the texts alarm.<name> and alarm.<name>.do in the language files."""

    def __init__(self, on_change: "Callable[[str, bool], None]") -> None:
        self.active: "list[str]" = []
        self.unseen: "list[str]" = []
        """Raised, and not yet put before the operator."""
        self._on_change = on_change
        self._disagreed: "dict[str, int]" = {}

    def watch(self, name: str, condition: object, seconds: int = 1) -> None:
        """Call each second. The alarm comes or goes once `condition` has held for `seconds`."""
        raised = name in self.active
        if bool(condition) == raised:
            self._disagreed.pop(name, None)
            return
        self._disagreed[name] = self._disagreed.get(name, 0) + 1
        if self._disagreed[name] >= seconds:
            del self._disagreed[name]
            if raised:
                self.active.remove(name)
            else:
                self.active.append(name)
                self.unseen.append(name)
            self._on_change(name, not raised)
