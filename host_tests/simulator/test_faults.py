"""Each fault's symptom, as the firmware would meet it. The card's are in test_card.py."""

import pytest

from isokin.simulator import wire
from isokin.simulator.conditions import Fault
from support.simworld import Rig


@pytest.fixture
def rig():
    rig = Rig().sample()
    rig.wait(15)
    return rig


def test_a_fault_starts_by_sampling_time_and_lasts_by_the_clock():
    rig = Rig(faults=[Fault("power_cut", 5, 20)])
    rig.wait(29.75)
    rig.sample().wait(40)
    dark = [row["t_s"] for row in rig.world.truth if row["power"] < 0.5]
    assert dark == list(range(35, 55))
    assert rig.last("pump_pin") == rig.last("meter_l_min") == 0


def test_a_fault_at_zero_waits_for_the_sampling():
    rig = Rig(faults=[Fault("leak", 0)])
    rig.wait(1)
    assert not rig.world.faults.active
    rig.sample().wait(0.1)
    assert rig.world.faults.active


def test_overlapping_faults_of_one_kind_last_until_the_later_ends(rig):
    rig.start("thermocouple_open", "probe", 2)
    rig.start("thermocouple_open", "probe", 5)
    rig.wait(3)
    assert rig.thermocouple_frame("probe") & 1
    rig.wait(3)
    assert not rig.thermocouple_frame("probe") & 1


def test_a_fault_that_was_cleared_can_strike_again(rig):
    for _ in range(2):
        rig.start("clock_lost")
        assert rig.i2c("clock", [0x0F], 1)[1][0] & 0x80
        rig.i2c("clock", [0x0F, 0])


def test_sensor_dead(rig):
    for channel in ("pitot", "probe", "barometer"):
        rig.start("sensor_dead", channel, 1)
    assert rig.pressure_frame("pitot") == rig.pressure_frame("pitot_low") == b"\xff" * 7
    assert rig.pressure_frame("orifice")[0] == 0x40
    assert rig.thermocouple_frame("probe") == 0
    assert rig.i2c("barometer")[0] == wire.NACK
    rig.wait(1)
    assert rig.pressure_frame("pitot")[0] == 0x40
    assert rig.temperature_c("probe") > 25
    assert rig.i2c("barometer")[0] == wire.ACK


def test_zero_drift(rig):
    before_pa = rig.pressure_pa("pitot")
    rig.start("zero_drift", "pitot")
    assert rig.pressure_pa("pitot") == pytest.approx(before_pa + 10, abs=0.05)


@pytest.mark.parametrize(("kind", "bits"), [("thermocouple_open", 1), ("thermocouple_shorted", 2)])
def test_thermocouple_fault_bits(rig, kind, bits):
    rig.start(kind, "stack")
    assert rig.thermocouple_frame("stack") & 0x3000F == 0x10000 | bits
    assert rig.temperature_c("stack") == 2047.75


def test_thermocouple_reversed_and_stale(rig):
    rig.start("thermocouple_reversed", "stack")
    assert rig.temperature_c("stack") == pytest.approx(27 - (150 - 27), abs=1)
    frame = rig.thermocouple_frame("probe")
    rig.start("thermocouple_stale", "probe")
    rig.wait(60)
    assert rig.thermocouple_frame("probe") == frame


def test_heater_stuck_on_obeys_only_the_gate(rig):
    rig.start("heater_stuck_on", "filter")
    rig.wait(60)
    hot_c = rig.last("filter_c")
    assert hot_c > 55 and rig.last("filter_heater_pin") == 0
    rig.beating = False
    rig.wait(30)
    assert rig.last("filter_c") < hot_c


def test_heater_open(rig):
    rig.start("heater_open", "filter")
    rig.pin("filter_heater", 1)
    rig.wait(60)
    assert rig.last("filter_c") == 25


def test_pitot_blocked_loses_its_gusts_and_fades():
    rig = Rig({"turbulence": 0.08}).sample()
    rig.start("pitot_blocked")
    rig.wait(60)
    dp_pa = [row["dp_pa"] for row in rig.world.truth[1:]]
    assert dp_pa == sorted(dp_pa, reverse=True)
    assert rig.pressure_pa("pitot") < 0.06 * dp_pa[0]
    assert rig.last("ideal_l_min") > 14


def test_pitot_swapped(rig):
    dp_pa, total_pa = rig.pressure_pa("pitot"), rig.pressure_pa("static")
    rig.start("pitot_swapped")
    rig.wait(0.1)
    assert rig.pressure_pa("pitot") == pytest.approx(-dp_pa, abs=0.1)
    assert rig.pressure_pa("static") == pytest.approx(total_pa - dp_pa, abs=3)


def test_pitot_leak(rig):
    rig.start("pitot_leak")
    rig.world.seal_pitot("impact", 800)
    rig.wait(15)
    assert rig.pressure_pa("pitot") < 600


def test_filter_clogged_builds_up_until_the_pump_cannot_cope(rig):
    rig.start("filter_clogged")
    rig.valve(1)
    rig.wait(20)
    assert rig.last("nozzle_l_min") > 25
    rig.wait(160)
    assert rig.last("nozzle_l_min") < 9 and rig.pressure_pa("vacuum") < -70_000


def test_filter_torn_drops_the_vacuum_and_loses_the_dust(rig):
    before_kpa, before = rig.last("vacuum_kpa"), rig.world.catch().pollutants_mg
    rig.start("filter_torn")
    rig.wait(3)
    after = rig.world.catch().pollutants_mg
    assert rig.last("vacuum_kpa") < 0.4 * before_kpa
    assert after["particulate"] == before["particulate"] and after["hcl"] > before["hcl"]


def test_leak_dilutes_the_sample_and_fails_a_leak_check(rig):
    rig.start("leak")
    rig.wait(10)
    assert 0.93 < rig.last("nozzle_l_min") / rig.last("meter_l_min") < 0.97
    rig.world.plug_nozzle(True)
    rig.wait(60)
    assert rig.last("meter_l_min") > 4


def test_meter_stuck(rig):
    rig.start("meter_stuck")
    before = rig.plant.half_pulses, rig.world.read_dial_m3()
    rig.wait(5)
    assert (rig.plant.half_pulses, rig.world.read_dial_m3()) == before
    assert rig.plant.pulses_per_s == 0 and rig.pressure_pa("orifice") > 300


def test_valve_stuck(rig):
    before = rig.last("nozzle_l_min")
    rig.start("valve_stuck")
    rig.valve(0)
    rig.wait(5)
    assert rig.last("nozzle_l_min") == pytest.approx(before, rel=0.001)


def test_i2c_stuck_holds_sda_until_clocked_free(rig):
    sda = 1 << rig.world.wiring.gpio["i2c_sda"]
    rig.start("i2c_stuck")
    for clocks in range(9):
        if clocks < 5:
            assert rig.i2c("clock")[0] == wire.STUCK and rig.parts.levels()[1] & sda
        rig.pin("i2c_scl", 0)
        rig.pin("i2c_scl", 1)
    assert rig.i2c("clock")[0] == wire.ACK and rig.parts.levels()[0] & sda


def test_display_dead_comes_back_needing_its_set_up(rig):
    rig.i2c("display", [0, 0x8D, 0x14, 0xAF])
    assert any(rig.world.display.picture)
    rig.start("display_dead", duration_s=1)
    assert rig.i2c("display")[0] == wire.NACK and not any(rig.world.display.picture)
    rig.wait(1)
    assert rig.i2c("display")[0] == wire.ACK and not any(rig.world.display.picture)


def test_clock_lost_stays_flagged_until_cleared(rig):
    rig.start("clock_lost")
    assert rig.i2c("clock", [0], 7)[1] == bytes.fromhex("00 00 00 01 01 01 00")
    rig.i2c("clock", [0, 0x30])
    assert rig.i2c("clock", [0x0F], 1)[1][0] & 0x80
    rig.i2c("clock", [0x0F, 0])
    rig.i2c("clock", [0x0F, 0x80])
    assert not rig.i2c("clock", [0x0F], 1)[1][0] & 0x80


def test_ice_melted_sends_the_water_on_to_the_gel(rig):
    rig.wait(300)
    before = rig.world.catch()
    assert rig.temperature_c("impinger") < 15
    rig.start("ice_melted")
    rig.wait(315)
    assert rig.temperature_c("impinger") > 30
    assert rig.world.catch().desiccant_kg > 3.5 * before.desiccant_kg
