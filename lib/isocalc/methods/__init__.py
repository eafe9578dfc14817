"""The methods, as data. Each profile is one module here, imported only when it is asked for."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Method

NAMES = ("niea-a101", "niea-a103", "niea-a441", "niea-a450", "gbt-16157", "epa-5")


def load(name: str) -> "Method":
    """The profile of the method `name`. Raises ValueError for a name that is not in NAMES."""
    if name not in NAMES:
        raise ValueError("must be one of " + ", ".join(NAMES))
    return __import__(
        "isocalc.methods." + name.replace("-", "_"), None, None, ["Profile"]
    ).Profile()
