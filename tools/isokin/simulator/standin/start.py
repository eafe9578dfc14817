"""Boots the firmware as a port does: the flash, boot.py, main.py, and then the prompt."""

import gc
import os
import random
import sys

import micropython  # type: ignore[import-not-found]
import vfs  # type: ignore[import-not-found]

from . import settings

# What the desktop has and a board has not: its files, its network, and its own idea of time.
_HOST_NAMES = ("VfsPosix", "VfsLfs1", "system", "getenv", "putenv", "unsetenv", "errno")
_HOST_MODULES = ("_thread", "select", "socket", "termios", "utime", "umachine", "uos")
# Objects are twice the size here, and the stand-ins add garbage of their own. The rest buys speed:
# collecting less often can only leave the heap more broken up than a board's.
_THRESHOLD_SCALE = 4


class _Module:
    """A built-in module, less what only a desktop has."""

    def __init__(self, original: object = None, **replaced: object) -> None:
        for name in dir(original):
            if not name.startswith("__") and name not in _HOST_NAMES:
                setattr(self, name, replaced.get(name) or getattr(original, name))


def main(given: dict) -> None:
    settings.update(given)
    from . import clock, flash

    _replace_modules()
    clock.sleep_us(settings["boot_us"])
    _mount(flash.Flash())
    gc.collect()
    clock.own_heap_bytes = gc.mem_alloc()  # type: ignore[attr-defined]
    names = {"__name__": "__main__"}
    if _run("boot.py", names):
        _run("main.py", names)
    # At the prompt, timers, outputs and the watchdog all carry on.
    while True:
        try:
            clock.sleep_us(1_000_000)
        except KeyboardInterrupt:
            pass


def _replace_modules() -> None:
    from . import clock, machine, time

    def kbd_intr(character: int) -> None:
        clock.ctrl_c_enabled = character == 3

    def threshold(amount: "int | None" = None) -> "int | None":
        if amount is None:
            return gc.threshold() // _THRESHOLD_SCALE  # type: ignore[attr-defined]
        return gc.threshold(amount * _THRESHOLD_SCALE)  # type: ignore[attr-defined]

    random.seed(settings["seed"])
    modules = {
        "machine": machine,
        "time": time,
        "gc": _Module(gc, threshold=threshold),
        "vfs": _Module(vfs),
        "os": _Module(os, urandom=lambda n: bytes(random.getrandbits(8) for _ in range(n))),
        "micropython": _Module(micropython, kbd_intr=kbd_intr),
    }
    if settings["port"] == "rp2":
        from . import rp2

        modules["rp2"] = rp2
    sys.modules.clear()
    sys.modules.update(modules)
    for name in _HOST_MODULES:
        sys.modules[name] = _Module()  # type: ignore[assignment]
    sys.path[:] = ["", "/lib"]
    sys.argv.clear()


def _mount(device: object) -> None:
    vfs.umount("/")
    size = settings["flash_program_size"]
    try:
        volume = vfs.VfsLfs2(device, progsize=size)
    except OSError:
        # The RP2040 port formats a flash that it cannot mount. The ESP32's stays unusable.
        print("The internal file system cannot be mounted")
        if settings["port"] != "rp2":
            return
        vfs.VfsLfs2.mkfs(device, progsize=size)
        volume = vfs.VfsLfs2(device, progsize=size)
    vfs.mount(volume, "/")


def _run(script: str, names: dict) -> bool:
    """Whether `script` is absent, or ran to its end."""
    try:
        os.stat(script)
    except OSError:
        return True
    try:
        execfile(script, names)  # type: ignore[name-defined]  # noqa: F821
    except BaseException as error:
        sys.print_exception(error)  # type: ignore[attr-defined]
        return False
    return True
