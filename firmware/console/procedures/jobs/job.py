"""A job that is ready to run: every value that it uses, and where each came from.

A job keeps this module, and all that it imports at its top, through the run.
"""

from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.storage.journal import Journal
    from isocalc.methods.base import Method
    from isocalc.run import Run
    from isocalc.settings import Value


class Job:
    method: "Method"
    places: "list[tuple[int, float, float]]"
    """For each point: its port, its distance from the wall and its insertion mark."""

    def __init__(self, given: "dict[str, Value]", calibration: "dict[str, Value]") -> None:
        from isocalc import settings

        self.values: "dict[str, Value]" = {}
        self._sources: "dict[str, str]" = {}
        for setting in settings.JOB + settings.CALIBRATION:
            if setting.default is not None:
                self.set({setting.name: setting.default}, "default")
        self.set(given, "job")
        # The console's own calibration is newer than anything that a job was written with.
        self.set(calibration, "calibration")

    def set(self, values: "dict[str, Value]", source: str = "typed") -> None:
        self.values.update(values)
        for name in values:
            self._sources[name] = source

    def number(self, name: str) -> float:
        return float(self.values[name])

    def as_run(self) -> "Run":
        from isocalc.run import Run

        run = Run(**{name: value for name, value in self.values.items() if hasattr(Run, name)})
        run.representative = self.values.get("points_by") == "survey"
        return run

    def work_out(self, kind: str = "isokinetic") -> None:
        """Set `method` and `places`. Raises ValueError if the points cannot be laid out."""
        from isocalc import methods, traverse

        self.method = methods.load(str(self.values["method"]), kind)
        layout = traverse.layout(self.method, self.as_run())
        self.places = [layout.point(index) for index in range(layout.count)]

    def log(self, journal: "Journal") -> None:
        """From here on, the values are the log's own."""
        with OnDemand():
            from isocalc import settings

            for name in sorted(self.values):
                journal.set(settings.BY_NAME[name], self.values[name], self._sources[name])
        self.values, self._sources = journal.ledger.values, {}
        for name, value in self.method.constants():
            journal.write("constant", (name, "%.7g" % value))
