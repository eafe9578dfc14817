"""Lets CPython import firmware modules, which take `const` from MicroPython's own module."""

import sys
import types

_micropython = types.ModuleType("micropython")
_micropython.const = lambda value: value
sys.modules.setdefault("micropython", _micropython)
