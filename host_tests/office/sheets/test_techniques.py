"""The other ways to gas, moisture, velocity and volume, against hand calculations."""

import math

import pytest

from support.sheets import A101, A103, A441, A450, GBT, calc, points, statuses

# Vapour pressures in Pa from the steam tables.
PV = {10: 1228.2, 20: 2339.3, 25: 3169.9, 50: 12352.0, 60: 19946.0}
DRY = {"water": None}
COAL = {"carbon": "65 %", "hydrogen": "4 %", "sulfur": "1 %", "nitrogen": "1.2 %", "oxygen": "8 %"}
AIR = {"humidity": "60 %", "air_temperature": "25 C"}
HUMIDITY = 0.622 * 60 * PV[25] / (100 * 101325 - 60 * PV[25])
AIR_RATIO = 81 / (81 - 3.76 * 9)


def results(method, changes):
    return calc(method, changes)["results"]


def near(value):
    return pytest.approx(value, rel=2e-4)


def test_orsat_readings():
    orsat = {"after_co2": "88 mL", "after_o2": "81.5 mL", "after_co": "81.3 mL"}
    found = results(GBT, {"gas.o2": None, "gas.co2": None, "gas.orsat": orsat})
    assert (found["co2_pct"], found["o2_pct"], found["co_pct"]) == near((12, 6.5, 0.2))
    assert found["dry_molar_mass"] == near(0.12 * 44 + 0.065 * 32 + 0.815 * 28)


def test_density_from_composition():
    found = results(GBT, {"gas.static": "-1 kPa"})
    assert found["standard_density_kg_m3"] == near(found["wet_molar_mass"] / 22.4)
    assert found["density_kg_m3"] == near(found["wet_molar_mass"] * 100325 / (8312 * 403))


def test_density_from_a_meter():
    assumed = DRY | {"gas.moisture": "10 %", "gas.o2": None, "gas.co2": None}
    dry = results(A101, assumed | {"gas.dry_density": "1.35 kg/Nm3"})
    assert dry["standard_density_kg_m3"] == near(1.35 * 0.9 + 18 / 22.4 * 0.1)
    rough = results(A101, assumed | {"gas.wet_density": "1.3 kg/Nm3"})
    assert rough["velocity_m_s"] == near(0.84 * math.sqrt(2 * 9.81 * 16 / (1.3 * 273 / 403)))


def test_static_from_total_pressure():
    found = results(A441, {"gas.static": None, "gas.total": "5 mmH2O"})
    assert found["static_pa"] == near((5 - 0.84**2 * 16) * 9.80665)


def test_static_read_at_the_points():
    found = results(A101, {"gas.static": None, "run.points": points(static=[-200, -400])})
    assert found["stack_pressure_pa"] == pytest.approx(101025)


def test_barometer_corrected_for_height():
    high = {"gas.above_barometer": "60 m"}
    assert results(A450, high)["barometer_pa"] == pytest.approx(755 / 760 * 101325)
    assert results(GBT, high)["barometer_pa"] == pytest.approx(101325 - 660)


def test_excess_air_in_both_forms():
    assert results(GBT, {})["excess_air"] == near(21 / (21 - 9))
    found = results(GBT, {"excess_air_from": "nitrogen", "gas.co": "1 %"})
    assert found["excess_air"] == near(21 / (21 - 79 * (9 - 0.5) / (100 - 20)))


def test_no_oxygen_correction_for_air():
    result = calc(A450, {"gas.o2": "21 %", "gas.co2": "0 %", "reference_o2": "6 %"})
    assert "corrected_mg_m3" not in result["pollutants"]["hcl"]
    assert "No corrected concentration" in result["notes"][0]


@pytest.mark.parametrize(("meter", "vapour_pa"), [("wet", PV[20]), ("dry", 0)])
def test_absorption_tubes(meter, vapour_pa):
    run = {
        "tubes": True,
        "meter": meter,
        "meter_start": "1204.5 L",
        "meter_end": "1214.5 L",
        "duration": "10 min",
        "points": "meter (C), meter_pressure (mmHg)\n20, -3",
        "desiccant": "0.85 g",
        "second_tube": "20 mg",
        "absorbent": "15 g",
        "leak_before": "10 mL/min",
    }
    result = calc(A101, DRY | {"moisture_run": run})
    litres = 10 * 273 / 293 * (757 - vapour_pa / 133.322) / 760
    assert result["results"]["moisture_pct"] == near(100 / (1 + litres / (22.4 / 18 * 0.85)))
    assert statuses(result, "second_tube", "moisture run") == {"pass"}
    assert result["verdict"] == "valid"
    assert (
        calc(A101, DRY | {"moisture_run": run | {"second_tube": "50 mg"}})["verdict"] == "invalid"
    )


def test_a_condenser_alone():
    found = results(GBT, {"water": {"condensed": "80 mL", "condenser": "10 C"}})
    water = 461.8 * 298 * 80
    assert found["moisture_pct"] == near(100 * (water + PV[10] * 1200) / (water + 101717.3 * 1200))
    unknown = calc(GBT, {"water": {"condensed": "80 mL"}})
    assert "moisture_pct" not in unknown["results"]
    assert "water.condenser" in unknown["notes"][0]


def test_wet_and_dry_bulbs():
    bulbs = {"dry": "70 C", "wet": "50 C", "pressure": "-1.3 kPa"}
    result = calc(GBT, DRY | {"bulbs": bulbs, "gas.static": "-300 Pa"})
    expected = (PV[50] - 0.00067 * 20 * 100025) / 101025
    assert result["results"]["moisture_pct"] == near(100 * expected)
    assert statuses(result, "moisture_measured") == {"pass"}
    assert statuses(calc(A450, DRY | {"bulbs": bulbs}), "moisture_measured") == {"missing"}


def test_saturated_gas():
    found = results(A101, DRY | {"gas.saturated": True, "run.points": points(stack=60)})
    assert found["moisture_pct"] == near(100 * PV[60] / 101325)


def test_the_lower_of_measured_and_saturated():
    droplets = {"run.points": points(stack=50), "water.condensed": "290 g"}
    assert results(A450, droplets)["moisture_pct"] == near(100 * PV[50] / 101325)
    assert results(A450, droplets | {"water.condensed": "50 g"})["moisture_pct"] < 7
    assert results(GBT, droplets)["moisture_pct"] > 25
    assert results(GBT, droplets | {"gas.saturated": True})["moisture_pct"] == near(
        100 * PV[50] / 101325
    )


@pytest.mark.parametrize("balance", ["air", "carbon"])
def test_solid_fuel(balance):
    fuel = COAL | AIR | {"water": "9 %", "mass_rate": "2 t/h", "dry_gas_from": balance}
    found = results(A101, DRY | {"fuel": fuel})
    air = (8.89 * 65 + 26.7 * (4 - 8 / 8) + 3.33 * 1) / 100
    water = 29 / 22.4 * AIR_RATIO * air * HUMIDITY + 0.09 + 9 * 0.04
    dry = (AIR_RATIO - 0.21) * air + 1.867 * 0.65 + 0.7 * 0.01 + 0.8 * 0.012
    wet = (dry if balance == "air" else (1.867 * 65 + 0.7) / 10) + 22.4 / 18 * water
    assert found["moisture_pct"] == near(water / wet * 22.4 / 18 * 100)
    assert found["fuel_flow_wet_std_m3_h"] == near(wet * 2000)


def test_fuel_gas_and_its_flow():
    gas = {"ch4": "90 %", "c2h4": "4 %", "h2": "3 %", "co": "1 %", "co2": "2 %"}
    fuel = gas | AIR | {"volume_rate": "500 Nm3/h"}
    result = calc(A101, DRY | {"fuel": fuel, "run.points": points(dp=None)})
    air = (2 * 0.9 + 3 * 0.04 + 0.5 * 0.03 + 0.5 * 0.01) / 0.21
    own = (3 + 2 * 90 + 2 * 4) / 100
    wet = (1 + 2 + 90 + 2 * 4) / 10 + own
    moisture = (29 / 22.4 * AIR_RATIO * air * HUMIDITY + 18 / 22.4 * own) / wet * 22.4 / 18
    assert result["results"]["moisture_pct"] == near(100 * moisture)
    assert result["results"]["flow_dry_std_m3_h"] == near(500 * wet * (1 - moisture))
    assert "kg_h" in result["pollutants"]["particulate"]


def test_each_face_of_the_pitot_has_its_own_cp():
    both = {"train.pitot_cp_b": 0.8, "run.points": points(yaw=5, face=["A", "b"])}
    result = calc(A103, both)
    assert result["results"]["velocity_m_s"] == near(
        results(A103, {})["velocity_m_s"] * 0.82 / 0.84
    )
    assert not statuses(result, "pitot_sides")


def test_simplified_velocities_only_within_their_conditions():
    air = DRY | {"gas.like_air": True, "gas.moisture": "10 %"}
    root = math.sqrt(16 * 9.80665)
    assert results(GBT, air)["simplified_velocity_m_s"] == near(
        0.076 * 0.84 * math.sqrt(403) * root
    )
    room = results(GBT, air | {"gas.moisture": "1 %", "run.points": points(stack=20)})
    assert room["simplified_velocity_m_s"] == near(1.29 * 0.84 * root)
    assert room["simplified_flow_m3_h"] == near(3600 * 0.36 * math.pi * 1.29 * 0.84 * root)
    # Dew points of 35 and 55 C are 5.56 and 15.56 % here.
    for key, inside, outside in [
        ("gas.moisture", "5.6 %", "5.5 %"),
        ("gas.moisture", "15.5 %", "15.6 %"),
        ("gas.barometer", "97 kPa", "96.9 kPa"),
        ("gas.barometer", "103 kPa", "103.1 kPa"),
    ]:
        assert "simplified_velocity_m_s" in results(GBT, air | {key: inside})
        assert "simplified_velocity_m_s" not in results(GBT, air | {key: outside})
    assert "simplified_velocity_m_s" not in results(GBT, air | {"gas.like_air": None})


def test_leak_correction_with_changes_of_component():
    changes = [
        {"at": "15 min", "rate": "1.07 L/min"},
        {"at": "15 min", "rate": "3 L/min", "after_change": True},
        {"at": "40 min", "rate": "0.2 L/min"},
    ]
    leaky = {"run.leak_changes": changes, "run.leak_after.rate": "0.77 L/min"}
    lost = 0.5 * 15 + 0.2 * 20
    tight = results(A450, {})["sample_volume_std_m3"]
    assert results(A450, leaky)["sample_volume_std_m3"] == near(tight * (1200 - lost) / 1200)
    assert "leak_correction_m3" not in results(A101, leaky)


def test_a_leak_as_large_as_the_flow_leaves_no_volume():
    result = calc(A450, {"run.leak_after.rate": "30 L/min"})
    assert result["verdict"] == "invalid" and result["pollutants"] == {}
    assert "sample_volume_std_m3" not in result["results"]


def test_volume_by_rotameter():
    table = points(dh=None, meter_pressure=-8, rotameter=[24, 26])
    changes = {"run.meter_volume": None, "run.points": table}
    found = results(GBT, changes)
    assert found["sample_volume_std_m3"] == near(
        0.27 * 25 * math.sqrt(93325 / (29.96 * 298)) * 0.06
    )
    assert "isokinetic_pct" in found
    air = results(GBT, changes | {"gas.like_air": True})
    assert air["sample_volume_std_m3"] == near(0.05 * 25 * math.sqrt(93325 / 298) * 0.06)


def test_volume_by_syringe():
    syringe = {"volume": "100 mL", "temperature": "20 C"}
    found = results(GBT, DRY | {"kind": "gas", "run": None, "syringe": syringe})
    assert found["sample_volume_std_m3"] == near(1e-4 * 273 / 293 * (101325 - PV[20]) / 101300)


def test_volume_by_flask():
    flask = {
        "volume": "2 L",
        "liquid": "25 mL",
        "before_pressure": "4 kPa",
        "before_temperature": "20 C",
        "after_pressure": "96 kPa",
        "after_temperature": "25 C",
    }
    found = results(GBT, DRY | {"kind": "gas", "run": None, "flask": flask})
    gained = (96000 - PV[25]) / 298 - (4000 - PV[20]) / 293
    assert found["sample_volume_std_m3"] == near(1.975e-3 * 273 / 101300 * gained)


def test_means_over_runs_points_and_time():
    rows = [(30, 10, 0.5, 20), (50, 12, 0.5, 30), (70, 8, 1.0, 10)]
    units = {"concentration": "mg/m3", "velocity": "m/s", "area": "m2", "duration": "min"}
    samples = [
        {key: f"{x} {unit}" for (key, unit), x in zip(units.items(), row, strict=True)}
        for row in rows
    ]
    found = results(GBT, {"series.samples": samples})
    assert found["series_mean_mg_m3"] == near(50)
    assert found["series_flow_mean_mg_m3"] == near((150 + 300 + 560) / 19)
    assert found["series_time_mean_mg_m3"] == near((600 + 1500 + 700) / 60)


def test_meter_y_and_orifice_against_a_wet_meter():
    run = {
        "volume": "152 L",
        "temperature": "27 C",
        "dh": "50 mmH2O",
        "time": "7 min",
        "reference_volume": "150 L",
        "reference_temperature": "20 C",
        "reference_pressure": "100 Pa",
    }
    meter = {"barometer": "98 kPa", "reference": "wet", "reference_y": 1.004, "runs": [run]}
    found = results(
        A450, {"calibration.meter": meter | {"post_runs": [run]}, "train.meter_y": None}
    )
    pm = 98000 + 50 * 9.80665
    y = 1.004 * 150 / 152 * 300 / 293 * (98100 - PV[20]) / pm
    dh_at = 50 * (21.24 / (y * 152 / 7)) ** 2 * 300 / 293 * 101325 / pm
    assert (found["meter_y"], found["post_test_y"]) == near((y, y))
    assert found["orifice_dh_at_pa"] == near(dh_at * 9.80665)
    assert found["sample_volume_std_m3"] == near(y * results(A450, {})["sample_volume_std_m3"])


def test_two_wet_meters_that_agree_give_a_y_of_one():
    run = {"volume": "150 L", "reference_volume": "150 L", "pressure": "0 Pa"}
    run |= {"temperature": "25 C", "reference_temperature": "25 C"}
    meter = {"barometer": "1 atm", "reference": "wet", "runs": [run]}
    assert results(A450, {"calibration.meter": meter, "train.meter": "wet"})["meter_y"] == near(1)


@pytest.mark.parametrize(
    ("reference", "given", "true_l_min"),
    [
        (
            "rotameter",
            {"reference_flow": "21 L/min", "reference_pressure": "-2 kPa"},
            0.054 * 21 * math.sqrt(96000 / 293),
        ),
        (
            "wet",
            {"reference_volume": "105 L", "time": "5 min", "reference_pressure": "200 Pa"},
            21 * (98200 - PV[20]) / 101300,
        ),
        ("soap", {"reference_volume": "7 L", "time": "20 s"}, 21 * (98000 - PV[20]) / 101300),
    ],
)
def test_rotameter_factor(reference, given, true_l_min):
    run = {"temperature": "25 C", "reference_temperature": "20 C"} | given
    runs = [run | {"reading": f"{flow} L/min"} for flow in (20, 22)]
    rotameter = {"barometer": "98 kPa", "reference": reference, "runs": runs}
    found = results(GBT, {"calibration.rotameter": rotameter})
    low, high = (0.054 * flow * math.sqrt(98000 / 298) for flow in (20, 22))
    assert found["rotameter_factor"] == near((true_l_min / low + true_l_min / high) / 2)
    assert found["rotameter_factor_slope"] == near(
        (true_l_min / high - true_l_min / low) / (high - low)
    )


def test_pitot_cp_from_a_wind_tunnel():
    runs = [
        {"dp": "140 Pa", "reference_dp": "100 Pa"},
        {"dp": "144 Pa", "reference_dp": "100 Pa", "side": "B"},
    ]
    result = calc(A103, {"calibration.pitot.runs": runs, "train.pitot_cp": None})
    found = result["results"]
    assert (found["pitot_cp"], found["pitot_cp_b"]) == near((0.99 / math.sqrt(1.4), 0.99 / 1.2))
    assert statuses(result, "pitot_sides") == {"fail"}
    assert not statuses(result, "pitot_baseline_cp")


def test_nozzle_is_the_mean_of_its_bores():
    bores = {"calibration.nozzle.bores": ["6.275 mm", "6.3 mm", "6.325 mm"], "train.nozzle": None}
    assert results(A101, bores)["isokinetic_pct"] == near(results(A101, {})["isokinetic_pct"])


def test_automatic_sampler_in_a_wind_tunnel():
    runs = [{"flow": "18 L/min", "velocity": "10 m/s"}, {"flow": "18 L/min", "dp": "6 mmH2O"}]
    air = {"barometer": "750 mmHg", "temperature": "20 C", "humidity": "60 %"}
    sampler = air | {"nozzle": "6 mm", "pitot_cp": 1.0, "runs": runs}
    checks = calc(A101, {"calibration.sampler": sampler})["checks"]
    drawn = 18 * 1000 / (60 * math.pi / 4 * 36)
    density = 1.293 * (750 - 0.378 * 0.6 * PV[20] / 133.322) / ((1 + 20 / 273) * 760)
    expected = [100 * (drawn / v - 1) for v in (10, math.sqrt(2 * 9.81 * 6 / density))]
    assert [check["value"] for check in checks if check["id"] == "sampler_error"] == near(expected)
