"""All that a procedure works with, and the chores that go on whichever one is running."""

import micropython

from console import VERSION
from console.control.instrument import Instrument
from console.control.regulator import OFF
from console.drivers.ds3231 import Clock
from console.on_demand import OnDemand
from console.procedures.alarms import Alarms
from console.procedures.diagnosis import Diagnosis
from console.procedures.prompts import BACK, Page
from console.storage.card import Card
from console.storage.store import Store
from isocalc import record, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from console.control.instrument import Second
    from console.hardware import Board
    from console.procedures.prompts import Steps
    from console.storage.journal import Journal
    from isocalc.methods.base import Method

_CTRL_C = 3


class Station:
    def __init__(self, board: "Board") -> None:
        self.board = board
        self.preferences = Store("preferences", settings.PREFERENCES)
        self.calibration = Store("calibration", settings.CALIBRATION)
        self.counters = Store("counters", settings.COUNTERS)
        self.clock = Clock(board.i2c, board.i2c_addresses["clock"])
        self.card = Card(board.card)
        self.alarms = Alarms(self._on_alarm)
        self.instrument = Instrument(board)
        self.diagnosis = Diagnosis(self)
        self.method: "Method | None" = None
        self.journal: "Journal | None" = None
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
        if self.journal:
            self.journal.file.sync()
            self.alarms.watch("card", self.journal.file.card_failed)
            print("isokin: run in progress")  # `isokin flash` listens for this
        if self.board.expander.failed:
            self.board.clear_i2c()

    def open_log(self, procedure: str) -> "Journal":
        """Begin a log. Readings go into it each second until `close_log`."""
        from console.storage import key
        from console.storage.journal import Journal
        from console.storage.logfile import LogFile

        number = int(self.counters.get("last_log") or 0) + 1
        self.counters.update({"last_log": number})
        sample = "%s-%04d" % (self.board.serial[-4:].upper(), number)
        now = self.clock.now()
        if now:
            self.board.set_file_time(now)
        stamp = "%04d%02d%02d-%02d%02d" % now[:5] if now else "undated"
        micropython.kbd_intr(-1)  # a stray Ctrl-C on the USB port must not end a run
        tally = self.instrument.tick.tally
        self.service()
        tally.sampled_ms = tally.sample_pulses = tally.meter_pulses = 0
        journal = self.journal = Journal(
            LogFile(self.card, "%s-%s.csv" % (stamp, sample)), key.load()
        )
        journal.fact("procedure", procedure)
        journal.fact("sample", sample)
        journal.fact("console", self.board.serial)
        journal.fact("number", str(number))
        journal.fact("board", self.board.name)
        journal.fact("firmware", VERSION)
        if now:
            journal.fact("started", "%04d-%02d-%02dT%02d:%02d:%02d" % now)
        self.instrument.trim.log(journal)
        journal.columns("reading", record.READING_COLUMNS)
        for name in self.alarms.active:
            self._on_alarm(name, True)
        return journal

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
        journal = self.journal
        if not journal:
            return ""
        code = journal.end(outcome)
        self.rest()
        journal.file.sync()
        while journal.file.waiting:
            if (yield Page("test.saving", "alarm.card.do", ok=None, live=True)) is BACK:
                break
            journal.file.sync()
        return code

    def rest(self) -> None:
        """Switch everything off, and let go of the log."""
        self.instrument.run(OFF)
        self.instrument.heat(None, None)
        self.instrument.vent(False)
        self.journal = self.before_logging = self.resumed = None
        micropython.kbd_intr(_CTRL_C)

    def _on_alarm(self, name: str, raised: bool) -> None:
        self.event("alarm" if raised else "alarm_cleared", name=name)
        if raised:
            self.instrument.beep(5)
