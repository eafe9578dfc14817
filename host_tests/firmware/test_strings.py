"""Every string, in every language: it exists, has its glyphs, and fits where it is shown.

What is put together at run time is beyond this. The scripted operator objects to that, on any day.
"""

import re
import unicodedata
from collections import defaultdict

import pytest

from isocalc import methods
from isokin import bundle
from isokin.display import glyphs, strings
from isokin.simulator.operator.habits.common import all_habits
from isokin.simulator.operator.person import DARK
from support import screen_bench
from support.source_texts import Source

COLUMNS = 21
ENGLISH = strings.load("en")
TOPICS = sorted((strings.UI / "lang").glob("*.txt"))
SOURCES = {
    path.name: Source(path.read_text(encoding="utf-8"), ENGLISH)
    for path in (bundle.ROOT / "firmware" / "console").rglob("*.py")
}
ALARMS = {key for key in ENGLISH if re.fullmatch(r"alarm\.\w+", key)}
BLANK = re.compile(r"\{\d?\}")
languages = pytest.mark.parametrize("language", strings.LANGUAGES)


def used(role):
    return set().union(*(getattr(source, role) for source in SOURCES.values()))


def cells(text):
    """With two digits in each blank, and a space for a stretch."""
    text = BLANK.sub("00", text).replace("\t", " ")
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def too_wide(texts):
    return {key: text for key, text in texts.items() if cells(text) > COLUMNS}


@pytest.fixture(scope="module")
def declared():
    return screen_bench.declared()


@pytest.mark.parametrize("path", TOPICS, ids=lambda path: path.name)
def test_a_language_file_is_whole(path):
    data = path.read_bytes()
    assert data.endswith(b"\n") and b"\r" not in data
    rows = [[cell.strip() for cell in line.split("|")] for line in data.decode().splitlines()]
    assert [row for row in rows if len(row) != 4 or not all(row)] == []
    assert len({row[0] for row in rows}) == len(rows)
    assert [row for row in rows if len({len(BLANK.findall(cell)) for cell in row[1:]}) > 1] == []


def test_every_key_in_the_source_has_a_string():
    missing = {name: sorted(source.keys - ENGLISH.keys()) for name, source in SOURCES.items()}
    assert {name: keys for name, keys in missing.items() if keys} == {}
    assert len(used("keys")) > len(ENGLISH) / 2  # the search does find them


def test_every_screen_that_the_operator_knows_has_a_string():
    assert sorted(all_habits().keys() - ENGLISH.keys() - {DARK}) == []


def test_every_alarm_says_what_to_do():
    assert [key for key in ALARMS if key + ".do" not in ENGLISH] == []


def test_every_check_of_every_method_has_a_name():
    # The site's rule and the decay's limit are reported under the names of their parts.
    ids = {"site_after_disturbance", "site_before_disturbance", "leak_before_decay"}
    for name in methods.NAMES:
        profile = methods.load(name)
        for kind in methods.KINDS:
            if kind == "isokinetic" or profile.variant(kind) is not None:
                ids |= methods.load(name, kind).limits.keys() - {"site", "leak_decay"}
    assert sorted(check for check in ids if "check." + check not in ENGLISH) == []


def test_every_setting_and_option_has_a_label(declared):
    labels = {*declared} | {
        f"{key}.{o}" for key, (options, *_) in declared.items() for o in options
    }
    titled = {key for key, (*_, at) in declared.items() if at and at[1] in SOURCES[at[0]].titled}
    assert sorted(labels - titled - ENGLISH.keys()) == []


@languages
def test_the_font_has_every_character(language):
    needed = set("".join(strings.load(language).values())) - {"\t"} | set("°³Δ▲▼")
    font = glyphs.read(glyphs.path_for(language))
    assert "".join(sorted(needed - font.keys())) == "", "run `make font`"
    assert [char for char in needed - {" "} if not any(font[char])] == []


@languages
def test_titles_and_menu_lines_fit_a_row(language, declared):
    texts = strings.load(language)
    options = {f"{key}.{option}" for key, (options, *_) in declared.items() for option in options}
    keys = used("one_row") | all_habits().keys() | declared.keys() | options | ALARMS
    assert too_wide({key: texts[key] for key in keys & texts.keys()}) == {}


@languages
def test_hints_fit_beside_a_scroll_mark(language):
    texts = strings.load(language)
    hints = {
        key: "下 " + texts["key.ok"].format(texts[key]) for key in used("hints") & texts.keys()
    }
    assert too_wide(hints) == {}


@languages
def test_screens_that_are_worked_differently_have_different_titles(language):
    texts, habits = strings.load(language), all_habits()
    by_title = defaultdict(list)
    for key in habits.keys() & texts.keys():
        by_title[texts[key]].append(key)
    assert [keys for keys in by_title.values() if len({habits[key] for key in keys}) > 1] == []


@languages
def test_every_string_is_read_back_from_a_page(language):
    """Wrapping may break a line anywhere, but must lose nothing."""
    texts = strings.load(language)
    keys = [key for key, text in texts.items() if not BLANK.search(text)]
    cases = [
        {"language": language, "page": "home.title", "lines": [key], "keys": "down " * top}
        for key in keys
        for top in range(0, cells(texts[key]) // 14 + 1, 3)
    ]
    seen = defaultdict(list)
    for case, (view, _) in zip(cases, screen_bench.show(*cases), strict=True):
        seen[case["lines"][0]] += [row for row in view.rows[1:4] if row]
    for key in keys:
        rest = "".join(texts[key].split())
        for row in seen[key]:
            rest = rest.removeprefix("".join(row.split()))
        assert rest == "", (key, seen[key])


@languages
def test_every_entry_fits_in_every_system_of_units(language, declared):
    systems = [{"units": "si"}, {"units": "us"}, {"method": "niea-a450"}]
    cases = [
        {"language": language, "entry": key, "title": key if key in ENGLISH else "home.title"}
        | system
        for key, (options, is_number, _) in declared.items()
        if not options
        for system in (systems if is_number else systems[:1])
    ]
    eyes = screen_bench.eyes(language)
    for case, (view, _) in zip(cases, screen_bench.show(*cases), strict=True):
        assert eyes.flaw(view) is None and "\ufffd" not in str(view), (case, str(view))
        assert view.cursor is not None, case


def test_the_search_of_the_source_sees_through_names_and_joins():
    source = Source(
        """
_STEPS = ("a", "b")
def run(early):
    labels = ["job." + name for name in _STEPS] + ["job.c" if early else "typo.d"]
    yield Menu(("run.point", 1, 2), labels)
    yield Page("job.e", "job.long", ok="key.f")
""",
        ENGLISH,
    )
    assert source.one_row == {"job.a", "job.b", "job.c", "typo.d", "run.point", "job.e"}
    assert source.hints == {"key.f"}
    assert source.keys == source.one_row | {"key.f", "job.long"}


@pytest.mark.parametrize(
    ("case", "flaw"),
    [
        ({"menu": "job.title", "plain": ["A label that is far too long"]}, "a text is clipped"),
        ({"menu": "job.title", "plain": ["A long label with value\t12.5"]}, "a text is clipped"),
        ({"page": "job.title", "lines": ["job.no_such_key"]}, "a string is missing"),
        ({"page": "job.title", "lines": ["job.mark"]}, "a string is missing"),
        ({"page": "job.title", "plain": ["龘"]}, "the font lacks a character"),
        ({"page": "job.title", "plain": ["1 ~ 49, in stack-1.job"]}, None),
    ],
)
def test_the_operator_sees_a_flaw(case, flaw):
    [(view, _)] = screen_bench.show(case)
    assert screen_bench.eyes("en").flaw(view) == flaw
