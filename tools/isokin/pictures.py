"""Makes the screen pictures in docs/pictures: `python -m isokin.pictures`.

The scripted operator works one short day in each language, with a pause, a pulled card and a power
cut in it. A file is written only if it is stale.
"""

import re
from dataclasses import replace
from pathlib import Path

from PIL import Image

from isokin import bundle
from isokin.display.strings import LANGUAGES
from isokin.errors import Failure
from isokin.panel.server import SCENARIOS
from isokin.simulator import outputs
from isokin.simulator.chips.display import HEIGHT, WIDTH
from isokin.simulator.conditions import Fault
from isokin.simulator.operator.eyes import Eyes, View
from isokin.simulator.operator.person import Acts, Operator
from isokin.simulator.scenario import read_scenario
from isokin.simulator.simulate import FieldDay

FOLDER = bundle.ROOT / "docs" / "pictures"

# Screens by their titles. Those that show a reading are compared without their digits.
_STILL = ("home.title", "job.title", "job.review", "leak.plug", "run.paused", "alarm.card")
_MEASURED = (
    *("pitot.impact", "leak.passed", "dial.start", "run.insert", "run.point"),
    *("power.resume", "setting.condensed", "test.invalid"),
)
_POINT_S = 20.0
_PORTRAIT_S = 48  # of sampling: a settled point, before its last row turns to the next mark
_FAULTS = (Fault("card_out", 65, 10), Fault("power_cut", 150, 5))
_SCALE, _README_SCALE = 2, 4
_MARGIN = 2


def take(language: str) -> dict[str, bytes]:
    """The display's pictures, by title."""
    scenario = read_scenario(SCENARIOS["short"])
    beliefs = scenario.beliefs | {"time_per_point_s": _POINT_S}
    conditions = replace(scenario.conditions, faults=_FAULTS)
    day = FieldDay(replace(scenario, beliefs=beliefs, conditions=conditions), language=language)
    usual = day.operator.habits["run.point"]
    portrait: dict[str, bytes] = {}

    def photograph_and_pause(operator: Operator, view: View) -> Acts:
        for _ in usual(operator, view):
            if not portrait and operator.world.plant.sampling_s > _PORTRAIT_S:
                portrait["run.point"] = operator.world.display.picture
                yield from operator.press("stop")
            yield

    day.operator.habits["run.point"] = photograph_and_pause
    day.run()
    seen = day.operator.seen | portrait
    if unseen := [title for title in _STILL + _MEASURED if title not in seen]:
        raise Failure(f"the operator did not meet {', '.join(unseen)}")
    return {title: seen[title] for title in _STILL + _MEASURED}


def stale(language: str, taken: dict[str, bytes], folder: Path = FOLDER) -> dict[Path, bytes]:
    """The files that are missing or show something else, with what they should show."""
    files = [(folder / language / f"{title.replace('.', '-')}.png", title) for title in taken]
    if language == "en":
        files.append((folder / "console.png", "run.point"))
    eyes = Eyes(language)

    def gist(picture: bytes, title: str) -> object:
        return picture if title in _STILL else _wording(eyes.read(picture), title)

    return {
        path: taken[title]
        for path, title in files
        if not path.is_file() or gist(load(path), title) != gist(taken[title], title)
    }


def _wording(view: View, title: str) -> list[tuple[str, bool]]:
    rows = list(zip(view.rows, view.inverse, strict=True))
    if title == "run.point":
        del rows[1:3]  # the large figure and the bar, which are not text
    return [(re.sub(r" *-?\d[\d.]* *", "#", row), inverse) for row, inverse in rows]


def save(picture: bytes, path: Path) -> None:
    outputs.save_png(picture, path, _README_SCALE if path.stem == "console" else _SCALE)
    with Image.open(path) as image:
        small = image.convert("1", dither=Image.Dither.NONE)
    small.save(path, optimize=True)


def load(path: Path) -> bytes:
    with Image.open(path) as image:
        size = (WIDTH + 2 * _MARGIN, HEIGHT + 2 * _MARGIN)
        small = image.convert("1").resize(size, Image.Resampling.NEAREST)
    picture = bytearray(WIDTH * HEIGHT // 8)
    for y in range(HEIGHT):
        for x in range(WIDTH):
            lit = bool(small.getpixel((x + _MARGIN, y + _MARGIN)))
            picture[y // 8 * WIDTH + x] |= lit << y % 8
    return bytes(picture)


def main() -> None:
    for language in LANGUAGES:
        for path, picture in stale(language, take(language)).items():
            save(picture, path)
            print(path.relative_to(bundle.ROOT))


if __name__ == "__main__":
    main()
