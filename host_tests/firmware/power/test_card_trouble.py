"""Whatever the card does, sampling goes on and every line reaches a card once, in order."""

from itertools import pairwise
from statistics import fmean

import pytest

from console.storage.packing import Packer
from isokin.simulator import cardimage, volumes
from isokin.simulator.conditions import Fault
from isokin.simulator.desktop import Desktop
from isokin.simulator.operator.habits.workshop import plan
from isokin.simulator.simulate import FieldDay
from support import cuts, field_day


def alarms(log):
    return [event["name"] for event in log.events("alarm")]


def longest_reading_ms(log):
    totals = [row["sampled_ms"] for row in log.table("reading")]
    return max(later - earlier for earlier, later in pairwise(totals))


@pytest.fixture(scope="module")
def troubled():
    """One card that is pulled, full and slow in turn, then swapped, back, and changed for exFAT."""
    day = cuts.day_with(
        ("card_out", 5, 15),
        ("card_full", 30, 15),
        ("card_slow", 55, 50),
        ("card_swapped", 95, 15),
        ("card_exfat", 119),
        language="zh-TW",
    )
    day.outcome = field_day.work(day, Desktop(lock_heap=True))
    day.files = [cuts.read_card(card) for card in day.world.cards]
    logs = {name: data for files in day.files for name, data in cuts.own_logs(files).items()}
    day.parts = [logs[name] for name in sorted(logs, key=lambda name: (len(name), name))]
    day.log = field_day.Log(b"".join(day.parts))
    return day


def test_each_cause_is_named_on_the_screen_and_in_the_log(troubled):
    causes = {"card", "card_full", "card_slow", "card_swapped", "card_exfat"}
    assert set(alarms(troubled.log)) == causes
    assert {"alarm." + cause for cause in causes} <= troubled.operator.seen.keys()


def test_the_parts_hold_every_line_once_and_in_order(troubled):
    assert len(troubled.parts) == 4
    rows = troubled.log.rows
    assert [int(row[1]) for row in rows] == list(range(1, len(rows) + 1))
    assert cuts.status(cuts.key_of(troubled.world), *troubled.parts) == "sealed"


def test_sampling_takes_no_notice(troubled):
    """A stalled write must stretch neither a second nor a point."""
    assert longest_reading_ms(troubled.log) < 1100
    assert [point["duration_s"] for point in troubled.log.table("point")] == pytest.approx(
        [15] * 8, abs=0.1
    )
    assert max(troubled.outcome.notes["timer_gap_us"]) <= 100_000


def test_no_card_is_harmed_by_what_was_cached_for_another(troubled):
    assert [cuts.complaints(card) for card in troubled.world.cards] == [[], [], []]
    assert cuts.EARLIER.items() <= troubled.files[0].items()


def test_formatting_is_asked_for_twice(troubled):
    seen = list(troubled.operator.seen)
    asked = [key for key in seen if key.startswith("card.") and key != "card.formatting"]
    assert asked == ["card.format.sure", "card.erase.sure", "card.formatted"]


def test_nothing_is_left_in_flash(troubled):
    assert not [name for name in volumes.flash_files(troubled.world) if "data/logs/" in name]


def bench_day(*checks, **scenario):
    day = FieldDay(field_day.scenario(**scenario))
    day.operator.errands[:] = ["home.check_menu"]
    day.operator.choices["setting.method"] = "setting.method.niea-a450"
    plan(day.operator, "exam.title", *checks)
    return day


def test_a_card_is_not_formatted_on_one_yes():
    day = bench_day("exam.zero", hardware='card = "unformatted"')
    plan(day.operator, "test.saving", lambda: None, "ok", "back")
    plan(day.operator, "card.erase.sure", "ok")
    field_day.work(day)
    assert "card.erase.sure" in day.operator.seen
    assert day.world.electronics.card.writes == 0


def test_ended_logs_wait_through_a_restart_for_the_first_card_that_comes():
    day = bench_day("exam.zero", "exam.zero", hardware='card = "absent"')
    field_day.work(day)
    flash = bytes(day.world.electronics.flash.data)
    world, _ = cuts.restart(day.world.conditions, cardimage.fat32(), flash)
    cuts.finish(world)
    logs = cuts.own_logs(cuts.read_card(world.card))
    assert [cuts.status(cuts.key_of(world), data) for data in logs.values()] == ["sealed"] * 2
    assert [alarms(field_day.Log(data)) for data in logs.values()] == [["card"], ["card"]]


def test_a_card_that_stays_busy_is_given_up_and_tried_again():
    day = bench_day("exam.train_leak")
    card = day.world.electronics.card

    def hang(hung):
        card.stall_chance, card.stall_us = (1, 4_000_000) if hung else (0, None)

    day.world.after(25, lambda: hang(True))
    day.world.after(45, lambda: hang(False))
    outcome = day.run()
    assert len(outcome.boots) == 1
    [data] = cuts.own_logs(cuts.read_card(day.world.card)).values()
    assert "card_failed" in alarms(field_day.Log(data))
    assert cuts.status(cuts.key_of(day.world), data) == "sealed"


def free_blocks(world):
    """Of 4 KiB, on a console that has just been flashed: littlefs has not yet touched them."""
    flash = world.electronics.flash.data
    return sum(flash[at : at + 4096] == b"\xff" * 4096 for at in range(0, len(flash), 4096))


def test_the_firmware_leaves_room_for_four_hours(troubled):
    packer = Packer()
    packed = [(line.split(b","), packer.pack(line)) for line in troubled.log.data.splitlines(True)]
    sampled = [len(data) for row, data in packed if row[0] == b"reading" and row[3] != b"0"]
    seals_bytes, thinned_below_bytes = 4 * 60 * 110, 48 * 1024
    needed = 4 * 3600 * fmean(sampled) + seals_bytes + thinned_below_bytes
    assert needed < 4088 * free_blocks(FieldDay(field_day.scenario()).world)


def test_a_full_flash_costs_readings_but_no_time_or_volume():
    day = cuts.day_with(("card_out", 1, 400))
    volumes.fill_flash(day.world, {"ballast": b"x" * (4088 * (free_blocks(day.world) - 12))})
    field_day.work(day)
    [data] = cuts.own_logs(cuts.read_card(day.world.card)).values()
    log = field_day.Log(data)
    assert {"flash_low", "flash_full"} <= set(alarms(log))
    assert cuts.status(cuts.key_of(day.world), data) == "sealed"
    ends = {row["point"]: row["sampled_ms"] for row in log.table("reading") if row["point"]}
    assert list(ends.values()) == pytest.approx(range(15000, 120001, 15000), abs=100)
    assert log.events("dial")[-1]["agrees"] == "yes"


def test_a_sound_card_costs_no_flash_writes_while_a_point_is_sampled():
    """On an RP2040 each one masks every interrupt."""
    day = cuts.day_with(seconds=40, method="gbt-16157", diameter="0.25 m")
    day.operator.errands[:] = ["home.moisture"]
    flash, states = day.world.electronics.flash, set()

    def look():
        if 3 < day.world.plant.sampling_s < 37:
            states.add(hash(bytes(flash.data)))
        elif states:
            day.world.end()
        day.world.after(1, look)

    look()
    field_day.work(day)
    assert len(states) == 1


@pytest.mark.soak
def test_four_hours_of_sampling_wait_in_flash():
    day = cuts.day_with(seconds=1810, stack="turbulence = 0.08")
    world, figures = day.world, {}
    erases = world.electronics.flash.erases

    def look():
        if world.plant.sampling_s and not figures:
            figures["from_s"], figures["erases"] = world.now_s, erases[:]
            world.faults.start(Fault("card_out"))
        elif world.plant.sampling_s > 4 * 3600:
            figures["hours"] = (world.now_s - figures["from_s"]) / 3600
            figures["erases"] = [a - b for a, b in zip(erases, figures["erases"], strict=True)]
            files = volumes.flash_files(world)
            figures["bytes"] = sum(len(files[name]) for name in files if "data/logs/" in name)
            world.faults.mend("card_out")
            return
        world.after(1, look)

    look()
    field_day.work(day)
    [data] = cuts.own_logs(cuts.read_card(world.card)).values()
    log = field_day.Log(data)
    print(
        f"\n{figures['hours']:.2f} h: {figures['bytes']} bytes of flash for a log of {len(data)};"
        f" {sum(figures['erases'])} erases, at most {max(figures['erases'])} of one block"
    )
    assert not {"flash_low", "flash_full"} & set(alarms(log))
    assert longest_reading_ms(log) < 1100
    assert cuts.status(cuts.key_of(world), data) == "sealed"
