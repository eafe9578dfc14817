"""A board for `flash` and `pull` to talk to without an image: desktop MicroPython's real prompt
and littlefs behind a serial port, on a cable that a test can tamper with."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from littlefs import LittleFS, UserContext

from support.cable import Cable

BLOCK = 4096
PICO = ("rp2", (1, 28, 0, ""), "Raspberry Pi Pico with RP2040", 4870, "RPI_PICO")

# Runs before the prompt appears. The host's files are unmounted, so no command can reach them.
_SETUP = """
import sys, vfs
class Disk:
    def __init__(self, path):
        self.file = open(path, "r+b")
    def readblocks(self, block, buffer, offset=0):
        self.file.seek(block * 4096 + offset)
        self.file.readinto(buffer)
    def writeblocks(self, block, buffer, offset=0):
        self.file.seek(block * 4096 + offset)
        self.file.write(buffer)
    def ioctl(self, operation, argument):
        return {4: self.file.seek(0, 2) // 4096, 5: 4096}.get(operation, 0)
flash, card, events = Disk(FOLDER + "/flash"), Disk(FOLDER + "/card"), open(FOLDER + "/events", "a")
vfs.umount("/")
vfs.mount(vfs.VfsLfs2(flash), "/")
class machine:
    reset = lambda: print("reset", file=events)
    class WDT:
        def __init__(self, timeout):
            pass
        def feed(self):
            pass
class board:
    card = card
    open = lambda: board
class Card:
    def __init__(self, disk):
        self.mount = lambda: vfs.mount(vfs.VfsLfs2(disk), "/sd")
class console:
    class storage:
        class card:
            Card = Card
class identity:
    platform, modules = IDENTITY[0], {}
    class implementation:
        version, _machine, _mpy, _build = IDENTITY[1:]
sys.modules.update({"machine": machine, "sys": identity})
if HAS_FIRMWARE:
    sys.modules.update({"board": board, "console": console, "console.storage": console.storage})
    sys.modules["console.storage.card"] = console.storage.card
"""


def pack(files, blocks):
    """A littlefs image that holds `files`."""
    disk = LittleFS(block_size=BLOCK, block_count=blocks, prog_size=256)
    for name, content in files.items():
        disk.makedirs(os.path.dirname("/" + name), exist_ok=True)
        with disk.open(name, "wb") as file:
            file.write(content)
    return bytes(disk.context.buffer)


def unpack(image):
    """The files of a littlefs image, and each empty folder as "name/"."""
    context = UserContext(buffer=bytearray(image))
    disk = LittleFS(context, block_size=BLOCK, block_count=len(image) // BLOCK, prog_size=256)
    files = {}
    for folder, folders, names in disk.walk("/"):
        if not folders and not names and folder != "/":
            files[folder.strip("/") + "/"] = b""
        for name in names:
            with disk.open(f"{folder}/{name}", "rb") as file:
                files[f"{folder}/{name}".lstrip("/")] = file.read()
    return files


class DesktopBoard(Cable):
    def __init__(self, folder, files, *, card=None, identity=PICO, blocks=64, has_firmware=True):
        super().__init__()
        self.folder = folder
        (folder / "flash").write_bytes(pack(files, blocks))
        (folder / "card").write_bytes(bytes(16 * BLOCK) if card is None else pack(card, 64))
        settings = f"FOLDER, IDENTITY, HAS_FIRMWARE = {(str(folder), identity, has_firmware)!r}"
        (folder / "setup.py").write_text(settings + _SETUP)
        program = shutil.which("micropython", path=Path(sys.executable).parent) or "micropython"
        self._process = subprocess.Popen(
            [program, "-i", folder / "setup.py"], stdin=self.board_end, stdout=self.board_end
        )

    def files(self):
        return unpack((self.folder / "flash").read_bytes())

    def restarts(self):
        deadline = time.monotonic() + 5
        while "reset" not in (self.folder / "events").read_text():
            if time.monotonic() > deadline:
                return False
            time.sleep(0.01)
        return True

    def close(self):
        self._process.kill()
        self._process.wait()
        super().close()
