"""The calibration to the card and back."""

from micropython import const

from console.procedures.calibration import cal_backup
from console.procedures.prompts import BACK, Page, Plain, confirm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def copy(station: "Station") -> "Steps[bool]":
    """Says nothing unless it fails."""
    while not cal_backup.save(station):
        if (yield Page("keep.no_copy", "self.no_card", ok="key.retry")) is BACK:
            return False
    return True


def backup(station: "Station") -> "Steps[None]":
    if (yield from copy(station)):
        yield Page("keep.copied", Plain("calibration/" + station.board.serial), ok="key.done")


def offer(station: "Station") -> "Steps[None]":
    """For a console with no calibration, before a new one can replace the card's."""
    if cal_backup.exists(station):
        yield from restore(station)


def restore(station: "Station") -> "Steps[None]":
    if not cal_backup.exists(station):
        yield Page("keep.not_restored", "keep.none", ok="key.done")
        return
    if (yield Page("keep.found", "keep.found.say")) is BACK:
        return
    if not (yield from confirm("keep.sure", "cal.restore")):
        return
    try:
        trouble = None if cal_backup.restore(station) else "self.no_card"
    except ValueError as error:
        trouble = ("keep.damaged", Plain(error))
    journal = station.open_log("calibration")
    journal.fact("item", "restore")
    station.event("restored", passed=not trouble)
    for setting in station.calibration.declared:
        if setting.name in station.calibration.values:
            journal.set(setting, station.calibration.values[setting.name], "calibration")
    yield from station.close_log("aborted" if trouble else "finished")
    yield Page("keep.not_restored" if trouble else "keep.restored", trouble or "keep.restored.do")
