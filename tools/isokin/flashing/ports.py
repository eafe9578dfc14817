"""Finds the console's serial port."""

from serial.tools import list_ports

from isokin.errors import Failure
from isokin.flashing.targets import TARGETS


def find_port(board: str | None) -> str:
    """The one USB port that looks like `board`, or like any board if that is None."""
    targets = [TARGETS[board]] if board else list(TARGETS.values())
    found = sorted(
        port.device
        for port in list_ports.comports()
        if any((port.vid, port.pid) in target.usb_ids for target in targets)
    )
    if len(found) > 1:
        raise Failure(
            f"several ports could be the console: {', '.join(found)}. Choose with --port."
        )
    if not found:
        advice = f" A new board needs MicroPython first. {targets[0].advice}" if board else ""
        raise Failure(
            "no console found on USB. Check that the cable carries data, "
            f"or name the port with --port.{advice}"
        )
    return found[0]
