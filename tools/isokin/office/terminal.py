"""Results and plans for a person at a terminal, and JSON for a program."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from isocalc.methods.base import Method
from isokin.office import wording
from isokin.office.quantities import format_number, format_quantity

_COLOURS = {
    **dict.fromkeys(("pass", "valid"), "green"),
    **dict.fromkeys(("fail", "invalid"), "bold red"),
    **dict.fromkeys(("warn", "missing", "incomplete"), "yellow"),
}
_NAMES = {
    "sample_volume_std_m3": "Sample volume, dry standard",
    "dry_molar_mass": "Molar mass, dry",
    "wet_molar_mass": "Molar mass, wet",
    "flow_actual_m3_h": "Flow, actual",
    "flow_wet_std_m3_h": "Flow, wet standard",
    "flow_dry_std_m3_h": "Flow, dry standard",
    "isokinetic_pct": "Isokinetic rate",
    "nozzle_ideal_mm": "Ideal nozzle",
    "nozzle_best_mm": "Best nozzle of the set",
    "k_factor": "K factor (dH/dp)",
    "dp_pa": "dp",
    "dh_pa": "dH",
    "standard_l_min": "Dry standard flow",
    "meter_l_min": "Flow at the meter",
    "rotameter_simple_l_min": "Rotameter, as air",
    "diameter_m": "Diameter, or its equivalent",
    "meter_y": "Meter Y",
    "post_test_y": "Y after the test",
    "pitot_cp": "Pitot Cp",
    "pitot_cp_b": "Pitot Cp, side B",
    "o2_pct": "O2",
    "co2_pct": "CO2",
    "co_pct": "CO",
    "orifice_dh_at_pa": "Orifice dH@",
}


def print_json(document: object) -> None:
    """ASCII only, so that it survives any console's encoding."""
    click.echo(json.dumps(document, indent=2, allow_nan=False))


def print_result(result: dict[str, Any], method: Method) -> None:
    console = _console()
    verdict, reference = result["verdict"], result["reference"]
    console.print(Text.assemble(f"{method.edition}: ", (verdict, _COLOURS[verdict])))
    state = format_quantity(reference["pressure_pa"], method.pressure_unit)
    console.print(f"Standard is {reference['temperature_k']:g} K and {state}.")
    _print_values(console, result["results"], method)
    _print_pollutants(console, result["pollutants"])
    _print_checks(console, result["checks"])
    _print_notes(console, result["notes"])


def print_plan(plan: dict[str, Any], method: Method) -> None:
    console = _console()
    console.print(f"{method.edition}: {plan['points']} points, site {plan['site']}")
    _print_values(console, plan, method)
    lengths = enumerate(zip(plan["from_wall_m"], plan["marks_m"], strict=True), 1)
    rows = [
        (str(number), f"{wall * 100:.1f}", f"{mark * 100:.1f}") for number, (wall, mark) in lengths
    ]
    _print_table(console, ("Point in each port", "From the wall (cm)", "Probe mark (cm)"), rows)
    if "ports_at_m" in plan:
        places = ", ".join(f"{place * 100:.1f}" for place in plan["ports_at_m"])
        console.print(f"Ports along the width: {places} cm")
    nozzles = [
        (f"{one['mm']:.2f}", ", ".join(one["objections"]).replace("_", " ") or "none")
        for one in plan.get("nozzles", ())
    ]
    _print_table(console, ("Nozzle (mm)", "Limits broken"), nozzles)
    if each := plan.get("settings"):
        keys = [key for key in each[0] if key not in ("k_factor", "standard_l_min")]
        headings = ["{} ({})".format(*_describe(key, 0, method)[::2]) for key in keys]
        rows = [[_describe(key, one[key], method)[1] for key in keys] for one in each]
        _print_table(console, headings, rows)
    _print_checks(console, plan["checks"])
    _print_notes(
        console, plan["notes"] + ([f"Job written to {plan['job']}"] if "job" in plan else [])
    )


def _console() -> Console:
    return Console(markup=False, emoji=False, highlight=False)


def _describe(key: str, value: float, method: Method) -> tuple[str, str, str]:
    """Name, number and unit of a value in the JSON. Pressures are in the method's own units."""
    stem, unit = wording.split_key(key)
    name = _NAMES.get(key) or stem.replace("_", " ").capitalize()
    if unit != "Pa":
        return name, format_number(value), unit
    unit = method.pressure_unit if value > 40000 else method.dp_unit
    return name, format_quantity(value, unit).split()[0], unit


def _print_values(console: Console, values: dict[str, Any], method: Method) -> None:
    numbers = {key: x for key, x in values.items() if isinstance(x, int | float)}
    rows = [_describe(key, x, method) for key, x in numbers.items() if key != "points"]
    _print_table(console, ("Result", "Value", "Unit"), rows, numbers=(1,))


def _print_pollutants(console: Console, pollutants: dict[str, Any]) -> None:
    columns = {"corrected_mg_m3": "Corrected mg/m3", "ppm": "ppm", "kg_h": "kg/h"}
    keys = [key for key in columns if any(key in entry for entry in pollutants.values())]
    rows = []
    for name, entry in pollutants.items():
        below = entry.get("below_detection", False)
        shown = entry.get("at_detection_limit", entry)
        cells = ["<" * below + format_number(shown[key]) if key in shown else "" for key in keys]
        remark = "under the blank" if entry.get("negative") else "not detected" if below else ""
        rows.append((name, entry["reported"], *cells, remark))
    headings = ("Pollutant", "mg/m3", *(columns[key] for key in keys), "")
    _print_table(console, headings, rows, numbers=range(1, len(keys) + 2))


def _print_checks(console: Console, checks: list[dict[str, Any]]) -> None:
    order = ("fail", "warn", "missing", "pass")
    blank = [check for check in checks if check["status"] == "missing" and check["value"] is None]
    rows = [
        (Text(check["status"], _COLOURS[check["status"]]), check["message"], check["clause"])
        for check in sorted(checks, key=lambda check: order.index(check["status"]))
        if check not in blank
    ]
    _print_table(console, ("Status", "Check", "Clause"), rows, numbers=())
    for required, heading in (
        (True, "needed for the verdict"),
        (False, "not needed for the verdict"),
    ):
        names = [check["name"].split(" (")[0] for check in blank if check["required"] == required]
        if names:
            console.print(
                Text.assemble("\n", ("missing", _COLOURS["missing"]), f", and {heading}:")
            )
            for name in dict.fromkeys(names):
                console.print(f"  {name}")


def _print_notes(console: Console, notes: list[str]) -> None:
    if notes:
        console.print()
    for note in notes:
        console.print(note, soft_wrap=True)


def _print_table(
    console: Console,
    headings: Sequence[str],
    rows: Sequence[Sequence[str | Text]],
    numbers: Iterable[int] | None = None,
) -> None:
    """`numbers` are the columns to align right; all of them, if left out."""
    if not rows:
        return
    right = set(range(len(headings)) if numbers is None else numbers)
    table = Table(box=None, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="right" if index in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console.print()
    console.print(table)
