"""The operator's guide shows the screens that the firmware draws today."""

import re
import shutil

import pytest

from isokin import pictures
from isokin.display.strings import LANGUAGES
from isokin.simulator.chips.display import WIDTH

DOCS = pictures.FOLDER.parent


def saved(language):
    paths = (pictures.FOLDER / language).glob("*.png")
    return {path.stem.replace("-", "."): pictures.load(path) for path in paths}


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_picture_is_stale(language):
    taken = pictures.take(language)
    assert [path.name for path in pictures.stale(language, taken)] == [], "run `make pictures`"
    assert saved(language).keys() == taken.keys()


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_guide_shows_each_of_its_own_pictures_and_its_links_lead_somewhere(language):
    suffix = "" if language == "en" else f".{language}"
    text = (DOCS / f"operator-guide{suffix}.md").read_text(encoding="utf-8")
    linked = {DOCS / name for name in re.findall(r"\]\(([^)#]+)", text)}
    assert [path for path in linked if not path.exists()] == []
    shown = {path for path in linked if path.suffix == ".png"}
    assert shown == set((pictures.FOLDER / language).iterdir())


def test_a_lost_file_a_changed_pixel_and_changed_words_are_stale(tmp_path):
    folder = shutil.copytree(pictures.FOLDER, tmp_path / "pictures")
    taken = saved("en")
    assert pictures.stale("en", taken, folder) == {}
    (folder / "console.png").unlink()
    taken["home.title"] = bytes([taken["home.title"][0] ^ 1]) + taken["home.title"][1:]
    taken["leak.passed"] = taken["leak.passed"][: 7 * WIDTH] + bytes(WIDTH)
    found = {path.name for path in pictures.stale("en", taken, folder)}
    assert found == {"console.png", "home-title.png", "leak-passed.png"}
