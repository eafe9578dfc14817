"""The train's physics, against closed forms and EPA Method 5 in its own US units."""

import math
import statistics
from itertools import pairwise

import pytest
from iapws import IAPWS97

from isokin.simulator import gas, truth
from support.simworld import Rig

WORN = {
    "valve_deadband": 0.35,
    "valve_hysteresis": 0.1,
    "valve_power": 2.0,
    "resistance_start": 0.8,
    "resistance_end": 0.8,
}
NOMINAL = {"resistance_end": 0.5}


@pytest.mark.parametrize("celsius", [1, 20, 60, 100, 200])
def test_saturation_pressure(celsius):
    reference_pa = IAPWS97(T=celsius + 273.15, x=0).P * 1e6
    assert gas.saturation_pa(celsius) == pytest.approx(reference_pa, rel=3e-4)


@pytest.mark.parametrize(
    ("hardware", "duty", "opening", "resistance"),
    [
        (NOMINAL, 0.21, 0, 0.5),
        (NOMINAL, 0.42, 0.25**1.5, 0.5),
        (WORN, 0.53, 0.2**2, 0.8),
        (WORN, 1.0, (0.6 / 0.65) ** 2, 0.8),
    ],
)
def test_steady_flow(hardware, duty, opening, resistance):
    rig = Rig({"static_pa": 0}, hardware | {"leak_m3_s": 0}).sample(duty)
    rig.wait(20)
    l_min = 85 / (85 / 60 + 1 / (8 * opening) + resistance) if opening else 0
    assert rig.last("nozzle_l_min") == pytest.approx(l_min, rel=1e-4)
    assert rig.pressure_pa("vacuum") == pytest.approx(-1000 * resistance * l_min, abs=270)


def test_backlash_holds_the_valve_until_the_play_is_taken_up():
    rig = Rig(hardware=WORN).sample(0.55)
    flows = []
    for duty in (0.55, 0.451, 0.44):
        rig.valve(duty)
        rig.wait(20)
        flows.append(rig.last("nozzle_l_min"))
    assert flows[1] == pytest.approx(flows[0], rel=1e-4)
    opening = ((0.44 + 0.05 - 0.35) / 0.65) ** 2
    assert flows[2] == pytest.approx(85 / (85 / 60 + 1 / (8 * opening) + 0.8), rel=0.003)


def test_vacuum_relaxes_through_the_nozzle_to_the_stacks_suction():
    rig = Rig({"static_pa": -2000}, NOMINAL).sample()
    rig.wait(10)
    start_kpa = rig.plant.vacuum_kpa
    rig.pin("pump", 0)
    rig.wait(0.9)
    kept = math.exp(-0.9 / (0.5 * 60 * 3 / 101.3))
    assert rig.plant.vacuum_kpa == pytest.approx(2 + (start_kpa - 2) * kept, rel=0.002)


def test_resistance_rises_with_sampling_time_only():
    rig = Rig(planned_s=100)
    rig.wait(30)
    rig.sample().wait(50)
    assert rig.plant.resistance == pytest.approx(0.75)
    rig.world.point = 0
    rig.wait(30)
    assert rig.plant.resistance == pytest.approx(0.75)


def test_a_plugged_train_leaks_a_tenth_of_a_litre_a_minute_at_50_kpa():
    rig = Rig()
    rig.world.plug_nozzle(True)
    rig.plant.vacuum_kpa = 50
    rig.wait(3)
    assert 50 - rig.plant.vacuum_kpa == pytest.approx(0.1 / 60 * 3 * 101.3 / 3, rel=0.01)


@pytest.mark.parametrize("meter", ["dry", "wet"])
def test_a_method_5_reduction_recovers_the_truth(meter):
    stack = {"velocity_m_s": 18, "temperature_c": 200, "moisture_frac": 0.2, "static_pa": -900}
    stack |= {"barometer_pa": 95_000, "o2_frac": 0.05, "co2_frac": 0.15}
    hardware = {"meter_y": 0.97, "pitot_cp": 0.8, "nozzle_m": 0.007, "orifice_error": 0}
    rig = Rig(stack, hardware | NOMINAL | {"meter": meter, "ambient_c": 35}).sample()
    rig.wait(19.75)
    dial_m3, before = rig.world.read_dial_m3(), rig.world.catch()
    rig.wait(120)
    rows, after = rig.world.truth[20:], rig.world.catch()
    mean = {name: statistics.fmean(row[name] for row in rows) for name in truth.COLUMNS}

    dp, dh = rig.pressure_pa("pitot") / 249.089, mean["dh_pa"] / 249.089
    static = rig.pressure_pa("static") - rig.parts.pressure["static"].offset_pa
    bar, ts, tm = 95_000 / 3386.39, 200 * 1.8 + 491.67, mean["meter_c"] * 1.8 + 491.67
    ps = bar + (static / 249.089 - 0.8**2 * dp) / 13.6
    vapour = IAPWS97(T=tm / 1.8, x=0).P * 1e6 / 3386.39 if meter == "wet" else 0
    vm = (rig.world.read_dial_m3() - dial_m3) / 0.0283168 * 0.97
    vm_std = 17.636 * vm * (bar + dh / 13.6 - vapour) / tm
    water_kg = after.condensed_kg + after.desiccant_kg - before.condensed_kg - before.desiccant_kg
    bws = 47.16 * water_kg / (47.16 * water_kg + vm_std)
    md = 0.44 * 15 + 0.32 * 5 + 0.28 * 80
    vs = 85.49 * 0.8 * math.sqrt(dp * ts / (ps * (md * (1 - bws) + 18 * bws)))
    area = math.pi / 4 * (0.007 / 0.3048) ** 2
    isokinetic = 0.09450 * ts * vm_std / (ps * vs * area * 2 * (1 - bws))

    assert ps * 3386.39 == pytest.approx(94_100, abs=3)
    assert bws == pytest.approx(0.2, rel=0.002)
    assert vs * 0.3048 == pytest.approx(18, rel=0.001)
    assert isokinetic == pytest.approx(100 * mean["nozzle_l_min"] / mean["ideal_l_min"], rel=0.002)
    assert mean["meter_l_min"] == pytest.approx(vm * 28.3168 / 2, rel=1e-4)
    hcl_mg = after.pollutants_mg["hcl"] - before.pollutants_mg["hcl"]
    assert hcl_mg / (vm_std * 0.0283168 * 273.15 / 293.15) == pytest.approx(12, rel=0.002)
    if meter == "dry":
        # Method 5 defines dH@ = 0.0319 dH Tm t^2 / (Pbar Y^2 Vm^2) for air.
        dh_at = 0.0319 * dh * tm * 2**2 / ((bar + dh / 13.6) * vm**2) * 28.96 / md
        assert dh_at * 249.089 == pytest.approx(458, rel=0.004)
    assert rig.plant.half_pulses // 2 == int(rig.world.read_dial_m3() / 2e-6)


def test_orifice_error_and_pulsation():
    exact, off = (Rig(hardware={"orifice_error": e} | NOMINAL).sample(0.4) for e in (0, -0.05))
    exact.wait(15)
    off.wait(15)
    factor = 1 - 0.05 * (exact.last("meter_l_min") / 21.24 - 0.5)
    assert off.last("dh_pa") / exact.last("dh_pa") == pytest.approx(factor**2, rel=0.001)
    readings = [off.pressure_pa("orifice") for _ in range(1000)]
    assert statistics.stdev(readings) / off.last("dh_pa") == pytest.approx(0.03, rel=0.1)


def test_turbulence_has_its_rms_and_a_one_second_memory():
    calm, rig = Rig(), Rig({"turbulence": 0.08})
    calm.world.move_probe(1)
    rig.world.move_probe(1)
    gusts = []
    for _ in range(2000):
        rig.wait(1)
        gusts.append(rig.plant.probe.dp_pa / calm.plant.probe.dp_pa - 1)
    assert statistics.pstdev(gusts) == pytest.approx(0.08, rel=0.06)
    memory = statistics.fmean(a * b for a, b in pairwise(gusts)) / statistics.pvariance(gusts)
    assert memory == pytest.approx(1 / math.e, abs=0.06)


def test_the_profile_repeats_and_the_air_outside_is_still_and_clean():
    rig = Rig({"profile": (0.5, 1.0)})
    dp_pa = []
    for position in (1, 2, 3, 0):
        rig.world.move_probe(position)
        dp_pa.append(rig.pressure_pa("pitot"))
    assert dp_pa == pytest.approx([dp_pa[1] / 4, dp_pa[1], dp_pa[1] / 4, 0], abs=0.05)
    rig.sample(point=0).wait(10)
    assert rig.world.read_dial_m3() > 0.002
    assert rig.world.catch().dry_normal_m3 == 0


def test_zero_solenoid_vents_every_sensor_with_a_lag():
    rig = Rig().sample()
    rig.wait(5)
    before_pa = rig.pressure_pa("pitot")
    rig.pin("zero", 1)
    rig.wait(0.1)
    assert rig.pressure_pa("pitot") == pytest.approx(before_pa / math.e, rel=0.01)
    rig.wait(2)
    for channel, chip in rig.parts.pressure.items():
        step_pa = rig.world.wiring.pressure_sensors[channel][2] / 4000
        assert rig.pressure_pa(channel) == pytest.approx(chip.offset_pa, abs=step_pa)


@pytest.mark.parametrize(("side", "impact_pa"), [("impact", 800), ("static", 0)])
def test_a_sealed_pitot_line_holds(side, impact_pa):
    rig = Rig()
    rig.world.seal_pitot(side, 800)
    rig.wait(15)
    assert rig.pressure_pa("pitot") == pytest.approx(800, abs=1)
    assert rig.pressure_pa("static") == pytest.approx(impact_pa, abs=27)
    rig.world.open_pitot()
    assert rig.pressure_pa("pitot") == pytest.approx(0, abs=0.05)


def test_heaters():
    rig = Rig({"temperature_c": 175})
    rig.world.move_probe(1)
    rig.pin("filter_heater", 1)
    rig.wait(300)
    assert rig.last("filter_c") == pytest.approx(25 + 195 * (1 - 1 / math.e), abs=0.3)
    assert rig.last("probe_c") == pytest.approx(25 + 50 * (1 - 1 / math.e), abs=0.3)
    assert 2 < rig.last("filter_c") - rig.temperature_c("filter") < 4


def test_a_warm_start_lasts_until_the_heater_is_first_driven():
    rig = Rig(hardware={"start_warm": True})
    rig.pin("probe_heater", 1)
    rig.wait(0.2)
    rig.pin("probe_heater", 0)
    rig.wait(30)
    assert rig.last("filter_c") == 125
    assert rig.plant.heat.probe.true_c == pytest.approx(25 + 100 * math.exp(-0.1), abs=0.3)


def test_the_gate_shuts_a_second_after_the_last_heartbeat():
    rig = Rig().sample()
    rig.pin("probe_heater", 1)
    rig.wait(1)
    rig.beating = False
    rig.wait(0.7)
    assert rig.plant.powered["pump"] == 1
    rig.wait(2)
    assert not any(rig.plant.powered.values())
    assert (rig.last("pump"), rig.last("pump_pin"), rig.last("point")) == (0, 1, 0)


def test_truth_rows_are_means_and_take_the_point_in_mid_second(tmp_path):
    rig = Rig().sample(point=3)  # from 0.25 s
    rig.wait(1.15)
    rig.pin("pump", 0)
    rig.wait(0.6)
    truth.write(rig.world.truth, tmp_path / "truth.csv")
    rows = truth.read(tmp_path / "truth.csv")
    assert [(r["t_s"], r["point"], r["pump"]) for r in rows] == [(0, 3, 0.75), (1, 0, 0.4)]
