"""Set-up for every test."""

import sys
import types

import pytest

# So that a failed assertion in a shared helper shows its values.
pytest.register_assert_rewrite("support")

# Lets CPython import firmware modules that take `const` from MicroPython's own module.
_micropython = types.ModuleType("micropython")
_micropython.const = lambda value: value
sys.modules.setdefault("micropython", _micropython)
