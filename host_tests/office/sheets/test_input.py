"""Quantities and sheets as people type them, and what is refused."""

import datetime
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isocalc import methods
from isokin.office import schema, sheet
from isokin.office.quantities import parse_date, parse_quantity
from isokin.office.text import decode
from support.sheets import (
    A101,
    A450,
    GBT,
    calc,
    document,
    edited,
    flat,
    invoke,
    points,
    refusal,
    toml,
    valid,
)


@pytest.mark.parametrize(
    ("text", "like", "si"),
    [
        ("6.35mm", "m", 0.00635),
        ("1/4 in", "m", 0.00635),
        ('0.25"', "m", 0.00635),
        ("１．２ ｍ", "m", 1.2),
        ("1,2 m", "m", 1.2),
        ("0,125 m", "m", 0.125),
        ("120 公分", "m", 1.2),
        ("10 mm H₂O", "Pa", 98.0665),
        ("−1 in. H2O", "Pa", -249.0889),
        ("29.92 inHg", "Pa", 101320.8),
        ("1013 HPA", "Pa", 101300),
        ("101,325.5 Pa", "Pa", 101325.5),
        ("101 325 Pa", "Pa", 101325),
        ("1.013,25 hPa", "Pa", 101325),
        ("25 ℃", "C", 25),
        ("77 °F", "C", 25),
        ("298.15 K", "C", 25),
        ("1.2 m³", "L", 1.2),
        ("1 ft3", "L", 0.0283168),
        ("31 µg/mL", "mg/L", 0.031),
        ("31 mg/l", "ug/mL", 0.031),
        ("0.02 cfm", "L/min", 9.43895e-6),
        ("5.7e-4 m3/min", "L/min", 9.5e-6),
        ("1.5 h", "s", 5400),
        ("40 ppm", "%", 4e-5),
        ("0.84", "", 0.84),
    ],
)
def test_quantity(text, like, si):
    assert parse_quantity(text, like) == pytest.approx(si, rel=1e-5)


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (1.2, "needs a unit"),
        ("1.2 kg", "needs a unit like L"),
        ("1.2 barrels", "unknown unit"),
        ("1,200 L", "ambiguous"),
        ("1.2.3 L", "not a number"),
        ("1 2 L", "not a number"),
        ("nan L", "does not start with a number"),
        ("1e999 L", "too large"),
        ("1-2 L", "unknown unit"),
        (True, "must be a number"),
        (["1 L"], "must be a number"),
    ],
)
def test_bad_quantity(raw, cause):
    with pytest.raises(ValueError, match=cause):
        parse_quantity(raw, "L")


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-04",
        "2026/3/4",
        "115/03/04",
        "民國115年3月4日",
        "115.3.4",
        "4-Mar-2026",
        "March 4, 2026",
        "2026-03-04 00:00:00",
    ],
)
def test_date(text):
    assert parse_date(text) == datetime.date(2026, 3, 4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"method": None}, "method: is missing"),
        ({"method": "epa-6"}, "method: must be one of niea-a101"),
        ({"train.nozle": "6 mm"}, "train.nozle: is not a known key; did you mean nozzle?"),
        ({"nozzle": "6 mm"}, "belongs under [train]"),
        ({"duct.barometer": "1 atm"}, "duct.barometer: is not a known key"),
        ({"duct": "1.2 m"}, "duct: must be a table"),
        ({"duct.diameter": "-1 m"}, "duct.diameter: must be from 0.02 m to 30 m, not -1 m"),
        ({"duct.width": "1 m"}, "duct: takes either diameter or width"),
        ({"duct.diameter": None, "duct.width": "1 m"}, "needs depth"),
        ({"duct.points": 7}, "duct.points: a round duct"),
        ({"duct.points": 12.5}, "whole number"),
        ({"duct.section": "half"}, "duct.section: the method does not"),
        ({"train.pitot_cp": float("nan")}, "train.pitot_cp"),
        ({"train.pitot_cp": float("inf")}, "train.pitot_cp"),
        ({"train.pitot_cp": 84}, "train.pitot_cp: must be from 0.3 to 1.2"),
        ({"gas.o2": "95 %"}, "gas: o2, co2 and co add up"),
        ({"gas.o2": 9}, "gas.o2: needs a unit, such as %"),
        ({"gas.moisture": "100 %"}, "gas.moisture"),
        ({"gas.barometer": "760 mmH2O"}, "gas.barometer"),
        ({"gas.saturated": True}, "gas.saturated: cannot be"),
        ({"reference_o2": "21 %"}, "reference_o2"),
        ({"reference_o2": "6 %", "reference_excess_air": 1.4}, "takes either reference_o2 or"),
        ({"syringe": {"volume": "0.1 L", "temperature": "20 C"}}, "either run.meter_volume or"),
        ({"sampling.catch": "5 mg"}, "sampling: needs concentration beside catch"),
        ({"kind": "gas"}, "kind: niea-a450 has no run"),
        ({"run.duration": "0 min"}, "run.duration"),
        ({"run.duration": "5 min"}, "run.duration: differs from the sum"),
        ({"run.meter_volume": "1.2 L", "run.leak_after": None}, "water: is far too much"),
        ({"run.leak_after": "300 L/min"}, "run.leak_after"),
        ({"run.leak_after": {"vacuum": "50 kPa"}}, "run.leak_after: needs rate"),
        ({"run.leak_changes": {"at": "2 h", "rate": "0 L/min"}}, "after the end"),
        ({"run.points": "absent.csv"}, "absent.csv: cannot be read"),
        ({"run.points": 12}, "run.points: must be a table"),
        ({"run.points": points(dp=[4, -1])}, "run.points: line 3, dp: must be from 0"),
        ({"run.points": points(stack=-300)}, "line 2, stack"),
        ({"run.points": points(dh=[40, ""])}, "line 3, dh: is empty"),
        ({"run.points": "dp (Pa), stak (C)\n1, 2"}, "did you mean stack?"),
        ({"run.points": "dp, stack (C)\n1, 2"}, "dp: needs a unit"),
        ({"run.points": "dp (Pa), dp (Pa)\n1, 2"}, "the column dp twice"),
        ({"run.points": "dp (Pa), stack (C)\n12,5, 150"}, "3 values under 2 headings"),
        ({"run.points": "dp (Pa), stack (C)\n"}, "no readings"),
        ({"water.condensed": "3 m"}, "water.condensed"),
        ({"lab.hcl.ion": ["1 ug/mL", "much"]}, "lab.hcl.ion[2]"),
        ({"lab.date": "2026-06-14"}, "lab.date: is before"),
        ({"date": "03/04/2026"}, "date: '03/04/2026' has two readings"),
        ({"date": "2026-02-30"}, "not a day"),
        ({"observed.rail_height": "1 m"}, "observed.rail_height: is not a known key"),
        (
            {"bulbs": {"dry": "150 C", "wet": "5 C", "pressure": "0 Pa"}},
            "bulbs: gives a moisture of -",
        ),
    ],
)
def test_refused_by_name(changes, message):
    text = refusal(edited(valid(A450), changes))
    assert "sheet.toml" in text and message in text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "method: is missing"),
        (b'method = "epa-5"\n[train]\nnozzle = 6 mm', "line 3"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "is not text"),
        (b"#" * (2**20 + 1), "larger than the limit of 1 MiB"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"a = " + b"9" * 5000, "not valid TOML"),
    ],
    ids=["empty", "unquoted", "picture", "huge", "deep", "long number"],
)
def test_a_file_that_is_no_sheet(tmp_path, content, message):
    (tmp_path / "x.toml").write_bytes(content)
    assert message in refusal(tmp_path / "x.toml")


def test_a_folder_or_no_file(tmp_path):
    assert "is not a file" in refusal(tmp_path)
    assert "cannot be read" in refusal(tmp_path / "absent.toml")


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp950", "gbk"]
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_sheet_in_any_encoding(tmp_path, encoding, line_end):
    text = toml(edited(valid(A450), {"run.impinger_temperature": "１２ ℃", "name": "排放管道"}))
    (tmp_path / "x.toml").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert document("calc", tmp_path / "x.toml") == calc(A450)
    assert sheet.read_sheet(tmp_path / "x.toml").run.name == "排放管道"


@pytest.mark.parametrize("text", ["15/06/2026", "6/15/2026", "15.06.2026"])
def test_a_day_over_12_settles_the_order(text):
    assert parse_date(text) == datetime.date(2026, 6, 15)


def test_marks_of_a_word_processor(tmp_path):
    text = "method\u00a0＝ “epa-5”\nname = “Boiler 👩\u200d🔬”\n［duct］\ndiameter = “1 m”"
    (tmp_path / "x.toml").write_text(text, encoding="utf-8")
    run = sheet.read_sheet(tmp_path / "x.toml").run
    assert (run.method, run.name, run.diameter_m) == ("epa-5", "Boiler 👩\u200d🔬", 1)


def test_windows_1252():
    text = 'ion = "3 µg/mL" # at 25 °C'
    assert decode(text.encode("cp1252"), "x") == text


def extremes(field):
    """Values for `field` at and within its bounds, for any shape of field."""
    if isinstance(field, schema.Many):
        return st.lists(extremes(field.item), min_size=1, max_size=3)
    if isinstance(field, schema.Table):
        needed = {one.key: extremes(one) for one in field.fields if one.required}
        others = {one.key: extremes(one) for one in field.fields if not one.required}
        return st.fixed_dictionaries(needed, optional=others)
    if isinstance(field, schema.Quantity):
        unit = schema.quantities.parse_unit(field.unit)
        low, high = unit.from_si(field.low), unit.from_si(field.high)
        values = st.sampled_from([low, high, low + 1e-25]) | st.floats(low, high)
        return values.map(lambda x: f"{round(x) if field.whole else x} {field.unit}")
    if isinstance(field, schema.Choice):
        return st.sampled_from(field.options)
    if isinstance(field, schema.Flag):
        return st.booleans()
    if isinstance(field, schema.Day):
        return st.dates(datetime.date(2020, 1, 1), datetime.date(2030, 1, 1))
    if field.key == "points":
        choices = {
            "dp": [0, 1e-20, 16, 2000],
            "dh": [0, 2000],
            "stack": [-60, 20, 1600],
            "meter": [-40, 90],
            "yaw": [None, 90],
            "meter_pressure": [None, -60],
            "rotameter": [None, 0, 20],
            "volume": [None, 0, 100],
        }
        columns = st.fixed_dictionaries({k: st.sampled_from(v) for k, v in choices.items()})
        return st.builds(
            lambda count, changes: points(count, **changes), st.integers(1, 3), columns
        )
    return st.sampled_from(["0 g", "100 mL", "ND"])


def keys(fields, prefix=""):
    for field in fields:
        yield prefix + field.key, field
        if isinstance(field, schema.Table) and not any(one.required for one in field.fields):
            yield from keys(field.fields, f"{prefix}{field.key}.")


JUNK = st.sampled_from([None, True, 0, -1.5, "", "1", "\n", [], {}, [[]], {"x": 1}, "9e99 m", "\0"])
EDIT = st.one_of(
    st.tuples(st.just(key), extremes(field) | extremes(field) | JUNK)
    for key, field in keys(sheet.FIELDS)
)


@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(st.sampled_from([*methods.NAMES, A101, GBT]), st.lists(EDIT, min_size=1, max_size=3))
def test_any_sheet_gives_a_result_or_a_refusal(method, edits):
    typed = edited(valid(method), {"train.orifice_dh_at": "47 mmH2O"})
    typed = edited(typed, dict(sorted(edits, key=lambda edit: -edit[0].count("."))))
    for command in ("calc", "plan"):
        outcome = invoke(command, typed, "--json")
        assert outcome.exit_code in (0, 2)
        if outcome.exit_code == 0:
            assert flat(json.loads(outcome.stdout))
            assert invoke(command, typed).exit_code == 0
