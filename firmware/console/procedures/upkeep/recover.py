"""Opens an interrupted log again, and records the gap in it."""

import time

from console.on_demand import OnDemand
from console.procedures.prompts import BACK, Amount, Page, Plain, confirm
from console.storage import crash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station
    from console.storage.journal import Journal
    from console.storage.replay import Replay

_STEP_MS = 800  # of each second, so that the screen can show the progress
_RETRY_S = 3


def reopen(station: "Station") -> "Steps[str | None]":
    """Returns what interrupted the log, or None if no log is open after all."""
    from console.procedures.upkeep import log_end, logs, saving

    cause = "crash" if crash.unseen() else "hang" if station.board.was_reset() else "power"
    if cause == "hang":
        crash.record(RuntimeError("the watchdog restarted the console"))
    crashed = crash.unseen()
    try:
        found = yield from _find(station)
    except Exception as error:  # whatever it is, it would come again at every start
        found = None
        if not isinstance(error, ValueError):
            crash.record(error)  # the firmware may be at fault, and not the log
        yield Page("power.changed", "power.changed.do")
    if found:
        journal, replay = found
        now_ms = _elapsed_ms(station, journal.ledger.facts.get("started"))
        if now_ms is not None and now_ms < replay.t_ms - 2000:
            now_ms = None  # the clock has been set back
        journal.set_time(max(now_ms or 0, replay.t_ms))
        station.resumed = replay.gap or ("sampling" if replay.sampling else "idle")
        logs.take_up(station, journal)
        if crashed:
            journal.event("crash", error=crashed[0], place=crashed[1])
        journal.event(
            "gap",
            cause=cause,
            duration_s=now_ms and max(now_ms - replay.t_ms, 0) // 1000,
            unsealed=replay.unsealed,
            was=station.resumed,
        )
    else:
        log_end.let_go()
    yield from tell_of_crash()
    if not found:
        yield from saving.wait(station)
    return cause if found else None


def tell_of_crash() -> "Steps[None]":
    crashed = crash.unseen()
    crash.mark_seen()
    if crashed:
        name = crashed[0].partition(":")[0]
        yield Page("power.crashed", "power.crashed.do", Plain(name))


def _find(station: "Station") -> "Steps[tuple[Journal, Replay] | None]":
    from console.procedures.upkeep import logs
    from console.storage import waiting
    from console.storage.journal import MARK, Journal
    from console.storage.logfile import LogFile

    with open(MARK) as file:
        name, _, marked = file.read().partition(",")
    if not name:
        return None
    stem = name[: -len(".csv")].partition("-part")[0]
    name = next((other for other in waiting.names() if other.startswith(stem)), name)
    while True:
        journal = Journal(LogFile(station, name), station.key)
        replay, trouble = yield from _replay(station, journal, int(marked))
        if replay.ended:
            return None
        if not journal.chain.count and not int(marked):
            # Not a line of it was saved, so its number is not missing from the series.
            logs.set_number(station, int(stem.rpartition("-")[2], 10) - 1)
            return None
        if not trouble:
            journal.file.size = replay.size
            return journal, replay
        if not (yield from _ask_for_card(trouble)):
            return None


def _replay(
    station: "Station", journal: "Journal", marked: int
) -> "Steps[tuple[Replay, str | None]]":
    """Also returns the card's alarm, if it kept the replay from its end."""
    with OnDemand():
        from console.storage.card_files import cause
        from console.storage.replay import Replay
        from console.storage.spool import Spool

        replay, began = Replay(journal, Spool(journal.file.name)), time.ticks_ms()
        try:
            for done in replay.run(station.card, marked):
                station.instrument.tick.renew()
                if time.ticks_diff(time.ticks_ms(), began) > _STEP_MS:
                    yield Page("power.reading", Amount(done, "%", 0), ok=None, live=True)
                    began = time.ticks_ms()
        except OSError as error:
            return replay, cause(error)
    return replay, None


def _ask_for_card(trouble: str) -> "Steps[bool]":
    """Returns False if the operator does without the log."""
    why = "power.card.other" if trouble == "card_swapped" else "alarm." + trouble
    for _ in range(_RETRY_S):
        answer = yield Page("power.card", why, "power.card.do", ok=None, live=True)
        if answer is BACK:
            return not (yield from confirm("power.give_up.sure", "power.give_up"))
    return True


def _elapsed_ms(station: "Station", started: "str | None") -> "int | None":
    """By the clock, since the log began."""
    from isocalc.dates import day_number

    now = station.clock.now()
    if not (now and started):
        return None
    then = [int(part, 10) for part in started.replace("T", "-").replace(":", "-").split("-")]
    elapsed = day_number(now[:3]) - day_number((then[0], then[1], then[2]))
    for index, per_last in ((3, 24), (4, 60), (5, 60)):
        elapsed = elapsed * per_last + now[index] - then[index]
    return 1000 * elapsed
