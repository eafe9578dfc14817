"""Opens a log. Callers go through the station, which loads this for the moment."""

import os
from binascii import hexlify
from hashlib import sha256

from console import VERSION
from console.storage.journal import Journal
from console.storage.logfile import LogFile
from isocalc import record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.station import Station


def begin(station: "Station", procedure: str) -> Journal:
    number = int(station.counters.get("last_log") or 0) + 1
    sample = "%s-%04d" % (station.board.serial[-4:].upper(), number)
    now = station.clock.now()
    # Without a date, a console that has lost its numbering would repeat a name.
    stamp = "%04d%02d%02d-%02d%02d" % now[:5] if now else "undated-" + _hex(os.urandom(2))
    journal = Journal(LogFile(station, "%s-%s.csv" % (stamp, sample)), station.key)
    journal.mark(0)
    set_number(station, number)
    journal.write(record.LOG, ("version", str(record.LOG_VERSION)))
    journal.fact("procedure", procedure)
    journal.fact("sample", sample)
    journal.fact("console", station.board.serial)
    journal.fact("number", str(number))
    journal.fact("board", station.board.name)
    journal.fact("firmware", VERSION)
    journal.fact("key", _hex(sha256(station.key).digest()[:4]))
    if now:
        journal.fact("started", "%04d-%02d-%02dT%02d:%02d:%02d" % now)
    station.instrument.trim.log(journal)
    journal.columns("reading", record.READING_COLUMNS)
    take_up(station, journal)
    return journal


def take_up(station: "Station", journal: Journal) -> None:
    """Make `journal` the open log, with the tick counting on from its last reading."""
    if now := station.clock.now():
        station.board.set_file_time(now)
    tally, last = station.instrument.tick.tally, journal.ledger.last
    tally.sampled_ms, tally.sample_pulses = last.sampled_ms, last.sample_pulses
    tally.meter_pulses = last.meter_pulses
    station.service()  # the seconds that wait have other totals
    station.card.forget()
    # Earlier logs wait in flash until this one has ended, and need no memory meanwhile.
    station.backlogs = [backlog for backlog in station.backlogs if backlog.lines]
    station.journal = journal
    for name in station.alarms.active:
        journal.event("alarm", name=name)


def set_number(station: "Station", number: int) -> None:
    try:
        station.counters.update({"last_log": number})
    except OSError:
        pass  # a full flash must not keep a run from starting


def _hex(data: bytes) -> str:
    return hexlify(data).decode()
