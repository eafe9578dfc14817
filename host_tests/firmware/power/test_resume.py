"""A run goes on after a power cut, a crash or a hang, and never after its log was changed."""

import copy
import re
import zlib

import pytest
from click.testing import CliRunner

from isokin import bundle
from isokin.cli import cli
from isokin.simulator import cardimage, session, volumes
from isokin.simulator.chips import sdcard
from isokin.simulator.desktop import Desktop
from isokin.simulator.simulate import FieldDay, crashes
from support import cuts, field_day

DRIVEN = ("pump", "valve", "probe_heater", "filter_heater")


@pytest.fixture(scope="module")
def resumed():
    """Cuts with the card in, with it out, and at the instant that it is pulled."""
    day = cuts.day_with(
        ("power_cut", 22, 20),
        ("card_out", 40, 100),
        ("power_cut", 54, 5),
        ("card_out", 100, 25),
        ("power_cut", 100, 5),
    )
    world, day.offers, usual = day.world, [], day.operator.habits["power.resume"]

    def think_first(operator, view):
        if not day.offers:
            day.state = copy.deepcopy(world.card), bytes(world.electronics.flash.data)
        yield from operator.wait(5)
        if operator.look().keys == view.keys:
            day.offers.append((view.rows, world.plant.sampling_s, world.now_s))
            yield from usual(operator, view)

    day.operator.habits["power.resume"] = think_first
    day.outcome = field_day.work(day)
    [(day.name, data)] = cuts.own_logs(cuts.read_card(world.card)).items()
    day.log = field_day.Log(data)
    return day


def test_the_offer_names_the_point_and_the_time_left(resumed):
    rows = resumed.offers[0][0]
    assert rows[1:3] == ("Power was cut.", "Point 2 of 8")
    assert rows[3].split()[-1] in ("0:08", "0:09", "0:10")


def test_nothing_is_driven_until_a_key_is_pressed(resumed):
    for (boot_s, _), (*_, key_s) in zip(resumed.outcome.boots[1:], resumed.offers, strict=True):
        rows = resumed.world.truth[int(boot_s) : int(key_s)]
        assert len(rows) >= 5
        assert not any(row[name + "_pin"] for row in rows for name in DRIVEN)


def test_the_gaps_are_events_and_the_dial_closes_them(resumed):
    log = resumed.log
    gaps = log.events("gap")
    assert [(gap["cause"], gap["was"]) for gap in gaps] == [("power", "sampling")] * 3
    assert 20 <= float(gaps[0]["duration_s"]) <= 23
    assert len(log.events("resumed")) == 3
    lost_s = [float(event["sampled_s"]) for event in log.events("gap_closed")]
    assert lost_s[0] <= 2 and 2 < lost_s[1] <= 10 and lost_s[2] <= 2
    assert "power.card" in resumed.operator.seen


def test_time_and_volume_are_the_worlds(resumed):
    last, world = resumed.log.table("reading")[-1], resumed.world
    assert last["sampled_ms"] == pytest.approx(120_000, abs=100)
    assert world.plant.sampling_s == pytest.approx(120, abs=1.5)
    true_l = sum(row["meter_l_min"] for row in world.truth if row["point"]) / 60
    assert last["sample_pulses"] * 0.002 == pytest.approx(true_l, rel=0.02)
    assert cuts.status(cuts.key_of(world), resumed.log.data) == "sealed"


def test_the_console_and_the_office_agree_after_a_checkpoint(resumed, tmp_path):
    (tmp_path / "log.csv").write_bytes(resumed.log.data)
    arguments = ["report", str(tmp_path / "log.csv"), "--json", "--out", str(tmp_path / "out")]
    office = re.search(r'"isokinetic_pct": ([\d.]+)', CliRunner().invoke(cli, arguments).stdout)
    [result] = resumed.log.events("result")
    assert float(result["isokinetic_pct"]) == pytest.approx(float(office[1]), rel=1e-3)


def test_declining_closes_the_log_with_a_reason(resumed):
    world, _ = cuts.restart(resumed.world.conditions, *resumed.state)
    cuts.finish(world)
    data = cuts.read_card(world.card)[resumed.name]
    log = field_day.Log(data)
    assert [event["reason"] for event in log.events("aborted")] == ["equipment"]
    assert log.rows[-2][::3] == ["end", "aborted"]
    assert cuts.status(cuts.key_of(world), data) == "sealed"


def test_a_long_read_shows_its_progress_and_keeps_the_watchdog_fed(resumed, monkeypatch):
    monkeypatch.setattr(sdcard, "_ACCESS_US", 150_000)
    world, operator = cuts.restart(resumed.world.conditions, *resumed.state)
    operator.habits["power.resume"] = lambda operator, view: iter([world.end()])
    outcome = cuts.finish(world)
    assert list(operator.seen) == ["power.reading", "power.resume"]
    assert world.now_s > 10 and len(outcome.boots) == 1


def test_another_card_is_refused_and_left_as_it_was(resumed):
    world, operator = cuts.restart(resumed.world.conditions, cardimage.fat32(2), resumed.state[1])
    cuts.finish(world)
    assert {"power.card", "power.give_up.sure"} <= operator.seen.keys()
    assert world.electronics.card.writes == 0


def rechained(lines):
    check, out = 0, b""
    for number, line in enumerate(lines, 1):
        kind, _, rest = line.rpartition(b",#")[0].split(b",", 2)
        body = b"%s,%d,%s" % (kind, number, rest)
        check = zlib.crc32(body, check)
        out += b"%s,#%08x\n" % (body, check)
    return out


def index(lines, part):
    return max(at for at, line in enumerate(lines) if part in line)


CHANGES = {
    "a digit": lambda lines: b"\n".join(lines).replace(b"passed=yes", b"passed=yep") + b"\n",
    "with new checksums": lambda lines: rechained(
        line.replace(b"passed=yes", b"passed=no") for line in lines
    ),
    "cut back to a seal": lambda lines: rechained(
        lines[: index(lines[: index(lines, b",leak_check,")], b"seal,") + 1]
    ),
    "seals removed": lambda lines: rechained(line for line in lines if line[:4] != b"seal"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_log_is_not_sealed(resumed, change):
    card, flash = resumed.state
    changed = CHANGES[change](cuts.read_card(card)[resumed.name].splitlines())
    other = cardimage.fat32()
    volumes.fill_card(other, {resumed.name: changed})
    world, operator = cuts.restart(resumed.world.conditions, other, flash)
    cuts.finish(world)
    assert "power.changed" in operator.seen and "power.resume" not in operator.seen
    assert cuts.read_card(world.card) == {resumed.name: changed}


def test_an_error_in_reading_a_log_back_leaves_its_traceback():
    day = FieldDay(field_day.scenario())
    head_without_start = b'{"version": 1, "name": "a-1.csv"}\n\n'
    files = {"data/open-log": b"a-1.csv,9", "data/logs/a-1.csv": head_without_start}
    volumes.fill_flash(day.world, files)
    day.operator.errands.clear()
    assert len(day.run().boots) == 1
    assert {"power.changed", "power.crashed", "home.title"} <= day.operator.seen.keys()
    assert b"KeyError" in volumes.flash_files(day.world)["data/crash.txt"]


# Each takes the place of the barometer's read in the foreground, or of the tick's read of the keys,
# once the pump has been sampling for five seconds.
FAILURES = {
    "exception": ("foreground", "raise ZeroDivisionError('test')", "crash"),
    "out of memory": ("foreground", "bytearray(1 << 24)", "crash"),
    "stalled foreground": ("foreground", "time.sleep_ms(3000)", "crash"),
    "hung foreground": ("foreground", "while True: time.sleep_ms(10)", "hang"),
    "exception in the tick": ("tick", "raise ERROR", "crash"),
    "hung tick": ("tick", "while True: time.sleep_ms(10)", "hang"),
    "dead timer": ("foreground", "ticks[0]._board.stop_timer()", "crash"),
}
SABOTAGE = """
import os, time
from console.control.tick import Tick
from console.drivers.keys import Keys
from console.drivers.lps22hb import Barometer
ERROR, ticks, renew = OSError(5), [], Tick.renew
def note(tick):
    ticks[:] = [tick]
    renew(tick)
def fail():
    %s
def spoil(kind, name):
    usual = getattr(kind, name)
    def spoilt(self):
        if ticks and ticks[0].tally.sampled_ms > 5000:
            fail()
        return usual(self)
    setattr(kind, name, spoilt)
if "open-log" not in os.listdir("/data"):
    Tick.renew = note
    spoil(%s)
"""


@pytest.fixture(scope="module")
def plain():
    return bundle.build("pico", plain=True)


def quick_run(firmware=None):
    """It ends at the offer to resume, which the operator declines."""
    scenario = field_day.scenario("gbt-16157", 40, "0.25 m")
    day = FieldDay(scenario, firmware=firmware)
    day.operator.errands[:] = ["home.moisture"]
    day.operator.habits["power.resume"] = lambda operator, view: operator.press("back")
    return day


@pytest.mark.parametrize("failure", FAILURES)
def test_a_failure_ends_with_outputs_off_a_record_and_an_offer(plain, failure):
    where, code, cause = FAILURES[failure]
    target = "Keys, 'poll'" if where == "tick" else "Barometer, 'read_pa'"
    day = quick_run(plain | {"boot.py": plain["boot.py"] + (SABOTAGE % (code, target)).encode()})
    world, powered = day.world, []

    def look():
        parts = world.electronics
        if (
            world.plant.sampling_s
            and world.plant.powered["supply"]
            and any(parts.raw[name] for name in DRIVEN)
        ):
            powered.append(world.now_s)
        world.after(0.05, look)

    look()
    outcome = day.run()
    assert len(outcome.boots) == 2
    # It strikes within a second of the fifth, as the foreground reads the barometer once a second.
    assert 5 <= powered[-1] - powered[0] <= 5 + 1 + 3
    assert {"power.crashed", "power.resume"} <= day.operator.seen.keys()
    [log] = field_day.logs(day)
    assert [gap["cause"] for gap in log.events("gap")] == [cause]
    [crash] = log.events("crash")
    assert crash["error"].partition(":")[0].encode() in volumes.flash_files(world)["data/crash.txt"]
    assert "Error" in crash["error"]
    # github.com/micropython/micropython/issues/4575: the file was open as the firmware ended.
    assert cuts.complaints(world.card) == []


def test_ctrl_c_in_a_run_ends_with_outputs_off_a_record_and_an_offer():
    day = quick_run()
    world, driven = day.world, []

    def interrupt():
        if world.plant.sampling_s < 10:
            return world.after(0.3, interrupt)
        driven.append(world.electronics.raw["pump"])
        world.ctrl_c = True
        world.after(3, lambda: driven.append(any(world.electronics.raw[n] for n in DRIVEN)))

    interrupt()
    outcome = day.run()
    assert driven == [True, False]
    assert len(outcome.boots) == 2
    assert outcome.console.count("isokin: run in progress") > 10
    assert {"power.crashed", "power.resume"} <= day.operator.seen.keys()
    [log] = field_day.logs(day)
    assert [crash["error"].partition(":")[0] for crash in log.events("crash")] == [
        "KeyboardInterrupt"
    ]


@pytest.mark.parametrize("board", bundle.BOARDS)
def test_ctrl_c_at_rest_gives_the_prompt_with_the_outputs_low(board):
    """`PWM.deinit` would freeze the valve's pin high, and a task's `finally` would not run."""
    day = FieldDay(field_day.scenario(), board)
    world = day.world
    day.operator.follow(day.operator.wait(8))
    world.after(3.5, lambda: world.electronics.raw.update(dict.fromkeys(DRIVEN, 1)))
    world.after(4, lambda: setattr(world, "ctrl_c", True))
    outcome = session.run(world, Desktop(), 20)
    assert "KeyboardInterrupt" in crashes(outcome)
    assert not any(world.electronics.raw[name] for name in DRIVEN)
    assert b"KeyboardInterrupt" in volumes.flash_files(world)["data/interrupted.txt"]
