"""Leaks, temperatures and the filter."""

from support.limit_cases.edits import US, column, decay, key
from support.sheets import A101, A103, A441, A450, GBT, points


def change(rate, vacuum=380):
    return {
        "run.leak_changes": [{"at": "30 min", "rate": f"{rate} L/min", "vacuum": f"{vacuum} mmHg"}]
    }


CASES = [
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
]
