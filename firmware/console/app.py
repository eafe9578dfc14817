"""The foreground loop: chores, then a key or a new second for the procedure, then the screen."""

import time

from console.on_demand import OnDemand
from console.procedures import home
from console.procedures.station import Station
from console.ui.panel import Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.hardware import Board

_IDLE_MS = 10
_SILENT_TICK_MS = 2000


def run(board: "Board") -> None:
    station = Station(board)
    try:
        panel = Panel(station)
        with OnDemand():
            from console.settle import settle

            settle(board)
        procedure = home.run(station)
        panel.present(next(procedure))
        panel.draw()
        keys = station.instrument.tick.keys
        fresh_ms = time.ticks_ms()
        while True:
            now_ms, before = time.ticks_ms(), station.instrument.latest
            fresh = station.service()
            if fresh and panel.prompt.live:
                panel.present(procedure.send(None))
            key = keys.take()
            if key and (answer := panel.press(key)) is not None:
                panel.present(procedure.send(answer))
            if fresh or key:
                panel.draw()
            if fresh or (key and station.journal):
                station.save()
            if station.instrument.latest is not before:
                fresh_ms = time.ticks_ms()
            elif time.ticks_diff(now_ms, fresh_ms) > _SILENT_TICK_MS:
                raise RuntimeError("the tick stopped")
            elif not key:
                time.sleep_ms(_IDLE_MS)
    finally:
        station.instrument.tick.halt()
        station.card.forget()  # nothing more may be written, and `isokin pull` mounts it anew
