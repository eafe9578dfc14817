"""Where the office's calculations put what they find."""

from isocalc.limits import Checklist

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Limit


class Findings(Checklist):
    """Checks, with further results and with notes on what had to be left out."""

    def __init__(self, limits: "dict[str, Limit]") -> None:
        super().__init__(limits)
        self.values: dict[str, float] = {}  # as in the result's JSON, the unit in the name
        self.notes: list[str] = []


class Catch:
    """A pollutant's mass in the sample, and the figures met on the way to it."""

    def __init__(self, molar_mass: "float | None" = None) -> None:
        self.molar_mass = molar_mass
        self.mass_kg: float | None = None
        self.limit_kg: float | None = None  # of detection
        self.below = False  # the laboratory itself reported "<" or "ND"
        self.lacks: list[str] = []  # keys without which there is no mass
        self.values: dict[str, float] = {}
