"""The board as a stock MicroPython image on an emulated RP2040."""

import json
import struct
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from rp2040py.device.bootrom import BOOTROM_B1

from isokin.emulator import node
from isokin.emulator.image import Image
from isokin.errors import Failure
from isokin.simulator import wire
from isokin.simulator.session import Boot
from isokin.simulator.world import World


@dataclass
class Pico:
    """A board for `session.run`. harness/probe.js says what its notes mean."""

    image: Image
    launcher: list[str]
    folder: Path
    profile: bool = False
    terminal: str | None = None
    """The path of a terminal to join to the USB console. The chip then keeps to real time."""
    translate: bool = True
    """False leaves every instruction to rp2040js, which is slower and gives the same results."""
    patience_s: float = 60.0

    def command(self, world: World, boot: Boot) -> list[str]:
        image, gpio = self.image, world.wiring.gpio
        if image.file_system_bytes != len(world.electronics.flash.data):
            raise Failure("the image's file system is not the size of a stock Pico's")
        settings = {
            "wire": {name: value for name, value in vars(wire).items() if name.isupper()},
            "readFd": boot.read_fd,
            "writeFd": boot.write_fd,
            "resetBy": boot.cause,
            "startMicros": world.now_us,
            "rom": str(self.folder / "rom"),
            "program": str(self.folder / "program"),
            "fileSystem": {"start": image.file_system_start, "length": image.file_system_bytes},
            "pulsePin": gpio["meter_pulse"],
            "heartbeatPin": gpio["heartbeat"],
            # The two SPI controllers take turns at each eight GPIOs.
            "cardBus": gpio["card_sck"] // 8 % 2,
            "profile": self.profile,
            "terminal": self.terminal,
            "translate": self.translate,
        }
        return [*self.launcher, json.dumps(settings)]


@contextmanager
def emulated_pico(image: Image) -> Iterator[Pico]:
    launcher = [node.find_node(), str(node.HARNESS / "main.js"), str(node.installation())]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "rom").write_bytes(struct.pack(f"<{len(BOOTROM_B1)}I", *BOOTROM_B1))
        (folder / "program").write_bytes(image.program)
        yield Pico(image, launcher, folder)
