"""Single screens, drawn by the firmware on MicroPython and read back from their pixels."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

from isokin import bundle
from isokin.simulator import interpreter
from isokin.simulator.operator.eyes import Eyes

eyes = cache(Eyes)


def _ask(request):
    micropython = interpreter.command("start", 0, {})[0]
    done = subprocess.run(
        [micropython, "-X", "heapsize=8M", Path(__file__).with_name("screen_bench_board.py")],
        input=json.dumps(request),
        cwd=bundle.ROOT / "firmware",
        env={"MICROPYPATH": os.pathsep.join([".", str(bundle.ROOT / "lib")])},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def declared():
    """Every setting of the firmware, as label: [options, is a number, [file, variable]]."""
    return _ask(None)[0]


def show(*cases):
    """(view, answer) for each case, after its `keys`. See screen_bench_board.py for the rest."""
    cases = [{"language": "en"} | case for case in cases]
    return [
        (eyes(case["language"]).read(bytes.fromhex(shown["picture"])), shown["answer"])
        for case, shown in zip(cases, _ask(cases), strict=True)
    ]
