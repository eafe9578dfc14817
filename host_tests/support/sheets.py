"""Data sheets for tests: a valid one for each method, edits to it, and the commands in-process."""

import copy
import datetime
import json
import tempfile
from pathlib import Path

from click.testing import CliRunner

from isokin.cli import cli

CASES = Path(__file__).parents[1] / "office" / "sheets" / "cases"
A101, A103, A441, A450, GBT, EPA = (
    "niea-a101", "niea-a103", "niea-a441", "niea-a450", "gbt-16157", "epa-5",
)  # fmt: skip
COLUMNS = {
    "dp (mmH2O)": 16,
    "dh (mmH2O)": 40,
    "stack (C)": 130,
    "meter (C)": 25,
    "time (min)": 5,
}
HCL = {"volume": "250 mL", "ion": "20 ug/mL", "blank": "0.1 ug/mL"}
H2SO4 = {
    "normality": 0.01,
    "titrant": "4.05 mL",
    "blank": "0.05 mL",
    "aliquot": "100 mL",
    "volume": "250 mL",
}


def points(count=12, **changes):
    """A table of equal points. A change is by column name: a value, a list, or None to drop it."""
    columns = {heading.split()[0]: (heading, value) for heading, value in COLUMNS.items()}
    units = {"yaw": "deg", "pitch": "deg", "volume": "L", "rotameter": "L/min", "face": ""}
    units |= {"vacuum": "mmHg", "meter_pressure": "kPa", "static": "Pa"}
    for name, value in changes.items():
        heading = columns[name][0] if name in columns else f"{name} ({units.get(name, 'C')})"
        columns[name] = (heading, value)
    kept = [(heading, value) for heading, value in columns.values() if value is not None]
    rows = [[x[n % len(x)] if isinstance(x, list) else x for _, x in kept] for n in range(count)]
    return "".join(", ".join(map(str, row)) + "\n" for row in [[name for name, _ in kept], *rows])


def valid(method):
    """A run that meets every required check of `method`."""
    leak = {"rate": "0.1 L/min", "vacuum": "380 mmHg"}
    sheet = {
        "method": method,
        "date": datetime.date(2026, 6, 15),
        "duct": {"diameter": "1.2 m", "after_disturbance": "12 m", "before_disturbance": "6 m"},
        "train": {"nozzle": "6.3 mm", "pitot_cp": 0.84, "meter_y": 1.0},
        "gas": {"barometer": "760 mmHg", "static": "0 Pa", "o2": "9 %", "co2": "10 %"},
        "run": {
            "points": points(yaw=5) if method == A103 else points(),
            "meter_volume": "1.2 m3",
            "highest_vacuum": "200 mmHg",
            "leak_before": dict(leak),
            "leak_after": dict(leak),
            "pitot_leak_before": True,
            "pitot_leak_after": True,
            "probe_temperature": ["122 C", "128 C"],
            "filter_temperature": ["122 C", "128 C"],
            "impinger_temperature": "12 C",
            "velocity_before": "15 m/s",
            "velocity_after": "15 m/s",
        },
        "water": {"condensed": "100 g", "desiccant": "10 g"},
        "calibration": {
            item: {"date": datetime.date(2026, 3, 1)}
            for item in ("meter", "thermometers", "gauges", "barometer", "nozzle")
        },
    }
    results = {A450: {"hcl": dict(HCL)}, A441: {"h2so4": dict(H2SO4)}}
    if method != A103:
        sheet["lab"] = results.get(method, {"particulate": {"mass": "40 mg"}})
    if method == GBT:
        sheet["series"] = {"samples": [{"concentration": "36 mg/m3"}] * 3}
    return sheet


def edited(sheet, changes):
    """A copy with each dotted key set, or removed where its value is None."""
    sheet = copy.deepcopy(sheet)
    for dotted, value in changes.items():
        *tables, key = dotted.split(".")
        table = sheet
        for name in tables:
            table = table.setdefault(name, {})
        if value is None:
            table.pop(key, None)
        else:
            table[key] = copy.deepcopy(value)
    return sheet


def toml(value, top=True):
    if isinstance(value, dict):
        pairs = [f"{json.dumps(key)} = {toml(item, False)}" for key, item in value.items()]
        return "\n".join(pairs) + "\n" if top else "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(toml(item, False) for item in value) + "]"
    if isinstance(value, datetime.date) or type(value) is float:
        return str(value)
    return json.dumps(value, ensure_ascii=False)


def invoke(command, sheet, *options):
    """Runs a command on a path, or on a sheet given as a dict. A traceback fails the test."""
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(sheet, dict):
            path = Path(folder, "sheet.toml")
            path.write_text(toml(sheet), encoding="utf-8")
            sheet = path
        return CliRunner().invoke(cli, [command, str(sheet), *options], catch_exceptions=False)


def document(command, sheet, *options):
    outcome = invoke(command, sheet, "--json", *options)
    assert outcome.exit_code == 0, outcome.stderr
    return json.loads(outcome.stdout)


def calc(method, changes=None):
    return document("calc", edited(valid(method), changes or {}))


def refusal(sheet, command="calc"):
    outcome = invoke(command, sheet, "--json")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    return outcome.stderr


def statuses(result, check_id, subject=None):
    return {
        check["status"]
        for check in result["checks"]
        if check["id"] == check_id and subject in (None, check["subject"])
    }


def flat(tree, prefix=""):
    """Nested dicts as one, with dotted keys."""
    leaves = {}
    for key, value in tree.items():
        leaves |= (
            flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        )
    return leaves
