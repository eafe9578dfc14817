"""A job while it is being entered or changed. Each change is kept at once, as the last job."""

from console.on_demand import OnDemand
from console.procedures.jobs.job import Job
from console.storage import jobs
from isocalc import methods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.station import Station
    from isocalc.methods.base import Method
    from isocalc.settings import Setting, Value

_METER = ("meter_y", "orifice_dh_at_pa")
# These runs serve a stack test, whose time per point is not theirs to change.
_BORROWING = ("moisture", "tubes")


class Draft:
    def __init__(self, station: "Station", kind: str, given: "dict[str, Value]", card: str) -> None:
        self.kind = kind
        self.new = "method" not in given
        self.typed: "dict[str, Value]" = {}
        self.nozzle_id: "int | None" = None
        self._station = station
        self._given = given
        self._card = card
        self._time_s = given.get("time_per_point_s")
        given.setdefault("name", "JOB %d" % (int(station.counters.get("last_log") or 0) + 1))

    def job(self) -> Job:
        made = Job(self._given, self._station.calibration.values)
        made.set(self.typed)
        return made

    def method(self) -> "Method | None":
        """None until the job names a method that has this kind of run."""
        try:
            self._station.method = methods.load(str(self._given.get("method")), self.kind)
        except ValueError:
            self._station.method = None
        return self._station.method

    def missing(self) -> "list[str]":
        method = self.method()
        if not method:
            return ["method"]
        values = self.job().values
        if not method.samples:
            return _missing(values, "velocity")
        return _missing(values, self.kind) + [name for name in _METER if name not in values]

    def can_drop(self, setting: "Setting") -> bool:
        """Whether the job has a value of its own for `setting`, and could do without it."""
        if setting.name not in self._given or setting.default is not None or setting.name == "name":
            return False
        others = {name: value for name, value in self._given.items() if name != setting.name}
        return setting.name not in _missing(others, "isokinetic") + list(_METER)

    def change(self, values: "dict[str, Value | None]") -> None:
        """A value of None is taken out of the job."""
        for name, value in values.items():
            if value is None:
                self._given.pop(name, None)
                self.typed.pop(name, None)
            else:
                self._given[name] = self.typed[name] = value
        self._keep()

    def accept(self, made: Job) -> Job:
        """`made` is about to run: add what the console knows of it, and keep it as the last job."""
        self._keep()
        if self.kind in ("isokinetic", "velocity"):
            with OnDemand():
                from console.procedures.jobs import found_moisture

                found_moisture.credit(self._station, made)
        with OnDemand():
            from console.storage.equipment import nozzles

            owned = nozzles().items()
        bore_m = float(made.values.get("nozzle_m", 0))
        dates = [
            date or ""
            for ident, owned_m, date in owned
            if abs(owned_m - bore_m) < 1e-6 and self.nozzle_id in (None, ident)
        ]
        if dates:
            made.values.pop("nozzle_calibrated", None)
            if min(dates):  # of two nozzles alike, the one measured longer ago
                made.set({"nozzle_calibrated": min(dates)}, "calibration")
        return made

    def _keep(self) -> None:
        values = dict(self._given)
        if self.kind in _BORROWING:
            values.pop("time_per_point_s", None)
            if self._time_s:
                values["time_per_point_s"] = self._time_s
        jobs.replace(jobs.last(), values)
        jobs.replace(jobs.last_card(), {"fingerprint": self._card})


def _missing(values: "dict[str, Value]", kind: str) -> "list[str]":
    with OnDemand():
        from isocalc.job import missing

        return missing(values, kind)
