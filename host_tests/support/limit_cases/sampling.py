"""The isokinetic rate, the site and its points, volumes, angles and gauges."""

import math

from support.limit_cases.edits import (
    JIS,
    POOR,
    TRAINS,
    US,
    column,
    key,
)
from support.sheets import A101, A103, A441, A450, EPA, GBT, calc, points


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


def cells(ports, deep, depth_m):
    """A rectangle whose cells have the side that is tried along its width."""
    site = {"depth": f"{depth_m} m", "ports": ports, "points": ports * deep}
    return lambda side_m: {"duct": site | {"width": f"{ports * side_m} m"}}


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
    ((GBT,), "cell_side", cells(1, 1, 0.3), [0.319], [0.32], "warn"),
    ((GBT,), "cell_side", cells(2, 2, 0.5), [0.349], [0.35], "warn"),
    ((GBT,), "cell_side", cells(2, 2, 0.8), [0.499], [0.5], "warn"),
    ((GBT,), "cell_side", cells(3, 3, 1.5), [0.669], [0.67], "warn"),
    ((GBT,), "cell_side", cells(4, 4, 2), [0.749], [0.75], "warn"),
    ((GBT,), "cell_side", cells(5, 4, 3), [1], [1.001], "warn"),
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
]
