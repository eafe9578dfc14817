"""Every limit, from a sheet, on both sides. The figures here are read from the methods' texts."""

import datetime
import math

import pytest

from isocalc import methods
from isocalc.office import observed, rules
from isokin.office import wording
from support.sheets import A101, A103, A441, A450, EPA, GBT, calc, points, statuses

US, JIS = (A450, EPA), (A101, A441)
TRAINS = (*US, *JIS, GBT)
POOR = {"duct.after_disturbance": "0.5 m"}
MOISTURE = {"kind": "moisture", "run.meter_volume": "1 m3"}
TUBES = {"kind": "tubes", "water": {"desiccant": "2 g", "absorbent": "300 g"}}
GAS = {"kind": "gas"}


def key(name, unit="", **fixed):
    """A maker of the edit that sets one key. `also` holds further edits."""
    return lambda x: fixed.get("also", {}) | {name: f"{x} {unit}" if unit else x}


def column(name, **fixed):
    also = fixed.pop("also", {})
    return lambda x: also | {"run.points": points(**{name: x}, **fixed)}


def isokinetic(method):
    def edit(percent):
        usual = calc(method)["results"]["isokinetic_pct"]
        return {"train.nozzle": f"{6.3 * math.sqrt(usual / percent)} mm"}

    return edit


def one_point(method):
    def edit(percent):
        litres = 100 * percent / calc(method)["results"]["isokinetic_pct"]
        return {"run.points": points(volume=[litres] + [(1200 - litres) / 11] * 11)}

    return edit


def dated(name, also=None):
    return lambda day: (also or {}) | {name: datetime.date.fromisoformat(day)}


def pair(name, unit, reference):
    return lambda x: {name: [{"reading": f"{x} {unit}", "reference": f"{reference} {unit}"}]}


def levels(name, unit):
    return lambda xs: {name: [{"reading": f"{x} {unit}", "reference": f"{x} {unit}"} for x in xs]}


def change(rate, vacuum=380):
    return {
        "run.leak_changes": [{"at": "30 min", "rate": f"{rate} L/min", "vacuum": f"{vacuum} mmHg"}]
    }


def decay(name, seconds, also=None):
    return lambda x: (also or {}) | {name: {"drop": f"{x} kPa", "time": f"{seconds} s"}}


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


def standards(count=5, second=1.0):
    rows = [
        {"ion": f"{10 * n} ug/mL", "responses": [n * 100, n * 100 * second]}
        for n in range(1, count + 1)
    ]
    return {"lab.hcl.standards": rows}


def weighings(step_mg):
    before, after = ["100 g", f"{100 + step_mg / 1000} g"], ["100.04 g"] * 2
    return {"lab.particulate": {"filter_before": before, "filter_after": after}}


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


def batch(kind):
    return lambda count: {"lab.batch": {"samples": 11, kind: count}}


HALF_YEAR = (["2025-12-15", "2026-06-15"], ["2025-12-14", "2026-06-16"])
S_PITOT = (A103, *US)
TAIWAN = (A101, A103, A450)

# Methods, check, edit, values that pass, values that do not, and their status if it is not "fail".
CASES = [
    ((A101,), "isokinetic", isokinetic(A101), [95.01, 109.99], [94.99, 110.01]),
    *(
        ((m,), "isokinetic", isokinetic(m), [90.01, 109.99], [89.99, 110.01])
        for m in (*US, A441, GBT)
    ),
    ((A101,), "point_isokinetic", one_point(A101), [95.1, 109.9], [94.9, 110.1], "warn"),
    *(
        ((m,), "point_isokinetic", one_point(m), [90.1, 109.9], [89.9, 110.1], "warn")
        for m in (*US, A441, GBT)
    ),
    # The site and its points.
    ((A450, *JIS), "site_after_disturbance", key("duct.after_disturbance", "m"), [1.8], [1.79]),
    ((EPA,), "site_after_disturbance", key("duct.after_disturbance", "m"), [2.4], [2.39]),
    ((GBT,), "site_after_disturbance", key("duct.after_disturbance", "m"), [7.2], [7.19], "warn"),
    ((*US, *JIS), "site_before_disturbance", key("duct.before_disturbance", "m"), [0.6], [0.59]),
    ((GBT,), "site_before_disturbance", key("duct.before_disturbance", "m"), [3.6], [3.59], "warn"),
    ((A103,), "poor_site_diameter", key("duct.diameter", "m", also=POOR), [0.61], [0.6]),
    (
        (A450,),
        "quarter_section",
        key("duct.diameter", "m", also={"duct.section": "quarter"}),
        [2.01],
        [2],
    ),
    (
        (A450,),
        "one_port",
        key("duct.diameter", "m", also={"duct.ports": 1}),
        [0.31, 0.55],
        [0.3, 0.56],
    ),
    ((*US, A103), "point_count", lambda n: {"run.points": points(n)}, [12], [11]),
    (JIS, "point_count", lambda n: {"run.points": points(n)}, [8], [7]),
    ((GBT,), "point_count", lambda n: {"run.points": points(n)}, [6, 16], [5]),
    (US, "point_time", column("time"), [2], [1.99]),
    ((GBT,), "point_time", column("time"), [3], [2.99]),
    ((A103,), "point_time", column("time"), [10 / 60], [9.9 / 60]),
    (TRAINS, "equal_times", lambda x: {"run.points": points(time=[5, x])}, [4.9], [4.89]),
    ((A441,), "duration", column("time"), [2.5], [2.49], "warn"),
    ((A441,), "sampling_rate", key("run.meter_volume", "L"), [1799], [1800]),
    ((A101,), "nozzle", key("train.nozzle", "mm"), [4], [3.9]),
    ((GBT,), "nozzle", key("train.nozzle", "mm"), [5], [4.9]),
    # 1 Nm3 is 1087.4 L at 25 C and 40 mmH2O; 0.6 Nm3 is 652.1 L, or 607.5 L at 293 K.
    (
        (A101,),
        "sample_volume",
        key("run.meter_volume", "L", also={"lab.particulate": "4 mg"}),
        [1088],
        [1087],
    ),
    (
        (A101,),
        "sample_volume",
        key("lab.particulate", "mg", also={"run.meter_volume": "1 m3"}),
        [5],
        [4.9],
    ),
    ((A450,), "moisture_volume", key("run.meter_volume", "L"), [653], [652], "warn"),
    ((EPA,), "moisture_volume", key("run.meter_volume", "L"), [608], [607], "warn"),
    (
        (GBT,),
        "sample_count",
        lambda n: {"series.samples": [{"concentration": "9 mg/m3"}] * n},
        [3],
        [2],
        "missing",
    ),
    ((GBT,), "velocity_drift", key("run.velocity_after", "m/s"), [12, 18], [11.9, 18.1]),
    (
        TRAINS,
        "moisture_measured",
        lambda x: {"water": x, "gas.moisture": "9 %"},
        [{"desiccant": "9 g"}],
        [None],
        "missing",
    ),
    (
        (A103,),
        "moisture_measured",
        lambda x: {"water": x},
        [{"desiccant": "9 g"}],
        [None],
        "missing",
    ),
    (TRAINS, "lab_results", lambda x: {} if x else {"lab": None}, [True], [False], "missing"),
    # Saturation at 50 C and 760 mmHg is 12.19 %.
    (
        (*TRAINS, A103),
        "saturation",
        key("gas.moisture", "%", also={"water": None, "run.points": points(stack=50)}),
        [12.1],
        [12.3],
        "warn",
    ),
    # Angles and gauges.
    ((A103, EPA), "mean_yaw", lambda x: {"run.points": points(yaw=[x, -x])}, [20], [20.1]),
    (
        (A101, GBT),
        "largest_yaw",
        lambda x: {"run.points": points(yaw=[0, x])},
        [10, -10],
        [10.1, -10.1],
    ),
    # With 10 degrees of yaw, a pitch of 17.41 makes 20.
    ((A103,), "resultant_angle", column("pitch", yaw=10), [17.4], [17.5]),
    # Six zeros and six of x have a deviation of 0.5222 x.
    (
        (A103,),
        "resultant_angle_deviation",
        lambda x: {"run.points": points(yaw=[0, x], pitch=0)},
        [19.1],
        [19.2],
    ),
    # The deepest point is at 1.147 m, and 6 % of the duct is 0.06786 m2.
    ((A103,), "blockage", key("train.probe_diameter", "mm"), [59], [59.3]),
    ((A103,), "gauge_sensitivity", column("dp"), [1.27, 1.24], [1.23]),
    ((A450,), "gauge_sensitivity", column("dp"), [1.24], [1.23], "warn"),
    ((A103,), "pitot_sides", key("train.pitot_cp_b"), [0.849], [0.85]),
    ((GBT,), "pitot_sides", key("train.pitot_cp_b"), [0.85], [0.851]),
    # Leaks. The sampling rate is 20 L/min unless the volume is changed.
    *(
        (US, name, key(f"run.{name}.rate", "L/min"), [0.57], [0.571])
        for name in ("leak_before", "leak_after")
    ),
    (
        US,
        "leak_after",
        key("run.leak_after.rate", "L/min", also={"run.meter_volume": "600 L"}),
        [0.4],
        [0.401],
    ),
    (US, "leak_change", change, [0.57], [0.571]),
    *(
        ((A101,), name, key(f"run.{name}.rate", "L/min"), [0.8], [0.801])
        for name in ("leak_before", "leak_after")
    ),
    ((A101,), "leak_change", change, [0.8], [0.801]),
    *(
        ((A441,), name, key(f"run.{name}.rate", "L/min"), [0.799], [0.8])
        for name in ("leak_before", "leak_after")
    ),
    ((A441,), "leak_change", change, [0.799], [0.8]),
    *(
        ((GBT,), name, key(f"run.{name}.rate", "L/min"), [0.6], [0.601])
        for name in ("leak_before", "leak_after")
    ),
    ((GBT,), "leak_change", change, [0.6], [0.601]),
    ((GBT,), "leak_before_decay", decay("run.leak_before", 30), [0.2], [0.21]),
    ((GBT,), "leak_before_vacuum", key("run.leak_before.vacuum", "kPa"), [6.7], [6.6]),
    (US, "leak_before_vacuum", key("run.leak_before.vacuum", "mmHg"), [200], [199]),
    (
        US,
        "leak_before_vacuum",
        key("run.leak_before.vacuum", "mmHg", also={"run.highest_vacuum": "450 mmHg"}),
        [380],
        [379],
    ),
    (
        US,
        "leak_before_vacuum",
        key("run.leak_before.vacuum", "mmHg", also={"run.highest_vacuum": None}),
        [380],
        [379],
        "missing",
    ),
    (US, "leak_after_vacuum", key("run.highest_vacuum", "mmHg"), [380], [381]),
    (
        US,
        "leak_change_vacuum",
        lambda x: change(0.1, x) | {"run.points": points(vacuum=[90] * 6 + [200] * 6)},
        [90],
        [89],
    ),
    ((*US, A103, A441, GBT), "pitot_leak_before", key("run.pitot_leak_before"), [True], [False]),
    ((*US, A103, A441), "pitot_leak_after", key("run.pitot_leak_after"), [True], [False]),
    (
        (*US, A103, A441),
        "pitot_leak_pressure",
        lambda x: {"run.pitot_leak_after": {"held": True, "pressure": f"{x} cmH2O"}},
        [7.6],
        [7.5],
    ),
    (
        (*US, A103, A441),
        "pitot_leak_time",
        lambda x: {"run.pitot_leak_before": {"held": True, "time": f"{x} s"}},
        [15],
        [14],
    ),
    # Temperatures.
    *(
        ((*US, A101), f"{part}_temperature", column(part), [106, 134], [105.9, 134.1])
        for part in ("probe", "filter")
    ),
    ((A101,), "filter_temperature", column("filter", stack=135), [106, 200], [105.9]),
    (US, "line_temperature", column("line"), [106, 134], [105.9, 134.1]),
    ((A441,), "probe_temperature", column("probe"), [120, 200], [119.9]),
    ((A450,), "heat_margin", column("filter"), [120], [119.9], "warn"),
    (US, "exit_temperature", column("impinger"), [19.9], [20]),
    # The filter. The wet gas is 30.5 L/min in the stack, which is 0.5 m/s through 10.2 cm2.
    ((A101,), "face_velocity", key("train.filter_area", "cm2"), [10.3], [10.1], "warn"),
    ((A101,), "filter_diameter", key("train.filter_diameter", "mm"), [30], [29]),
    *(
        (
            (method,),
            "filter_material",
            column("stack", also={"train.filter_material": material}),
            [most],
            [most + 1],
        )
        for method, material, most in [
            (A101, "glass", 500),
            (A101, "quartz", 1000),
            (A101, "fluoropolymer", 250),
            (A101, "membrane", 110),
            (A450, "fluoropolymer", 210),
            (GBT, "glass", 500),
            (GBT, "corundum", 1000),
        ]
    ),
    # Moisture runs and gas samples.
    ((A450, A103), "moisture_volume", key("run.meter_volume", "L", also=MOISTURE), [653], [607]),
    (S_PITOT, "sampling_rate", key("run.meter_volume", "L", also=MOISTURE), [1260], [1261]),
    (
        S_PITOT,
        "steady_flow",
        column("volume", also=MOISTURE | {"run.meter_volume": None, "run.set_flow": "20 L/min"}),
        [90, 110],
        [89, 111],
    ),
    (
        (A103,),
        "equal_times",
        lambda x: MOISTURE | {"run.points": points(time=[5, x])},
        [4.9],
        [4.89],
    ),
    ((A103,), "probe_temperature", column("probe", also=MOISTURE), [106, 134], [105.9, 134.1]),
    ((A103,), "exit_temperature", column("impinger", also=MOISTURE), [19.9], [20]),
    *(
        ((A103,), name, key(f"run.{name}.rate", "L/min", also=MOISTURE), [0.57], [0.571])
        for name in ("leak_before", "leak_after")
    ),
    (JIS, "leak_before", key("run.leak_before.rate", "L/min", also=TUBES), [0.4], [0.401]),
    (JIS, "water_catch", key("water.desiccant", "mg", also=TUBES), [100], [99]),
    (JIS, "second_tube", key("water.second_tube", "mg", also=TUBES), [100], [101]),
    (JIS, "tube_flow", key("water.absorbent", "g", also=TUBES), [200], [199]),
    ((GBT,), "water_catch", key("water.desiccant", "mg", also=TUBES), [10], [9.9]),
    (
        (GBT,),
        "water_catch",
        key("water.condensed", "mL", also=MOISTURE | {"water": {}}),
        [10],
        [9.9],
    ),
    ((GBT,), "leak_before_decay", decay("run.leak_before", 60, TUBES), [0.15], [0.16]),
    ((GBT,), "leak_after_decay", decay("run.leak_after", 60, GAS), [0.15], [0.16]),
    ((GBT,), "leak_after_vacuum", key("run.leak_after.vacuum", "kPa", also=GAS), [13], [12.9]),
    (
        (GBT,),
        "steady_flow",
        column("rotameter", also=GAS | {"run.set_flow": "1 L/min"}),
        [0.9, 1.1],
        [0.89, 1.11],
    ),
    ((GBT,), "duration", lambda x: GAS | {"run.points": points(1, time=x)}, [10], [9.9], "warn"),
    ((GBT,), "purge_time", key("run.purge", "min", also=GAS), [5], [4.9]),
    ((GBT,), "probe_temperature", key("run.probe_temperature", "C", also=GAS), [160], [161]),
    *(
        (
            (GBT,),
            "gas_heat",
            key("run.probe_temperature", "C", also=GAS | {"run.pollutant": name}),
            good,
            bad,
        )
        for names, good, bad in [
            ("so2 h2s fluorides hcl br2 phenol nh3 phosgene acrolein hcn", [121], [120]),
            ("nox", [141], [140]),
            ("thiols", [20, 30], [19, 31]),
        ]
        for name in names.split()
    ),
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
    # The laboratory.
    ((A101,), "holding_time", dated("lab.date"), ["2026-06-29"], ["2026-06-30"]),
    ((A450,), "holding_time", dated("lab.date"), ["2026-07-13"], ["2026-07-14"]),
    ((A441,), "holding_time", dated("lab.date"), ["2026-07-15"], ["2026-07-16"]),
    ((A101,), "constant_weight", weighings, [0.3, -0.3], [0.4, -0.4]),
    ((GBT,), "constant_weight", weighings, [0.5], [0.6]),
    ((A101,), "field_blank", key("lab.particulate.field_blank", "mg"), [1], [1.1]),
    ((A101,), "lab_blank", key("lab.particulate.lab_blank", "mg"), [-0.5, 0.5], [-0.6, 0.6]),
    (JIS, "batch_field_blanks", batch("field_blanks"), [2], [1]),
    *(
        ((A441,), f"batch_{kind}", batch(kind), [2], [1])
        for kind in ("method_blanks", "duplicates", "spikes", "checks")
    ),
    (
        (A441,),
        "isopropanol",
        key("lab.h2so4.isopropanol_absorbance", also={"lab.h2so4.water_absorbance": 0.02}),
        [0.12],
        [0.121],
    ),
    *(
        (
            (A441,),
            f"acid_{name}",
            lambda given, keys=keys: {f"lab.h2so4.{k}": v for k, v in keys.items() if given},
            [True],
            [False],
            "missing",
        )
        for name, keys in {
            "method_blank": {"method_blank": "0.06 mL"},
            "field_blank": {"field_blank": "0.06 mL"},
            "trip_blank": {"trip_blank": "0.06 mL"},
            "duplicate": {"duplicate": "4 mL"},
            "spike_recovery": {"spike": "1 mg", "spiked": "6 mL"},
            "check_recovery": {"check": "1 mg", "check_titrant": "2 mL"},
        }.items()
    ),
    ((A450,), "absorbent_blank", key("lab.hcl.blank", "ug/mL"), [1, "<1"], [1.01]),
    ((A450,), "absorbent_blank", key("lab.hcl.blank", "ug/mL"), ["<0.5"], ["<2"], "missing"),
    ((A450,), "calibration_r", key("lab.hcl.r"), [0.9951], [0.995]),
    ((A450,), "calibration_standards", standards, [5], [4]),
    ((A450,), "calibration_range", key("lab.hcl.ion", "ug/mL", also=standards()), [50], [50.1]),
    ((A450,), "standard_duplicates", lambda x: standards(second=x), [1.105], [1.106]),
    (
        (A450,),
        "duplicate_injections",
        lambda x: {"lab.hcl.ion": ["19 ug/mL", f"{x} ug/mL"]},
        [21],
        [21.1],
    ),
    (
        (A450,),
        "repeat_injections",
        lambda x: {"lab.hcl.ion": [f"{n} ug/mL" for n in (17, 23, 19, x)]},
        [21],
        [21.1],
        "warn",
    ),
    (
        (A450,),
        "recovery",
        key("lab.hcl.check_found", "ug/mL", also={"lab.hcl.check_true": "10 ug/mL"}),
        [9, 11],
        [8.9, 11.1],
    ),
    ((A450,), "stock_salt", key("lab.hcl.stock_salt", "g"), [1.6, 1.7], [1.59, 1.71], "warn"),
    (
        (A450,),
        "stock_age",
        dated("lab.hcl.stock_date", {"lab.date": "2026-06-20"}),
        ["2026-05-20"],
        ["2026-05-19"],
    ),
    # 10 ppm in 1.104 Nm3 needs 276 mg.
    (
        (A450,),
        "thiosulfate",
        key("lab.hcl.thiosulfate", "mg", also={"lab.hcl.expected": "10 ppm"}),
        [277],
        [275],
    ),
    (
        (A450,),
        "transit_loss",
        key("lab.hcl.received", "mL", also={"lab.hcl.shipped": "250 mL"}),
        [250],
        [249],
        "warn",
    ),
]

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
EACH = [(method, *case[1:]) for case in CASES for method in case[0]]


@pytest.mark.parametrize("case", EACH, ids=[f"{case[0]}-{case[1]}" for case in EACH])
def test_limit(case):
    method, check_id, edit, good, bad, *rest = case
    status = rest[0] if rest else "fail"
    for value in good:
        assert statuses(calc(method, edit(value)), check_id) == {"pass"}, value
    for value in bad:
        result = calc(method, edit(value))
        assert statuses(result, check_id) - {"pass"} == {status}, value
        assert status != "fail" or result["verdict"] == "invalid"


@pytest.mark.parametrize(("method", "check_id", "unit", "good", "bad"), NOTED)
def test_observed_limit(method, check_id, unit, good, bad):
    values = [f"{value} {unit.strip('-')}" for value in f"{good},{bad}".split(",")]
    checks = calc(method, {f"observed.{check_id}": values})["checks"]
    passed = [check["status"] == "pass" for check in checks if check["id"] == check_id]
    assert passed == [True] * len(good.split(",")) + [False] * len(bad.split(","))
    assert not statuses(calc(method), check_id)


def limit_ids(name):
    """The ids of the checks that a method's limits give rise to."""
    ids = {*rules.load(name).limits, *observed.LIMITS.get(name, {})}
    for kind in methods.KINDS:
        if kind == "isokinetic" or methods.load(name).variant(kind) is not None:
            ids |= set(methods.load(name, kind).limits)
    renamed = {"site": "site_after_disturbance", "leak_decay": "leak_before_decay"}
    return {renamed.get(check_id, check_id) for check_id in ids}


@pytest.mark.parametrize("method", methods.NAMES)
def test_every_limit_has_a_case_and_a_name(method):
    tested = {case[1] for case in EACH + NOTED if case[0] == method}
    assert limit_ids(method) - tested == set()
    assert (limit_ids(method) | tested) - set(wording.catalogue()) == set()


@pytest.mark.parametrize(
    ("method", "gone", "check_id"),
    [
        (A450, "duct.before_disturbance", "site_before_disturbance"),
        (A450, "duct.after_disturbance", "point_count"),
        (A450, "run.leak_before", "leak_before"),
        (A450, "run.leak_after", "leak_after"),
        (A450, "run.leak_after.vacuum", "leak_after_vacuum"),
        (A450, "run.highest_vacuum", "leak_after_vacuum"),
        (A450, "run.pitot_leak_after", "pitot_leak_after"),
        (A450, "run.probe_temperature", "probe_temperature"),
        (A450, "run.impinger_temperature", "exit_temperature"),
        (A450, "calibration.meter", "meter_calibration"),
        (A450, "date", "thermometers_calibration"),
        (A450, "lab.hcl.blank", "absorbent_blank"),
        (A450, "lab.hcl.volume", "lab_results"),
        (A101, "run.meter_volume", "leak_after"),
        (A441, "lab.h2so4.aliquot", "lab_results"),
        (GBT, "run.velocity_after", "velocity_drift"),
        (GBT, "series", "sample_count"),
    ],
)
def test_missing_data_is_never_a_pass(method, gone, check_id):
    result = calc(method, {gone: None})
    assert statuses(result, check_id) == {"missing"}
    assert result["verdict"] == "incomplete"


def test_a_rule_that_does_not_apply_is_left_out():
    assert not statuses(calc(A101, {"train.filter_in_stack": True}), "filter_temperature")
    assert statuses(calc(A450, {"train.filter_in_stack": True}), "filter_temperature") == {"pass"}
    assert not statuses(calc(GBT, TUBES | {"run.pollutant": "nox"}), "gas_heat")
    assert not statuses(calc(GBT), "probe_temperature")
    assert not statuses(calc(A103), "isokinetic")
    assert not statuses(calc(A450), "leak_change")
    traverse = calc(A450, {"kind": "velocity", "lab": None, "run.leak_after": None})
    assert traverse["verdict"] == "valid"


def test_a_poor_site_needs_angles_and_blockage():
    result = calc(A103, POOR | {"run.points": points(40, yaw=5)})
    assert statuses(result, "resultant_angle") == statuses(result, "blockage") == {"missing"}
    assert statuses(result, "point_count") == {"pass"}


def test_a_finer_gauge_clears_low_readings():
    low = {"run.points": points(dp=0.5, yaw=0)}
    assert statuses(calc(A103, low), "gauge_sensitivity") == {"fail"}
    assert statuses(calc(A103, low | {"train.dp_resolution": "0.5 Pa"}), "gauge_sensitivity") == {
        "pass"
    }


def test_a_check_carries_value_limit_and_clause():
    checks = calc(A450, {"run.leak_after.rate": "0.57004 L/min"})["checks"]
    check = next(check for check in checks if check["id"] == "leak_after")
    assert (check["value"], check["high"]) == pytest.approx((0.57004, 0.57))
    assert (check["unit"], check["clause"]) == ("L/min", "6(1)4")
    assert (
        check["message"]
        == "Leak after the run: 0.57004 L/min; the method asks for at most 0.57 L/min."
    )
