"""Moisture runs and gas samples."""

from support.limit_cases.edits import GAS, JIS, MOISTURE, S_PITOT, TUBES, column, decay, key
from support.sheets import A103, A450, GBT, points

CASES = [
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
]
