"""Calibrations, worked by the scripted operator on a console whose errors the bench knows."""

import pytest

from isocalc import record, settings
from isokin.simulator import volumes
from support.field_day import Log
from support.sampled_day import office_result
from support.workshop import BEFORE, TODAY, Workshop

TRUE_METER = 'meter_y = 0.97\norifice_dh_at = "500 Pa"\norifice_error = 0'
AIR = 'velocity = "10 m/s"\nprofile = [0.6, 1.0, 1.5]\ntemperature = "25 C"\nturbulence = 0\n'
AIR += 'moisture = "1.9 %"\no2 = "20.9 %"\nco2 = "0.7 %"'
SPEEDS_M_S = [6, 10, 15]


def verdicts(log):
    return [event["verdict"] for event in log.events("calibration")]


def broken_checks(log):
    return [e["id"] for e in log.events("calibration_check") if e["status"] == "fail"]


def corrections(log):
    return {row[3]: (float(row[4]), float(row[5])) for row in log.rows if row[0] == "correction"}


def calibrate(shop, **values):
    """Change what the console has stored, before it starts."""
    known = shop.day.preparation.calibration | values
    known = {name: value for name, value in known.items() if value is not None}
    data = record.dump_settings(settings.CALIBRATION, known)
    volumes.fill_flash(shop.world, {f"data/calibration.{copy}.csv": data for copy in (1, 2)})


@pytest.fixture(scope="module")
def meter():
    shop = Workshop("calibrate", hardware=TRUE_METER)
    calibrate(shop, meter_y=1.04, orifice_dh_at_pa=440.0)
    shop.bench.reference_y = 1.012
    shop.plan("cal.title", "cal.post_test", "cal.meter", lambda: setattr(shop.bench, "wet", False))
    shop.plan("cal.title", "cal.post_test")
    shop.operator.values["figure.volume"] = 0.01
    shop.plan("figure.dial_end", 0.5)  # a slip of the finger
    return shop.run()


def test_a_meter_that_has_drifted_fails_the_post_test_check(meter):
    first, second = meter.items("post_test")
    assert (verdicts(first), broken_checks(first)) == (["failed"], ["meter_post_test"])
    assert "post_test_y" not in first.values("set")
    assert verdicts(second) == ["passed"]
    assert float(meter.stored("corrections")["post_test_y"]) == pytest.approx(0.97, abs=0.003)


def test_an_impossible_dial_is_asked_for_again(meter):
    assert meter.showed("sheet.unlikely")
    assert len(meter.items("post_test")[0].events("meter_run")) == 1


def test_y_and_dh_at_come_out_as_the_meters_own(meter):
    stored = meter.stored("calibration")
    assert float(stored["meter_y"]) == pytest.approx(0.97, abs=0.003)
    assert float(stored["orifice_dh_at"]) == pytest.approx(500, rel=0.01)
    assert stored["meter_calibrated"] == TODAY
    flows = [float(run["flow_l_min"]) for run in meter.items("meter")[0].events("meter_run")]
    assert flows == pytest.approx([10, 20, 28], rel=0.2)


def test_a_wet_meter_is_checked_too_and_a_stopped_run_counts_for_nothing():
    shop = Workshop("calibrate", hardware=TRUE_METER + '\nmeter = "wet"')
    calibrate(shop, meter="wet", meter_y=1.0)
    shop.operator.values["figure.volume"] = 0.01
    shop.operator.choices["figure.reference_unit"] = "figure.reference_unit.ft3"
    shop.plan("cal.title", "cal.post_test", "cal.post_test")
    shop.plan("bench.drawing", "stop")
    stopped, whole = shop.run().items("post_test")
    assert stopped.events("reading_stopped") and not stopped.events("meter_run")
    assert "ft³" in shop.showed("figure.dial_end")[-1][1]
    (run,) = whole.events("meter_run")
    assert float(run["y"]) == pytest.approx(0.97, abs=0.003)
    assert float(run["dh_at_pa"]) == pytest.approx(500, rel=0.01)


@pytest.fixture(scope="module")
def sensors():
    shop = Workshop("calibrate", "setup", method="niea-a103", language="zh-TW")
    bench, parts = shop.bench, shop.world.electronics
    parts.thermocouples["stack"].error_c = 6.0
    parts.thermocouples["aux"].error_c = 40.0
    parts.barometer.offset_pa = 500.0
    bench.spans = {"orifice": 1.07, "vacuum": 0.97}

    def bath(channel, celsius):
        return lambda: setattr(bench, "baths_c", {channel: celsius}), "ok"

    def apply(channel, pa):
        return lambda: setattr(bench, "applied_pa", {channel: pa}), "ok"

    shop.plan("cal.title", "cal.thermocouples", "cal.gauges", "cal.barometer", "cal.barometer")
    shop.plan("cal.title", "cal.dates", lambda: shop.world.cut_power(1))
    shop.plan("rig.thermocouple", "channel.stack", "channel.aux")
    shop.plan("rig.bath", *bath("stack", 0), *bath("stack", 100), *bath("stack", 260))
    shop.plan("rig.bath", *bath("aux", 0))
    shop.plan("sheet.title", "sheet.add", "sheet.judge", "sheet.add", "sheet.judge", "sheet.judge")
    shop.plan("sheet.failed", "ok")
    shop.plan("rig.gauge", "channel.orifice", "channel.vacuum")
    shop.plan("rig.pressure", *(act for pa in (100, 500, 2000) for act in apply("orifice", pa)))
    shop.plan("rig.pressure", *(act for pa in (-1e4, -3e4, -6e4) for act in apply("vacuum", pa)))

    def known_inputs():
        bench.baths_c = {"stack": 180.0}
        bench.applied_pa = {"orifice": 1000.0, "vacuum": -40000.0}

    shop.plan("setup.title", known_inputs, "setup.manual")
    shop.plan("setup.manual", lambda: None)
    return shop.run()


def test_a_thermocouple_needs_the_methods_points_and_is_then_corrected(sensors):
    log = sensors.items("thermocouples")[0]
    assert verdicts(log)[:2] == ["failed", "correctable"]
    assert "stack_thermometer_points" in broken_checks(log)
    points = [e for e in log.events("thermocouple_point") if e["channel"] == "stack"]
    assert [float(e["reference_c"]) for e in points] == [0, 100, 260]
    assert [float(e["reading_c"]) for e in points] == pytest.approx([6, 106, 266], abs=0.6)


def test_a_broken_thermocouple_is_not_corrected(sensors):
    assert verdicts(sensors.items("thermocouples")[0])[2] == "failed"
    assert not [key for key in sensors.stored("corrections") if key.startswith("aux")]


def test_one_sensor_does_not_renew_the_date_of_all(sensors):
    assert sensors.stored("corrections")["stack_thermometer_checked"] == TODAY
    stored = sensors.stored("calibration")
    assert (stored["thermometers_calibrated"], stored["gauges_calibrated"]) == (BEFORE, BEFORE)
    assert stored["barometer_calibrated"] == TODAY


def test_a_second_calibration_builds_on_the_first(sensors):
    assert [verdicts(log) for log in sensors.items("barometer")] == [["correctable"], ["passed"]]
    assert float(sensors.stored("corrections")["barometer_offset"]) == pytest.approx(-500, abs=15)


def test_corrections_outlast_the_power_and_reach_readings_and_header(sensors):
    assert len(sensors.outcome.boots) == 2
    log = sensors.items("manual")[0]
    last = log.table("reading")[-1]
    assert last["stack_c"] == pytest.approx(180, abs=0.6)
    assert last["dh_pa"] == pytest.approx(1000, abs=4)  # not zeroed since the power came back
    assert last["vacuum_pa"] == pytest.approx(40000, abs=300)
    assert last["barometer_pa"] == pytest.approx(
        sensors.world.conditions.stack.barometer_pa, abs=20
    )
    header = corrections(log)
    assert set(header) == {"stack_c", "orifice", "vacuum", "barometer_pa"}
    assert header["orifice"] == pytest.approx((1 / 1.07, 0), abs=0.001)


@pytest.fixture(scope="module")
def tunnel():
    shop = Workshop("calibrate", stack=AIR, hardware="pitot_cp = 0.81", method="niea-a450")
    world = shop.world
    world.fit_nozzle(0.005)

    def speeds():
        return (act for at in (1, 2, 3) for act in (lambda at=at: world.move_probe(at), "ok"))

    shop.plan("cal.title", "cal.nozzles", "cal.pitots", *["cal.sampler"] * 3)
    shop.plan("cal.title", lambda: world.move_probe(0), "cal.probe_heat", "cal.certificate")
    shop.plan("shelf.nozzles", *["shelf.new"] * 4, "shelf.number")
    shop.plan("shelf.pitots", *["shelf.new"] * 3)
    shop.plan("shelf.number", "shelf.typed", "shelf.measure", "shelf.measure", "shelf.typed")
    shop.plan("shelf.number", "shelf.remove", "shelf.shape", "shelf.shape", "shelf.tunnel")
    shop.plan("figure.bore", 0.00630, 0.00640, 0.00638, 0.007, 0.00715, 0.0071)
    shop.plan("setting.nozzle", 0.004, 0.008, 0.005, 0.005, 0.005)
    shop.plan("figure.tube", 0.008, 0.008)
    shop.plan("figure.opening_a", 0.01, 0.013)
    shop.plan("figure.opening_b", 0.01, 0.013)
    shop.plan("rig.tunnel", lambda: world.move_probe(3))
    shop.plan("rig.stream", "rig.by_tunnel", "rig.by_tunnel", "rig.by_pitot")
    shop.plan("setting.pitot_cp", 0.81, 0.92, 0.81)
    shop.operator.values["figure.duration"] = 20
    shop.plan("rig.speed", *speeds(), *speeds(), *speeds())
    shop.plan("figure.outlet", 112, 113, 115)
    shop.plan("keep.which", "cal.meter", "cal.thermocouples", "cal.gauges")
    shop.plan("keep.sensor", "channel.filter", "keep.all")
    shop.plan("setting.meter", "setting.meter.dry")
    shop.plan("setting.pulse_volume", "ok")
    shop.plan("setting.meter_y", 1.015)
    shop.plan("setting.orifice_dh_at", "ok")
    shop.plan("figure.offset_c", -1.5)
    return shop.run()


def test_nozzles_are_measured_judged_typed_and_removed(tunnel):
    assert verdicts(tunnel.items("nozzles")[0]) == ["passed", "failed"]
    assert tunnel.stored("nozzles") == {
        **{"1.id": "2", "1.nozzle": "6.36", "1.measured": TODAY},
        **{"2.id": "3", "2.nozzle": "8", "2.measured": TODAY},
    }
    assert tunnel.stored("calibration")["nozzle_calibrated"] == TODAY


def test_a_pitot_gets_the_baseline_only_with_the_right_shape(tunnel):
    log = tunnel.items("pitots")[0]
    assert verdicts(log)[:2] == ["passed", "failed"]
    assert broken_checks(log) == ["pitot_opening_distance"]
    assert tunnel.stored("pitots")["1.cp_a"] == "0.84"


def test_the_tunnel_finds_the_pitots_true_coefficient(tunnel):
    stored = tunnel.stored("pitots")
    assert [float(stored[f"2.cp_{face}"]) for face in "ab"] == pytest.approx([0.81] * 2, abs=0.003)


def test_the_appendix_test_passes_a_true_pitot_and_fails_a_false_one(tunnel):
    good, bad, _ = tunnel.items("sampler")
    errors = [[float(e["error_pct"]) for e in log.events("sampler_point")] for log in (good, bad)]
    assert errors[0] == pytest.approx([0] * 3, abs=1.5)
    assert errors[1] == pytest.approx([100 * (0.92 / 0.81 - 1)] * 3, abs=1.7)
    assert (verdicts(good), verdicts(bad)) == (["passed"], ["failed"])
    assert good.values("set")["sampler_checked"] == TODAY
    assert "sampler_checked" not in bad.values("set")


def test_the_appendix_test_can_take_its_speeds_from_the_consoles_own_pitot(tunnel):
    log = tunnel.items("sampler")[2]
    points = log.events("sampler_point")
    assert [float(e["velocity_m_s"]) for e in points] == pytest.approx(SPEEDS_M_S, rel=0.01)
    assert [float(e["error_pct"]) for e in points] == pytest.approx([0] * 3, abs=1.5)
    assert ({e["in_tunnel"] for e in points}, verdicts(log)) == ({"no"}, ["passed"])


@pytest.fixture(scope="module")
def shelves():
    shop = Workshop("calibrate", method="niea-a103", language="zh-CN")
    chain = record.Chain()
    data = chain.line("isokin-settings", 0, ("version", "1"))
    for place in range(1, 17):
        for key, text, unit in (("id", str(place), ""), ("nozzle", "6", "mm")):
            data += chain.line("set", 0, (f"{place}.{key}", text, unit))
    data += chain.line("end", 0, ())
    volumes.fill_flash(shop.world, {f"data/nozzles.{copy}.csv": data for copy in (1, 2)})
    shop.plan("cal.title", "cal.nozzles", "cal.pitots")
    shop.plan("shelf.nozzles", "shelf.new", "shelf.number", "shelf.new")
    shop.plan("shelf.pitots", "shelf.new", "shelf.new")
    shop.plan("shelf.number", "shelf.remove", "shelf.measure", "shelf.shape", "shelf.shape")
    shop.plan("figure.bore", 0.0063, 0.0073, 0.00632, 0.00634)
    shop.plan("sheet.title", "sheet.add", "sheet.drop", "sheet.add", "sheet.add", "sheet.judge")
    shop.operator.values |= {"figure.tube": 0.008, "figure.opening_a": 0.01}
    shop.operator.values |= {"figure.opening_b": 0.01, "figure.z": 0.003, "figure.w": 0.0007}
    shop.plan("figure.alpha", 9, 11)
    shop.plan("figure.beta", 4, 6)
    return shop.run()


def test_a_full_list_takes_a_nozzle_only_in_place_of_another(shelves):
    assert shelves.showed("shelf.full")
    stored = shelves.stored("nozzles")
    assert [int(stored[f"{place}.id"]) for place in range(1, 17)] == list(range(2, 18))


def test_a_dropped_reading_is_logged_and_does_not_count(shelves):
    (log,) = shelves.items("nozzles")
    assert (len(log.events("nozzle_reading")), log.events("reading_dropped")[0]["number"]) == (
        4,
        "2",
    )
    assert shelves.stored("nozzles")["16.nozzle"] == "6.32"


def test_a103_holds_a_pitots_faces_to_ten_and_five_degrees(shelves):
    (log,) = shelves.items("pitots")
    assert verdicts(log) == ["passed", "failed"]
    assert broken_checks(log) == ["pitot_alpha", "pitot_beta"]


def test_probe_heat_records_the_outlets_drop(tunnel):
    log = tunnel.items("probe_heat")[0]
    drops = [float(e["probe_c"]) - float(e["outlet_c"]) for e in log.events("probe_heat_point")]
    assert len(drops) == 3
    assert verdicts(log) == ["unjudged"]
    assert float(log.values("set")["probe_drop"]) == pytest.approx(sum(drops) / 3, abs=0.01)


def test_a_certificates_figures_are_stored_as_typed(tunnel):
    stored, own = tunnel.stored("calibration"), tunnel.stored("corrections")
    assert (stored["meter_y"], stored["meter_calibrated"]) == ("1.015", TODAY)
    assert (own["filter_offset"], own["filter_thermometer_checked"]) == ("-1.5", TODAY)
    assert (stored["gauges_calibrated"], own["vacuum_gauge_checked"]) == (TODAY, TODAY)


def copies(shop):
    return {name: data for name, data in shop.card.items() if name.startswith("calibration/")}


def test_the_card_has_a_copy_of_every_store(tunnel):
    on_card = {name.rpartition("/")[2]: data for name, data in copies(tunnel).items()}
    for name in ("calibration", "corrections", "nozzles", "pitots"):
        assert on_card[name + ".csv"] == tunnel.flash[f"data/{name}.1.csv"]
    assert Log(on_card["calibration.old"]).values("set")["meter_y"] != "1.015"


@pytest.mark.parametrize("damaged", [False, True])
def test_a_wiped_console_is_offered_the_cards_copy(tunnel, damaged):
    shop = Workshop("calibrate")
    calibrate(shop, **dict.fromkeys(shop.day.preparation.calibration))
    files = copies(tunnel)
    if damaged:
        name = next(name for name in files if name.endswith("pitots.csv"))
        files[name] = files[name].replace(b"0.84", b"0.94")
    volumes.fill_card(shop.world.card, files)
    shop.run()
    if damaged:
        assert "pitots.csv" in shop.showed("keep.not_restored")[-1][0]
        assert shop.stored("calibration") == {}
    else:
        for name in ("calibration", "corrections", "nozzles", "pitots"):
            assert shop.stored(name) == tunnel.stored(name)
        assert corrections(shop.items("restore")[0]) == {"filter_c": (1, -1.5)}


@pytest.mark.parametrize("name", ["meter", "sensors", "tunnel"])
def test_the_office_comes_to_the_consoles_figures(request, name):
    results = [office_result(log) for log in request.getfixturevalue(name).logs]
    checks = [check for result in results for check in result["checks"]]
    assert {check["status"] for check in checks if check["id"] == "recomputed"} == {"pass"}
