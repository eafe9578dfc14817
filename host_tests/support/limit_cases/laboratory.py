"""Holding times, weighings, blanks and the controls of an analysis."""

from support.limit_cases.edits import JIS, dated, key
from support.sheets import A101, A441, A450, GBT


def standards(count=5, second=1.0):
    rows = [
        {"ion": f"{10 * n} ug/mL", "responses": [n * 100, n * 100 * second]}
        for n in range(1, count + 1)
    ]
    return {"lab.hcl.standards": rows}


def weighings(step_mg):
    before, after = ["100 g", f"{100 + step_mg / 1000} g"], ["100.04 g"] * 2
    return {"lab.particulate": {"filter_before": before, "filter_after": after}}


def batch(kind):
    return lambda count: {"lab.batch": {"samples": 11, kind: count}}


CASES = [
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
