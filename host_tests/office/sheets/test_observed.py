"""Limits on apparatus and handling, on both sides. The figures are read from the methods' texts."""

import pytest

from isocalc import methods
from isocalc.office import rules
from isokin.office import wording
from support.sheets import A101, A103, A441, A450, GBT, calc, statuses

# Key of [observed], unit, values that pass, values that do not.
OBSERVED = {
    A101: """
        port_diameter mm 100,150 99,151; drawn_duct_diameter cm 31 30; drawn_duct_velocity m/s 7 6.9
        drawn_duct_temperature C 106 105; nozzle_taper deg 30 31; filter_efficiency % 99 98.9
        filter_resistance kPa 5.88 5.9; fibre_filter_resistance kPa 1.96 2
        filter_water_uptake % 1 1.1
        fluoropolymer_water_uptake % 0.1 0.11; balance_resolution mg 0.1 0.2; acetone_age d 30 31
        barometer_resolution mmHg 2.5 2.6; manometer_area_ratio - 100 99; acetone_residue ppm 9.9 10
        water_resistivity - 4 3.9; orsat_leak mL/min 0.05 0.051; filter_oven C 105,110 104,111
        filter_oven_time h 1 0.9; filter_bake C 250 249; rinse_oven C 103,105 102,106
        rinse_oven_time h 2 1.9; evaporation C 120 121; cooling_time h 6 5.9
        weighing_humidity % 40,50 39,51; primary_meter_error % -1,1 -1.1,1.1
        reference_meter_error % -2,2 -2.1,2.1; test_temperature_change C 5 5.1
        test_humidity % 40,80 39,81; test_pressure_change mmHg 15 16; test_warm_up min 15 14
        test_voltage_error % -2,2 -2.1,2.1; test_frequency_error Hz -0.5,0.5 -0.6,0.6
        tunnel_unevenness % -1,1 -1.1,1.1; tunnel_drift % -5,5 -6,6; tunnel_turbulence % 0.5 0.6""",
    A103: """
        yaw_resolution deg 1 1.1; thermometer_resolution F 5 6; barometer_resolution mmHg 2.5 2.6
        readings_per_point - 10 9; other_probe_error % -5,5 -5.1,5.1""",
    A441: """
        nozzle_taper deg 29 30; barometer_resolution mmHg 0.1 0.2; balance_resolution mg 0.1 0.2
        filter_efficiency % 99.95 99.94; water_resistivity - 17 16.9; desiccant_drying_time h 12 11
        storage_temperature C -18,4 4.1; standing_time h 3 2.9""",
    A450: """
        nozzle_taper deg 30 31; exit_thermometer_error C -1,1 -1.1,1.1; salt_drying_time h 2 1.9
        meter_volume_error % -2,2 -2.1,2.1; barometer_resolution mmHg 2.5 2.6; site_co ppm 49 50
        silica_gel g 200,300 199,301; drawn_duct_diameter cm 31 30; drawn_duct_velocity m/s 7 6.9
        drawn_duct_temperature C 106,134 105,135; meter_leak_pressure cmH2O 13,18 12.9,18.1
        meter_leak_time s 60 59; meter_leak_drop mmH2O 0 1; zero_interval min 60 61
        drying_purge min 30 29; primary_meter_error % -1,1 -1.1,1.1
        reference_meter_use h 200 201""",
    GBT: """
        port_diameter mm 80 79; gas_port_diameter mm 40 39; port_tube_length mm 50 51
        platform_area m2 1.5 1.4; rail_height m 1.1 1; port_height m 1.2,1.3 1.1,1.4
        thermometer_resolution C 2 2.1; bulb_resolution C 1 1.1; condenser_volume L 5 4.9
        condenser_length mm 1500 1499; dryer_volume L 0.8 0.7; rotameter_error % -2.5,2.5 -2.6,2.6
        meter_leak_pressure kPa 2 1.9; meter_leak_time s 60 59; meter_leak_drop Pa 0 10
        standard_pitot_cp - 0.98,1 0.97,1.01; gauge_resolution Pa 2 2.1; static_resolution Pa 10 11
        barometer_resolution kPa 0.1 0.2; nozzle_taper deg 45 46; nozzle_edge mm 0.2 0.21
        filter_efficiency % 99.9 99.8; corundum_efficiency % 99 98.9; filter_loss mg 2 2.1
        filter_resistance kPa 4 4.1; balance_resolution mg 0.1 0.2; filter_oven C 105,110 104,111
        filter_oven_time h 1 0.9; filter_bake C 400 399; balanced_orifice_error % -2,2 -2.1,2.1
        twin_gauge_difference Pa -5,5 -6,6; static_nozzle_error % -5,5 -6,6; probe_bore mm 6.1 6
        probe_length mm 800 799; dryer_loss % 5 5.1; absorber_resistance kPa 4.3,5.7 4.2,5.8
        span_gas % 80,95 79,96; middle_gas % 50,60 49,61; zero_gas % 0.24 0.25
        probe_packing mm 20,40 19,41; sorbent_moisture % 3 3.1; flask_pressure kPa 2.66 2.7
        analyser_settling min 30 29""",
}
NOTED = [
    (method, *entry.split())
    for method, text in OBSERVED.items()
    for entry in text.strip().replace("\n", ";").split(";")
]


@pytest.mark.parametrize(("method", "check_id", "unit", "good", "bad"), NOTED)
def test_observed_limit(method, check_id, unit, good, bad):
    values = [f"{value} {unit.strip('-')}" for value in f"{good},{bad}".split(",")]
    checks = calc(method, {f"observed.{check_id}": values})["checks"]
    passed = [check["status"] == "pass" for check in checks if check["id"] == check_id]
    assert passed == [True] * len(good.split(",")) + [False] * len(bad.split(","))
    assert not statuses(calc(method), check_id)


@pytest.mark.parametrize("method", methods.NAMES)
def test_every_observed_limit_has_a_case_and_a_name(method):
    tested = {case[1] for case in NOTED if case[0] == method}
    assert set(rules.load(method).observed) == tested
    assert tested - set(wording.catalogue()) == set()
