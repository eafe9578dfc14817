"""All that a procedure works with, and the chores that go on whichever one is running."""

from console.control.instrument import Instrument
from console.control.regulator import OFF
from console.drivers.ds3231 import Clock
from console.on_demand import OnDemand
from console.procedures.alarms import Alarms
from console.procedures.diagnosis import Diagnosis
from console.storage.card import Card
from console.storage.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from console.control.instrument import Second
    from console.hardware import Board
    from console.procedures.prompts import Steps
    from console.storage.backlog import Backlog
    from console.storage.journal import Journal
    from isocalc.methods.base import Method
    from isocalc.settings import Setting


class _Declared:
    """The settings of one of the station's stores. Go over them inside `OnDemand`."""

    def __init__(self, index: int) -> None:
        self._index = index

    def __iter__(self) -> "Iterator[Setting]":
        from isocalc.settings import CALIBRATION, COUNTERS, PREFERENCES

        return iter((PREFERENCES, CALIBRATION, COUNTERS)[self._index])


class Station:
    def __init__(self, board: "Board") -> None:
        self.board = board
        with OnDemand():
            __import__("console.storage.store_files")  # once, for all three
            __import__("isocalc.settings")
            self.preferences = Store("preferences", _Declared(0))
            self.calibration = Store("calibration", _Declared(1))
            self.counters = Store("counters", _Declared(2))
            for name in [setting.name for setting in self.preferences.declared]:
                self.preferences.get(name)  # which remembers its default
        self.clock = Clock(board.i2c, board.i2c_addresses["clock"])
        self.card = Card(board.card)
        self.alarms = Alarms(self._on_alarm)
        self.instrument = Instrument(board)
        self.diagnosis = Diagnosis(self)
        self.method: "Method | None" = None
        self.journal: "Journal | None" = None
        self.backlogs: "list[Backlog]" = []
        """Of ended logs that have yet to reach the card."""
        self.key = b""
        """The sealing key, which the start-up loads."""
        self.resumed: "str | None" = None
        """After a power cut, until the dial has closed the gap: "sampling" or "idle", as it was."""
        self.before_logging: "Callable[[Second], None] | None" = None
        """A procedure's chance to see every second, however late the foreground is."""
        board.card.while_waiting = self.instrument.tick.renew
        with OnDemand():
            from console.storage import corrections

            corrections.apply(self.instrument.trim, self.calibration)

    def service(self) -> bool:
        """Do the chores. Returns whether a new second of readings has come."""
        tick = self.instrument.tick
        if tick.failure:
            raise tick.failure
        tick.renew()
        fresh = False
        while second := self.instrument.take():
            fresh = True
            if self.journal:
                if self.before_logging:
                    self.before_logging(second)
                self.journal.reading(second)
            self.diagnosis.watch(second)
        return fresh

    def save(self) -> None:
        """The slow chores, left until the screen is drawn."""
        if journal := self.journal:
            journal.save()
            if (backlog := journal.file.backlog) and backlog.step(journal):
                journal.file.take_back(backlog)
            print("isokin: run in progress")  # `isokin flash` listens for this
        elif self.backlogs and self.backlogs[0].step(None):
            self.backlogs.pop(0)
            self.card.forget()
        self.alarms.watch("bus", self.board.expander.failed)
        if self.board.expander.failed:
            self.board.clear_i2c()

    def open_log(self, procedure: str) -> "Journal":
        """Begin a log. Readings go into it each second until `close_log`."""
        __import__("console.storage.journal")  # out here, so that the procedure shares its modules
        with OnDemand():
            from console.procedures.upkeep import logs

            return logs.begin(self, procedure)

    def log(self) -> "Journal":
        """The open log."""
        if not self.journal:
            raise RuntimeError("no log is open")
        return self.journal

    def event(self, kind: str, **details: "float | str | None") -> None:
        """Log an event, if a log is open."""
        if self.journal:
            self.journal.event(kind, **details)

    def close_log(self, outcome: str) -> "Steps[str]":
        """End the log as "finished" or "aborted", and switch off. Returns the witness's code."""
        if not self.journal:
            return ""
        with OnDemand():
            from console.procedures.upkeep import log_end

            return (yield from log_end.end(self, self.journal, outcome))

    def rest(self) -> None:
        """Switch everything off, and let go of the log."""
        self.instrument.run(OFF)
        self.instrument.heat(None, None)
        self.instrument.vent(False)
        self.journal = self.before_logging = self.resumed = None

    def _on_alarm(self, name: str, raised: bool) -> None:
        self.event("alarm" if raised else "alarm_cleared", name=name)
        if raised:
            self.instrument.beep(5)
