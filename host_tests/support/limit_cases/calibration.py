"""The dates and the readings of calibrations."""

from support.limit_cases.edits import S_PITOT, TAIWAN, US, dated, key
from support.sheets import A101, A103, A441, A450, GBT

HALF_YEAR = (["2025-12-15", "2026-06-15"], ["2025-12-14", "2026-06-16"])


def pair(name, unit, reference):
    return lambda x: {name: [{"reading": f"{x} {unit}", "reference": f"{reference} {unit}"}]}


def levels(name, unit):
    return lambda xs: {name: [{"reading": f"{x} {unit}", "reference": f"{x} {unit}"} for x in xs]}


def meter_runs(*runs):
    """Each run is (the reference's litres for 100 on the meter, dH in mmH2O), at 21.24 L/min."""
    rows = [
        {
            "volume": "100 L",
            "reference_volume": f"{litres} L",
            "temperature": "20 C",
            "reference_temperature": "20 C",
            "pressure": "0 Pa",
            "dh": f"{dh} mmH2O",
            "time": f"{litres / 21.24} min",
        }
        for litres, dh in runs
    ]
    return {"calibration.meter": {"barometer": "760 mmHg", "reference": "dry", "runs": rows}}


def sampler(*flows):
    runs = [{"flow": "20 L/min", "ideal_flow": f"{flow} L/min"} for flow in flows]
    return {"calibration.sampler.runs": runs}


def rotameter(count):
    run = {"temperature": "20 C", "reference_temperature": "20 C", "reference_flow": "9 L/min"}
    runs = [run | {"reading": f"{n + 5} L/min"} for n in range(count)]
    return {"calibration.rotameter": {"barometer": "1 atm", "reference": "rotameter", "runs": runs}}


def openings(a_mm, b_mm=None, tube_mm=8):
    sizes = {"tube": tube_mm, "opening_a": a_mm, "opening_b": b_mm or a_mm}
    return {"calibration.pitot": {name: f"{size} mm" for name, size in sizes.items()}}


def bores(*sizes):
    return {"calibration.nozzle.bores": [f"{size} mm" for size in sizes]}


CASES = [
    # Calibration dates. The run is on 2026-06-15.
    ((*US, A101, GBT), "meter_calibration", dated("calibration.meter"), *HALF_YEAR),
    (
        (*US, A101, A103, GBT),
        "thermometers_calibration",
        dated("calibration.thermometers"),
        *HALF_YEAR,
    ),
    *(
        ((A101, GBT), f"{item}_calibration", dated(f"calibration.{item}"), *HALF_YEAR)
        for item in ("nozzle", "gauges")
    ),
    *(
        ((GBT,), f"{item}_calibration", dated(f"calibration.{item}"), *HALF_YEAR)
        for item in ("barometer", "rotameter", "balance")
    ),
    *(
        ((A441,), f"{item}_calibration", dated(f"calibration.{item}"), *HALF_YEAR, "warn")
        for item in ("meter", "thermometers", "nozzle", "barometer")
    ),
    ((A450,), "meter_leak_check", dated("calibration.meter.leak_check"), *HALF_YEAR),
    (
        (A101, A450),
        "reference_meter_calibration",
        dated("calibration.reference_meter"),
        ["2025-06-15"],
        ["2025-06-14"],
    ),
    # Calibration readings.
    (US, "meter_y_spread", lambda x: meter_runs((100, 46), (x, 46)), [96, 104], [95.9, 104.1]),
    (US, "orifice_spread", lambda x: meter_runs((100, 46), (100, x)), [56.1], [56.2]),
    (US, "meter_post_test", key("calibration.meter.post_y"), [0.95, 1.05], [0.949, 1.051]),
    ((A101,), "meter_error", lambda x: meter_runs((x, 46)), [98.1, 102], [98, 102.1]),
    ((GBT,), "meter_error", lambda x: meter_runs((x, 46)), [97.6, 102.5], [97.5, 102.6], "warn"),
    (
        (A450,),
        "reference_meter_y",
        key("calibration.reference_meter.y"),
        [0.95, 1.05],
        [0.949, 1.051],
    ),
    (
        (A450,),
        "reference_meter_range",
        lambda x: {"calibration.reference_meter.y": [1.0, x]},
        [1.03],
        [1.031],
    ),
    ((GBT,), "rotameter_points", rotameter, [5], [4]),
    (
        TAIWAN,
        "stack_thermometer_error",
        pair("calibration.thermometers.stack", "C", 127),
        [121, 133],
        [120.9, 133.1],
    ),
    (
        (GBT,),
        "stack_thermometer_offset",
        pair("calibration.thermometers.stack", "C", 100),
        [97, 103],
        [96.9, 103.1],
    ),
    (
        (A103, A450),
        "stack_thermometer_points",
        levels("calibration.thermometers.stack", "C"),
        [[0, 100, 250]],
        [[0, 100, 249], [20, 100, 250]],
    ),
    (
        (A101, A450),
        "thermometer_error",
        pair("calibration.thermometers.meter", "C", 20),
        [18, 22],
        [17.9, 22.1],
    ),
    (
        (A450,),
        "thermometer_points",
        levels("calibration.thermometers.meter", "C"),
        [[0, 22, 100]],
        [[0, 100]],
    ),
    (
        (A450,),
        "heater_thermometer_error",
        pair("calibration.thermometers.heater", "C", 127),
        [121, 133],
        [120.9, 133.1],
    ),
    (
        (A450,),
        "heater_thermometer_points",
        levels("calibration.thermometers.heater", "C"),
        [range(0, 251, 50)],
        [range(0, 201, 50)],
    ),
    (
        TAIWAN,
        "barometer_error",
        pair("calibration.barometer.check", "mmHg", 750),
        [747.5, 752.5],
        [747.4, 752.6],
    ),
    ((A103,), "gauge_error", pair("calibration.gauges.dp", "Pa", 100), [95, 105], [94.9, 105.1]),
    ((GBT,), "gauge_error", pair("calibration.gauges.dp", "Pa", 100), [98, 102], [97.9, 102.1]),
    (
        (A103,),
        "gauge_points",
        levels("calibration.gauges.dp", "Pa"),
        [[10, 50, 200]],
        [[10, 50, 50]],
    ),
    (
        (GBT,),
        "vacuum_gauge_error",
        pair("calibration.gauges.vacuum", "kPa", 10),
        [9.6, 10.4],
        [9.5, 10.5],
    ),
    (
        (A101,),
        "balance_error",
        pair("calibration.balance.check", "g", 100),
        [99.99, 100.01],
        [99.98, 100.02],
    ),
    (
        (A450,),
        "balance_error",
        pair("calibration.balance.check", "g", 500),
        [499.5, 500.5],
        [499.4, 500.6],
    ),
    ((A101, A450), "nozzle_roundness", lambda x: bores(6.25, 6.3, x), [6.35], [6.375]),
    ((A101, A450, GBT), "nozzle_readings", lambda n: bores(*[6.3] * n), [3], [2]),
    ((GBT,), "nozzle_deviation", lambda x: bores(6.3, 6.3, x), [6.2, 6.4], [6.15, 6.45]),
    (S_PITOT, "pitot_tube_diameter", lambda x: openings(10, tube_mm=x), [4.8, 9.5], [4.7, 9.6]),
    (S_PITOT, "pitot_opening_distance", openings, [8.4, 12], [8.3, 12.1]),
    (S_PITOT, "pitot_openings_equal", lambda x: openings(10, x), [10.1], [10.2]),
    (S_PITOT, "pitot_baseline_cp", key("train.pitot_cp", also=openings(10)), [0.84], [0.83, 0.85]),
    (
        (GBT,),
        "pitot_baseline_cp",
        key("train.pitot_cp", also=openings(10)),
        [0.83, 0.85],
        [0.829, 0.851],
    ),
    ((A103,), "pitot_alpha", key("calibration.pitot.alpha", "deg"), [-9.9, 9.9], [-10, 10]),
    ((A103,), "pitot_beta", key("calibration.pitot.beta", "deg"), [-4.9, 4.9], [-5, 5]),
    ((A103,), "pitot_z", key("calibration.pitot.z", "cm"), [0.31], [0.32]),
    ((A103,), "pitot_w", key("calibration.pitot.w", "cm"), [0.07], [0.08]),
    ((A101,), "sampler_error", sampler, [18, 21], [17.9, 21.1]),
    ((A101,), "sampler_speeds", lambda n: sampler(*[20] * n), [3], [2]),
]
