"""The checks menu and the self-test, worked by the scripted operator."""

import pytest

from support.workshop import TODAY, Workshop


def parts(log):
    return {event["part"]: event["passed"] for event in log.events("self_test")}


def failed(log):
    return {part for part, passed in parts(log).items() if passed == "no"}


@pytest.fixture(scope="module")
def sound():
    shop = Workshop("check_menu", method="gbt-16157", language="zh-CN", board="esp32")
    shop.plan("trial.title", "trial.all")
    shop.plan("exam.leak_by", "exam.by_decay")
    shop.plan(
        "exam.title",
        *("exam." + name for name in ("self_test", "zero", "pitot_leak", "train_leak")),
        "exam.meter_leak",
        lambda: setattr(shop.bench, "meter_side_decay_s", 1200),
        "exam.meter_leak",
    )
    return shop.run()


def test_a_sound_console_passes_every_part(sound):
    found = parts(sound.items("self_test")[0])
    assert set(found.values()) == {"yes"}
    assert len(found) == 6 + 7 + 3 + 7 + 1 + 5 + 2
    assert sound.showed("trial.passed")


def test_the_self_test_finds_the_orifices_constant(sound):
    (orifice,) = [e for e in sound.logs[0].events("self_test") if e["part"] == "orifice"]
    true_pa = sound.world.conditions.hardware.orifice_dh_at_pa
    assert float(orifice["dh_at_pa"]) == pytest.approx(true_pa, rel=0.04)


def test_each_check_has_a_finished_log(sound):
    facts = [log.values("fact") for log in sound.logs]
    assert {fact["procedure"] for fact in facts} == {"check"}
    assert [fact["item"] for fact in facts] == [
        *("self_test", "zero", "pitot_leak", "train_leak", "meter_leak", "meter_leak")
    ]
    assert all(log.rows[-2][3] == "finished" for log in sound.logs)
    assert sound.items("zero")[0].events("zero")[0]["passed"] == "yes"
    assert sound.items("pitot_leak")[0].events("pitot_leak_check")[0]["held"] == "yes"
    assert sound.items("train_leak")[0].events("leak_check")[0]["decay_pa_s"]


def test_the_meter_side_is_held_to_the_methods_pressure(sound):
    tight, leaky = (log.events("meter_leak_check")[0] for log in sound.items("meter_leak"))
    assert 2000 <= float(tight["start_pa"]) <= 2400
    assert (tight["passed"], leaky["passed"]) == ("yes", "no")
    assert float(leaky["drop_pa"]) == pytest.approx(2200 * 60 / 1200, rel=0.08)
    assert sound.stored("corrections")["meter_leak_checked"] == TODAY


def test_the_train_is_checked_by_flow_against_the_runs_own_rate():
    shop = Workshop("check_menu", hardware='leak = "0.3 L/min"')
    shop.plan("exam.title", "exam.train_leak", "exam.train_leak")
    shop.plan("figure.run_flow", 20 / 60_000, 5 / 60_000)  # 4 % of which is 0.2 L/min
    shop.operator.choices["leak.again"] = "key.go_on"
    checks = [log.events("leak_check")[0] for log in shop.run().items("train_leak")]
    assert [float(check["rate_l_min"]) for check in checks] == pytest.approx([0.31] * 2, abs=0.03)
    assert [check["passed"] for check in checks] == ["yes", "no"]
    assert all(float(check["vacuum_pa"]) >= 380 * 133.322 for check in checks)


@pytest.fixture(scope="module")
def broken():
    shop = Workshop("check_menu")
    world, mend = shop.world, shop.world.faults.mend

    def break_inputs():
        shop.fault("sensor_dead", "static")()
        shop.fault("thermocouple_open", "impinger")()
        shop.fault("thermocouple_open", "aux")()
        shop.fault("thermocouple_reversed", "filter")()
        shop.fault("clock_lost")()
        world.electronics.pressure["orifice"].offset_pa = 400

    drive = world.electronics.drive  # the zero solenoid is dead from the start
    world.electronics.drive = lambda name, level: name == "zero" or drive(name, level)

    shop.plan("exam.title", "exam.self_test")
    shop.plan(
        "trial.title",
        *(break_inputs, "trial.sensors"),
        *(shop.fault("meter_stuck"), "trial.pump", lambda: mend("meter_stuck")),
        *(lambda: world.plug_nozzle(True), "trial.pump", lambda: world.plug_nozzle(False)),
        *(shop.fault("heater_open", "probe"), lambda: mend("thermocouple_reversed")),
        *(shop.fault("heater_stuck_on", "filter"), "trial.heaters"),
        "trial.keys",
        "trial.pump",
    )
    shop.plan("trial.press", "down", "up")  # as if their wires were crossed
    shop.plan("trial.pump_ready", "ok", "ok", lambda: world.after(9, stop), "ok")

    def stop():
        world.press("stop")
        world.after(0.2, lambda: world.release("stop"))

    return shop.run()


def test_bad_sensors_are_named_and_a_missing_option_is_no_fault(broken):
    log = broken.logs[0]
    assert failed(log) == {"static_pa", "orifice_pa", "impinger_c", "filter_c", "clock"}
    assert parts(log)["aux_c"] == ""
    assert broken.showed("trial.failed")[0][0] == "10 passed, 5 failed"


def test_a_stuck_meter_and_a_dead_solenoid_are_told_from_a_dead_pump(broken):
    assert failed(broken.logs[1]) == {"meter", "zero_solenoid"}
    assert "pump" in failed(broken.logs[2])


def test_an_open_heater_and_a_stuck_relay_fail(broken):
    assert failed(broken.logs[3]) == {"probe_heater", "filter_heater"}


def test_crossed_keys_fail(broken):
    assert failed(broken.logs[4]) == {"key_up", "key_down"}


def test_stop_ends_the_self_test(broken):
    assert broken.showed("trial.stopped")
    assert broken.logs[5].rows[-2][3] == "aborted"
    assert not broken.world.electronics.raw["pump"]
