"""The heap cannot hold every procedure at once, so each is imported for its turn only.

with OnDemand():
    from console.procedures.checks.zero import zero

    return (yield from zero(station))

An object keeps the whole module of its class alive, so what a step hands back should be plain.
"""

import sys


class OnDemand:
    """Forgets, on leaving, every module that was first imported inside."""

    def __enter__(self) -> None:
        self._before = list(sys.modules)

    def __exit__(self, *error: object) -> None:
        for name in sorted(set(sys.modules).difference(self._before), reverse=True):
            package, _, child = name.rpartition(".")
            if package:
                delattr(sys.modules[package], child)
            del sys.modules[name]
