"""A check is a value held against one of a method's limits. The verdict follows from the checks."""

from isocalc import dates
from isocalc.methods.base import IF_GIVEN, OPTIONAL, STRICT, WARN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from isocalc.methods.base import Limit
    from isocalc.run import Date

# A reading that equals its limit must still do so after a change of unit in single precision.
_SLACK = 2e-6


class Check:
    """`status` is "pass", "fail", "warn" or "missing". `value`, `low` and `high` are SI."""

    subject = ""  # which of several, such as a pollutant or the number of a leak check

    def __init__(self, check_id: str, status: str, value: "float | None", limit: "Limit") -> None:
        self.id = check_id
        self.status = status
        self.value = value
        self.low, self.high, self.clause, self.flags = limit

    @property
    def required(self) -> bool:
        """Whether the verdict waits for this check's data."""
        return not self.flags & OPTIONAL


class Checklist:
    """Collects checks. One that is not among `limits` does not apply, and is left out."""

    def __init__(self, limits: "dict[str, Limit]") -> None:
        self.limits = limits
        self.checks: list[Check] = []

    def add(self, check_id: str, value: "float | None", subject: str = "") -> None:
        """Holds `value` against the bounds in the profile."""
        limit = self.limits.get(check_id)
        if limit:
            self.against(check_id, value, limit[0], limit[1], subject)

    def against(
        self,
        check_id: str,
        value: "float | None",
        low: "float | None",
        high: "float | None",
        subject: str = "",
    ) -> None:
        """Holds `value` against bounds that depend on the run. With neither, data is missing."""
        limit = self.limits.get(check_id)
        if limit:
            known = value is not None and (low is not None or high is not None)
            met = within(value or 0.0, low, high, bool(limit[3] & STRICT)) if known else None
            self.record(check_id, met, value, (low, high, limit[2], limit[3]), subject)

    def confirm(self, check_id: str, met: "bool | None", subject: str = "") -> None:
        """Adds a check that is only met or not."""
        limit = self.limits.get(check_id)
        if limit:
            self.record(check_id, met, None, limit, subject)

    def age(
        self, check_id: str, since: "Date | None", on: "Date | None", subject: str = ""
    ) -> None:
        """Holds an age in days against a limit in months. A date still to come covers nothing."""
        limit = self.limits.get(check_id)
        if limit and limit[1] and since and on:
            days = dates.day_number(on) - dates.day_number(since)
            self.against(check_id, days, 0, dates.days_valid(since, int(limit[1])), subject)
        else:
            self.against(check_id, None, None, None, subject)

    def record(
        self,
        check_id: str,
        met: "bool | None",
        value: "float | None",
        limit: "Limit",
        subject: str = "",
    ) -> None:
        """Adds a check that is already decided: `met` is None where it could not be."""
        if met is None and value is None and limit[3] & IF_GIVEN:
            return
        broken = "warn" if limit[3] & WARN else "fail"
        check = Check(
            check_id, "missing" if met is None else "pass" if met else broken, value, limit
        )
        if subject:
            check.subject = subject
        self.checks.append(check)


def within(value: float, low: "float | None", high: "float | None", strict: bool = False) -> bool:
    slack = -_SLACK if strict else _SLACK
    above = low is None or value >= low - slack * abs(low)
    return above and (high is None or value <= high + slack * abs(high))


def verdict(checks: "Iterable[Check]") -> str:
    """Any failure is "invalid"; else a required check without data is "incomplete"."""
    outcome = "valid"
    for check in checks:
        if check.status == "fail":
            return "invalid"
        if check.status == "missing" and check.required:
            outcome = "incomplete"
    return outcome
