"""The methods, as data. Each profile is one module here, imported only when it is asked for."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Method

NAMES = ("niea-a101", "niea-a103", "niea-a441", "niea-a450", "gbt-16157", "epa-5")
# A moisture run is with impingers or a condenser; "tubes" is one with absorption tubes.
KINDS = ("isokinetic", "velocity", "moisture", "tubes", "gas")


def load(name: str, kind: str = "isokinetic") -> "Method":
    """The profile of the method `name`, with the limits of that kind of run.

    Raises ValueError for an unknown name, or a kind of run that the method does not have.
    """
    if name not in NAMES:
        raise ValueError("must be one of " + ", ".join(NAMES))
    module = __import__("isocalc.methods." + name.replace("-", "_"), None, None, ["Profile"])
    method = module.Profile()
    if kind != "isokinetic":
        changes = method.variant(kind)
        if changes is None:
            raise ValueError("%s has no run of the kind %s" % (name, kind))
        for attribute, value in changes.items():
            setattr(method, attribute, value)
    return method
