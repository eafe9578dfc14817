"""The settings menu, and the quick test before a run, worked by the scripted operator."""

from datetime import date

import pytest

from isocalc import record, settings
from isokin.simulator import volumes
from support.workshop import BEFORE, Workshop


@pytest.fixture(scope="module")
def shop():
    shop = Workshop("setup")
    raw = shop.world.electronics.raw
    shop.outputs = []

    def note():
        shop.outputs.append((raw["pump"], round(raw["valve"], 2), raw["zero"]))

    shop.plan("setup.title", "setup.clock", "setup.manual", note, "setup.about", "setup.key")
    shop.plan("setup.title", "setup.preferences", "setup.readings")
    shop.operator.values |= {"setting.today": date(2027, 3, 4), "setting.hour": 10}
    shop.operator.values |= {"setting.minute": 2, "figure.valve": 0.5, "figure.heat": 140}
    shop.plan(
        "setup.manual", "figure.valve", "setup.pump", note, "stop", note, "figure.valve", note
    )
    shop.plan("setup.manual", "setup.pump", "setup.probe", "setup.vent", note)
    shop.plan("setup.preferences", "setting.units", "setting.buzzer", "setting.contrast")
    shop.plan("setting.units", "setting.units.us")
    shop.plan("setting.buzzer", "setting.buzzer.off")
    shop.plan("setting.contrast", 6)
    shop.plan("setup.readings", shop.fault("sensor_dead", "orifice"), *["down"] * 7)
    return shop.run()


def test_a_change_of_the_clock_has_a_log_of_its_own(shop):
    (event,) = shop.items("clock")[0].events("clock_set")
    assert (event["before"][:16], event["after"]) == ("2026-03-02T09:00", "2027-03-04T10:02:00")
    assert shop.items("manual")[0].values("fact")["started"].startswith("2027-03-04T10:02")


def test_manual_outputs_obey_stop_and_are_off_again_on_leaving(shop):
    assert shop.outputs == [(1, 0.5, 0), (0, 0, 0), (0, 0, 0), (1, 0.5, 1), (0, 0, 0)]
    log = shop.items("manual")[0]
    assert [event["pump"] for event in log.events("manual")] == ["no", "yes", "no"] + ["yes"] * 3
    assert log.table("reading")[-1]["probe_heat_pct"] == 100
    assert log.table("reading")[-1]["filter_heat_pct"] == 0
    assert not shop.world.electronics.raw["probe_heater"]


def test_the_key_goes_to_the_card_after_a_warning_and_is_logged(shop):
    log = shop.items("key")[0]
    exported = shop.card[f"keys/{log.values('fact')['console']}.key"]
    assert exported == "".join(shop.stored("key").values()).encode()
    assert len(exported) == 64 and exported not in log.data
    assert log.events("key_exported")[0]["written"] == "yes"
    assert "forge" in " ".join(shop.showed("setup.key")[-1])


def test_a_formatted_card_is_empty_and_takes_the_next_log():
    shop = Workshop("setup", "check_menu")
    assert "jobs/simulated.job" in volumes.card_files(shop.world.card)
    shop.plan("setup.title", "card.format")
    shop.plan("exam.title", "exam.zero")
    shop.run()
    assert [name.partition("/")[0] for name in shop.card] == ["logs"]
    assert shop.items("zero")[0].rows[-2][3] == "finished"


def test_about_names_the_firmware_and_the_console(shop):
    facts, rows = shop.logs[0].values("fact"), " ".join(shop.showed("setup.about")[-1])
    assert facts["firmware"] in rows and facts["console"] in rows


def test_preferences_are_stored_and_readings_follow_them(shop):
    wanted = {"language": "en", "units": "us", "buzzer": "off", "contrast": "6"}
    assert shop.stored("preferences") == wanted
    rows = {" ".join(row.split()) for rows in shop.showed("setup.readings") for row in rows}
    assert "Orifice --" in rows
    assert "Barometer 29.92 inHg" in rows or "Barometer 29.921 inHg" in rows


def before_a_run(shop, *answers):
    """End the day at the first screen of the run itself."""
    shop.plan("zero.title", shop.world.end)
    shop.plan("self.what_now", *answers)
    shop.run()
    return " ".join(dict.fromkeys(row for rows in shop.showed("self.trouble") for row in rows[:3]))


def test_a_sound_console_starts_a_run_with_no_page():
    shop = Workshop("stack_test")
    assert before_a_run(shop) == ""
    assert shop.showed("zero.title")


def test_what_is_wrong_is_named_and_the_clock_can_be_set_there():
    shop = Workshop("stack_test")
    shop.fault("thermocouple_open", "probe")()
    shop.fault("thermocouple_open", "aux")()
    shop.fault("clock_lost")()
    checked = record.dump_settings(
        [settings.Day("meter_leak_checked")], {"meter_leak_checked": BEFORE}
    )
    volumes.fill_flash(shop.world, {f"data/corrections.{copy}.csv": checked for copy in (1, 2)})
    shop.operator.values |= {"setting.today": date(2026, 8, 1), "setting.hour": 12}
    shop.operator.values["setting.minute"] = 0
    shop.plan("self.trouble", *["down"] * 3, "ok", *["down"] * 9, "ok")
    said = before_a_run(shop, "self.set_clock", "key.go_on")
    assert "Probe: no reading" in said and "Auxiliary" not in said
    assert "The clock has lost" in said
    assert "Out of date: meter" in said  # six months from 31 January end on 31 July
    assert "Out of date: Meter leak" in said
    assert [e["after"] for log in shop.logs for e in log.events("clock_set")] == [
        "2026-08-01T12:00:00"
    ]


def test_corrections_that_are_lost_take_their_dates_with_them():
    shop = Workshop("stack_test")
    torn = record.dump_settings(settings.PREFERENCES, {})[:-5]
    volumes.fill_flash(shop.world, {f"data/corrections.{copy}.csv": torn for copy in (1, 2)})
    shop.plan("self.trouble", "back")
    assert "No record:" in before_a_run(shop)
    assert shop.showed("home.damaged") and not shop.showed("zero.title")
    assert {key for key in shop.stored("calibration") if key.endswith("calibrated")} == {
        *("meter_calibrated", "nozzle_calibrated")
    }
