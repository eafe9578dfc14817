"""Where the firmware's sources are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries firmware/ and boards/ inside the package; a checkout has them at its top.
ROOT = _PACKAGE / "onboard" if (_PACKAGE / "onboard").is_dir() else _PACKAGE.parents[1]
