"""Evaluates a case from plain JSON, on whatever interpreter and floats it is given."""

import json
import sys

from isocalc import isokinetic, limits, methods, sizing, traverse
from isocalc.office import samples
from isocalc.office.evaluate import Evaluation
from isocalc.run import Leak, Point, Run

CLASSES = {"Run": Run, "Point": Point, "Leak": Leak}


def build(plain, number):
    if isinstance(plain, list):
        return [build(item, number) for item in plain]
    if not isinstance(plain, dict):
        return number(plain) if isinstance(plain, float) else plain
    values = {name: build(value, number) for name, value in plain.items() if name != "class"}
    if "class" not in plain:
        return values
    return (CLASSES.get(plain["class"]) or getattr(samples, plain["class"]))(**values)


def evaluate(case, number=float):
    run = build(case["run"], number)
    found = Evaluation(run, build(case["lab"], number))
    field, layout = found.field, traverse.layout(found.method, run)
    out = {
        "points": layout.count,
        "from_wall_m": layout.from_wall_m,
        "verdict": limits.verdict(found.checks),
        "statuses": [check.id + " " + check.status for check in found.checks],
        "constants": len(methods.load(run.method).constants()),
    }
    scales = {
        "moisture_frac": 100,
        "isokinetic_frac": 100,
        "flow_actual_m3_s": 3600,
        "flow_dry_std_m3_s": 3600,
    }
    names = [
        "sample_volume_std_m3",
        "dry_molar_mass",
        "wet_molar_mass",
        "velocity_m_s",
        "saturated_moisture_frac",
    ]
    names.extend(scales)
    for name in names:
        if getattr(field, name) is not None:
            key = name.replace("_frac", "_pct").replace("m3_s", "m3_h")
            out["results." + key] = getattr(field, name) * scales.get(name, 1)
    for name, pollutant in found.pollutants.items():
        for key, value, scale in (
            ("mg_m3", pollutant.concentration_kg_m3, 1e6),
            ("corrected_mg_m3", pollutant.corrected_kg_m3, 1e6),
            ("ppm", pollutant.share_frac, 1e6),
            ("kg_h", pollutant.rate_kg_s, 3600),
        ):
            if value is not None:
                out["pollutants." + name + "." + key] = value * scale
    if run.orifice_dh_at_pa:
        setting = sizing.Setting(found.method, run, field.stack, run.nozzle_m, field.dp_pa)
        out["k_factor"] = setting.k_factor
        out["nozzle_m"] = isokinetic.ideal_nozzle_m(field.stack, run.pitot_cp, field.dp_pa)
    return out


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(json.dumps([evaluate(case) for case in json.load(file)]))
