"""Entering numbers, dates and text with seven keys."""

from types import SimpleNamespace

import pytest

from console.drivers.keys import NAMES, Keys
from support.screen_bench import show

INCH_M = 0.0254

# setting, value at the start, other conditions, keys, the row then shown, the answer
CASES = {
    "starts on the units": ("nozzle", 0.00635, {}, "up", "07.35 mm", 0.00735),
    "carries": ("nozzle", 0.00999, {}, "right right up", "10.00 mm", 0.01),
    "borrows": ("nozzle", 0.01, {}, "right right down", "09.99 mm", 0.00999),
    "the cursor goes round": ("nozzle", 0.006, {}, "left left up", "06.01 mm", 0.00601),
    "stops at the top": ("nozzle", 0.025, {}, "left up up", "30.00 mm", 0.03),
    "stops at the bottom": ("nozzle", 0.006, {}, "left down", "01.00 mm", 0.001),
    "starts within bounds": ("pitot_cp", None, {}, "", "0.300", 0.3),
    "a bad start is not handed back": ("nozzle", 0.5, {}, "", "30.00 mm", 0.03),
    "untouched is not rounded": ("nozzle", 0.0063549, {}, "", "06.35 mm", 0.0063549),
    "through zero": ("static", 3.0, {}, "left down", "-00007 Pa", -7),
    "a count": ("points", 8, {}, "left up", "18", 18),
    "the method's unit": (
        "orifice_dh_at",
        458.0,
        {"method": "niea-a450"},
        "up",
        "047.7 mmH2O",
        467.777,
    ),
    "inches": ("nozzle", 0.00635, {"units": "us"}, "right up", "0.350 in", 0.35 * INCH_M),
    "inches round inward, top": ("nozzle", 0.02, {"units": "us"}, "up", "1.181 in", 1.181 * INCH_M),
    "inches round inward, bottom": (
        "nozzle",
        0.02,
        {"units": "us"},
        "down",
        "0.040 in",
        0.04 * INCH_M,
    ),
    "feet": ("diameter", 0.5, {"units": "us"}, "left left up", "01.641 ft", 1.641 * 12 * INCH_M),
    "Fahrenheit": ("heater", 120.0, {"units": "us"}, "left up", "258 °F", (258 - 32) / 1.8),
    "a leap day": ("meter_calibrated", "2028-02-28", {}, "left up", "2028-02-29", "2028-02-29"),
    "a leap day's next year": (
        "meter_calibrated",
        "2028-02-29",
        {},
        "up",
        "2029-02-28",
        "2029-02-28",
    ),
    "a shorter month": (
        "meter_calibrated",
        "2026-03-31",
        {},
        "right up",
        "2026-04-30",
        "2026-04-30",
    ),
    "this century": ("meter_calibrated", "2000-01-01", {}, "down", "2000-01-01", "2000-01-01"),
    "text": ("name", None, {}, "up up right down down", "B9", "B9"),
    "text is not empty": ("name", "A", {}, "down", "", None),
    "an untouched name is kept": (
        "name",
        "Kiln no. 2, east duct",
        {},
        "right",
        "KILN NO  2",
        "Kiln no. 2, east duct",
    ),
}


@pytest.fixture(scope="module")
def shown():
    cases = [
        {"entry": "setting." + key, "value": value, "keys": keys + " ok"} | conditions
        for key, value, conditions, keys, _, _ in CASES.values()
    ]
    return dict(zip(CASES, show(*cases), strict=True))


@pytest.mark.parametrize("name", CASES)
def test_entry(shown, name):
    view, answer = shown[name]
    row, expected = CASES[name][4:]
    assert view.rows[2].strip() == row
    assert answer == (
        pytest.approx(expected, rel=1e-5) if isinstance(expected, float) else expected
    )


def test_back_gives_no_value_and_the_bounds_are_shown():
    [(view, answer)] = show({"entry": "setting.nozzle", "value": 0.006, "keys": "up back"})
    assert (answer, view.rows[3].strip()) == ("BACK", "1.00 to 30.00")


def hold(key, polls, taking=True):
    """The presses that come of holding a key for so many polls of 50 ms."""
    bits = {name: bit for bit, name in enumerate(NAMES)}
    expander = SimpleNamespace(poll=lambda: 1 << bits[key])
    keys = Keys(SimpleNamespace(key_bits=bits, expander=expander, stop_pressed=lambda: False))
    presses = []
    for _ in range(polls):
        keys.poll()
        presses += iter(keys.take, None) if taking else ()
    return [*presses, *iter(keys.take, None)]


def test_a_held_arrow_repeats_ten_times_a_second_after_a_pause():
    assert hold("up", 8) == ["up"]
    assert len(hold("up", 40)) - len(hold("up", 20)) == 10


@pytest.mark.parametrize("key", ["ok", "back"])
def test_a_held_ok_or_back_does_not_run_through_the_screens(key):
    assert hold(key, 60) == [key]


def test_repeats_do_not_pile_up_while_the_console_is_busy():
    assert hold("down", 60, taking=False) == ["down"]


def test_a_standing_alarm_leaves_the_hint_and_all_the_text_in_reach():
    case = {"page": "job.title", "plain": ["one", "two", "three"], "alarm": "No card"}
    (top, _), (scrolled, _) = show(case, case | {"keys": "down"})
    assert [row.split() for row in top.rows[3:]] == [["No", "card"], ["▼", "OK:", "next"]]
    assert top.inverse[3:] == (True, False)
    assert top.rows[1:3] + scrolled.rows[2:3] == ("one", "two", "three")
