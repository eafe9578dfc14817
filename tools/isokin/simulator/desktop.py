"""The board as desktop MicroPython, with the stand-ins of standin/ in place of its hardware."""

from dataclasses import dataclass

from isokin.simulator import interpreter
from isokin.simulator.session import Boot
from isokin.simulator.world import World

# What the stand-ins themselves keep on the heap.
_STANDIN_KIB = 48


@dataclass(frozen=True)
class Desktop:
    """Its notes are "timer_gap_us", for each new longest gap between timer callbacks, and
    "heap_bytes", the firmware's live heap every `heap_period_s`.
    """

    heap_kib: int = 2 * 236  # objects are twice their size on an RP2040
    lock_heap: bool = False  # around every timer callback
    heap_period_s: float | None = None
    ticks_start_ms: int = 0  # ticks_ms() at reset; ticks_us() starts from 1000 times this
    patience_s: float = 30.0

    def command(self, world: World, boot: Boot) -> list[str]:
        port = world.wiring.port
        settings: dict[str, object] = {
            "read_fd": boot.read_fd,
            "write_fd": boot.write_fd,
            "cause": boot.cause,
            "port": port.name,
            "boot_us": port.boot_us,
            "flash_blocks": port.flash_blocks,
            "flash_program_size": port.flash_program_size,
            "meter_gpio": world.wiring.gpio["meter_pulse"],
            "seed": world.conditions.dice(f"boot {boot.number}").getrandbits(30),
            "lock_heap": self.lock_heap,
            "heap_period_us": round((self.heap_period_s or 0) * 1e6),
            "ticks_start_ms": self.ticks_start_ms,
        }
        return interpreter.command("start", (self.heap_kib + _STANDIN_KIB) * 1024, settings)
