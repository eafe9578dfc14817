"""A commented data sheet, with the keys that one method asks for."""

from isocalc import methods
from isocalc.checks import EQUIPMENT
from isocalc.methods.base import Method
from isocalc.office import rules
from isokin.office.language import Language
from isokin.office.quantities import format_quantity

_LAB = {
    "particulate": '"18.2 mg"',
    "h2so4": '{ normality = 0.01, titrant = "4.2 mL", blank = "0.05 mL", aliquot = "100 mL",'
    ' volume = "250 mL" }',
}
_HALIDE = '{ volume = "250 mL", ion = ["31.0 ug/mL", "31.4 ug/mL"], blank = "0.1 ug/mL" }'
_COMMENT_AT = 42

# A key, an example of its value, and the key of its label.
Line = tuple[str, str, str]


def blank_sheet(name: str, say: Language) -> str:
    """Every example is commented out, so that none can be taken for a reading."""
    method = methods.load(name)
    text = [f"# {method.edition}", *(f"# {say(f'new.intro_{n}')}" for n in (1, 2, 3))]
    text += ["", f'method = "{name}"']
    for table, lines in _tables(method).items():
        if table and lines:
            text += ["", f"[{table}]"]
        for key, example, label in lines:
            first, *more = f"{key} = {example}".split("\n")
            text.append(f"# {say(label)}" if more else f"# {first:<{_COMMENT_AT}} # {say(label)}")
            text += [f"# {line}" for line in ([first, *more] if more else ())]
    return "\n".join(text) + "\n"


def _setting(key: str, example: str) -> Line:
    return key, example, "setting." + key


def _tables(method: Method) -> dict[str, list[Line]]:
    def shown(value: float, unit: str) -> str:
        return f'"{format_quantity(value, unit, 3)}"'

    def sampled(*lines: Line) -> list[Line]:
        return list(lines) if method.samples else []

    def asked(*lines: tuple[str, str, str]) -> list[Line]:
        """Those whose check the method has."""
        return [
            (key, text, "check." + check) for key, text, check in lines if check in method.limits
        ]

    leak = f'{{ rate = "0.1 L/min", vacuum = {shown(50700, method.pressure_unit)} }}'
    own = rules.load(method.name)
    return {
        "": [
            _setting("name", '"Boiler 1, run 1"'),
            ("date", "2026-03-31", "lab.sampled"),
            *sampled(_setting("reference_o2", '"6 %"')),
        ],
        "duct": [
            ("diameter", '"1.2 m"', "new.diameter"),
            _setting("after_disturbance", '"10 m"'),
            _setting("before_disturbance", '"4 m"'),
            _setting("port_length", '"10 cm"'),
        ],
        "train": [
            _setting("pitot_cp", "0.84"),
            *sampled(
                _setting("nozzle", '"6.35 mm"'),
                ("meter", '"dry"', "new.meter"),
                _setting("meter_y", "0.987"),
                _setting("orifice_dh_at", shown(460, method.dp_unit)),
            ),
        ],
        "gas": [
            ("barometer", shown(101000, method.pressure_unit), "term.pbar"),
            ("static", shown(-120, method.dp_unit), "term.pg"),
            _setting("o2", '"9 %"'),
            _setting("co2", '"10 %"'),
            ("moisture", '"12 %"', "new.moisture"),
            *sampled(("meter_temperature", '"24 C"', "new.meter_temperature")),
        ],
        "sampling": sampled(
            _setting("time_per_point", '"5 min"'),
            ("nozzles", '["5 mm", "6.35 mm", "8 mm"]', "new.nozzles"),
        ),
        "run": [
            *sampled(
                ("duration", '"60 min"', "term.theta"), ("meter_volume", '"1.1 m3"', "term.vm")
            ),
            *asked(
                ("leak_before", leak, "leak_before"),
                ("leak_after", leak, "leak_after"),
                ("pitot_leak_before", "true", "pitot_leak_before"),
                ("pitot_leak_after", "true", "pitot_leak_after"),
                ("probe_temperature", '["122 C", "128 C"]', "probe_temperature"),
                ("filter_temperature", '["122 C", "128 C"]', "filter_temperature"),
                ("impinger_temperature", '"12 C"', "exit_temperature"),
            ),
            *[("highest_vacuum", shown(20000, method.pressure_unit), "new.vacuum")]
            * (method.samples and method.leak_at_run_vacuum),
            *[
                (f"velocity_{stage}", '"15 m/s"', "new.velocity_" + stage)
                for stage in ("before", "after")
                if "velocity_drift" in method.limits
            ],
            ("points", _points(method), "new.points"),
        ],
        "water": sampled(_setting("condensed", '"102 g"'), _setting("desiccant", '"9.5 g"')),
        "calibration": [
            (item, "2026-01-15", f"setting.{item}_calibrated")
            for item in EQUIPMENT
            if item + "_calibration" in method.limits
        ],
        "lab": sampled(
            ("sample", '"B1-001"', "lab.sample"),
            ("date", "2026-04-02", "lab.date"),
            *(
                (name, _LAB.get(name, _HALIDE), "word." + name)
                for name in own.analytes
                if name != "other"
            ),
        ),
    }


def _points(method: Method) -> str:
    def head(dp_pa: float) -> str:
        return format_quantity(dp_pa, method.dp_unit, 3).split()[0]

    columns = {f"dp ({method.dp_unit})": head(125), "stack (C)": "151"}
    if method.samples:
        columns |= {
            f"dh ({method.dp_unit})": head(400),
            "meter_in (C)": "24",
            "meter_out (C)": "22",
        }
        columns["time (min)"] = "5"
    else:
        columns |= {"yaw (deg)": "4", "time (s)": "10"}
    rows = [", ".join(columns), *[", ".join(columns.values())] * 12]
    return "\n".join(['"""', *rows, '"""'])
