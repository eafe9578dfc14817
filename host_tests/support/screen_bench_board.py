"""Runs on MicroPython, for screen_bench.py: the firmware's own screens, with no board around."""

import binascii
import json
import os
import sys

import framebuf

from console.procedures import prompts
from console.ui.canvas import Canvas
from console.ui.entry import entry_screen
from console.ui.font import Font
from console.ui.language import Language
from console.ui.screens import MenuScreen, PageScreen
from isocalc import methods, settings


def collect(thing, found, where):
    if isinstance(thing, (settings.Number, settings.Word)):
        found[prompts.label(thing)] = thing, where
    elif isinstance(thing, (tuple, list, dict)):
        for part in thing.values() if isinstance(thing, dict) else thing:
            collect(part, found, where)


def modules(folder):
    for name in sorted(os.listdir(folder)):
        if name[0] != "_":
            path = folder + "/" + name
            yield from [path] if name.endswith(".py") else modules(path)


def declared():
    """Every setting that a procedure's module holds and where, by its label."""
    found = {}
    for path in modules("console/procedures"):
        module = __import__(path[:-3].replace("/", "."), None, None, ["run"])
        for variable, thing in module.__dict__.items():
            collect(thing, found, (path.split("/")[-1], variable))
    collect(list(settings.BY_NAME.values()), found, None)
    return found


def screen_for(case, language, known):
    if "entry" in case:
        prompt = prompts.Entry(known[case["entry"]][0], case.get("value"), case.get("title"))
        return entry_screen(prompt, language)
    lines = [prompts.Plain(line) for line in case.get("plain", ())] + case.get("lines", [])
    if "menu" in case:
        return MenuScreen(prompts.Menu(case["menu"], lines), language)
    return PageScreen(prompts.Page(case["page"], *lines), language)


def show(case, known):
    language, font = Language(), Font(case["language"])
    method = methods.load(case["method"]) if "method" in case else None
    language.choose(case["language"], case.get("units", "method"), method)
    screen = screen_for(case, language, known)
    answer = None
    for key in case.get("keys", "").split():
        answer = screen.press(key)
    pixels = bytearray(1024)
    screen.draw(
        Canvas(framebuf.FrameBuffer(pixels, 128, 64, framebuf.MONO_VLSB), font), case.get("alarm")
    )
    font.close()
    names = {prompts.BACK: "BACK", prompts.OK: "OK"}
    return {"answer": names.get(answer, answer), "picture": binascii.hexlify(pixels).decode()}


def main():
    known = declared()
    cases = json.load(sys.stdin)
    if cases is None:
        print(
            json.dumps({key: [s.options, hasattr(s, "low"), at] for key, (s, at) in known.items()})
        )
    else:
        for case in cases:
            print(json.dumps(show(case, known)))


main()
