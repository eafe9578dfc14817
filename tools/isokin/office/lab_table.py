"""Laboratory results in a CSV or XLSX table. See docs/office.md.

A row is a sample, with headings such as "HCl ion (ug/mL)"; or one analyte of a sample, named in
a column of its own. Either becomes a table like a data sheet's [lab], and is read as one.
"""

import functools
import re
from pathlib import Path
from typing import Any

from isocalc import settings
from isocalc.office.halides import SPECIES
from isocalc.office.samples import Lab
from isokin.errors import InputError
from isokin.office import headings, quantities, tables
from isokin.office.lab import LAB, read_lab_table
from isokin.office.language import catalogue
from isokin.office.schema import Field, Many, Quantity, Table, suggestion
from isokin.office.text import decode, plain

# Beside these, a name is known in every language of lang/lab.txt.
_OTHER_NAMES = {
    "sample": "sampleid sampleno samplenumber id 樣品 样品 樣品號 样品号 樣本編號 編號 编号",
    "date": "analysed analyzed analysisdate dateanalysed 日期 檢驗日期 检测日期",
    "analyte": "pollutant parameter 項目 项目 分析項目 分析项目 檢測項目 检测项目 污染物",
    "result": "value 結果 结果 檢測值 检测值 测定值 測定值",
    "unit": "units 單位 单位",
    "simulated": "模擬 模拟",
    "note": "notes remark remarks comment analyst no # 序號 序号 分析員 分析人 分析人员",
    "particulate": "pm dust 粉塵 粉尘 煙塵 烟尘",
    "h2so4": "硫酸",
    "mass": "weight net 重量 質量 质量 淨重 净重 增重",
    "volume": "體積 体积",
    "ion": "conc concentration 濃度 浓度",
    "blank": "空白值",
    "detection_limit": "mdl lod 方法偵測極限",
}
_LABELS = ("note", "job", "sampled")
_OF_THE_ROW = ("sample", "date", "simulated", "analyte", "unit", *_LABELS)
_MOLAR_MASSES = {name: row[1] for name, row in SPECIES.items()} | {"h2so4": 98.08}
_YES = {"true", "yes", "y", "1", "是"}

ANALYTES: dict[str, dict[str, Field]] = {
    table.key: {field.key: field for field in table.fields}
    for table in LAB.fields
    if isinstance(table, Table) and table.key != "batch"
}
_OTHER = next(field.item for field in LAB.fields if isinstance(field, Many))
_OTHER_FIELDS = {field.key: field for field in getattr(_OTHER, "fields", ())}


def _squeeze(name: str) -> str:
    return headings.squeeze(plain(name))


@functools.cache
def _names() -> dict[str, str]:
    """The key that each spelling stands for."""
    keys = [*ANALYTES, *_OF_THE_ROW, "result", "molar_mass", *settings.BY_NAME["pollutant"].options]
    keys += [key for fields in ANALYTES.values() for key in fields]
    return {
        _squeeze(name): key
        for key in keys
        for name in (
            *catalogue().get("lab." + key, ()),
            *catalogue().get("word." + key, ()),
            *_OTHER_NAMES.get(key, "").split(),
            key,
        )
    }


def _meaning(cell: str) -> tuple[str | None, str, str] | None:
    """The analyte, key and unit of a heading."""
    name, unit = headings.split(cell)
    names = _names()
    for word in (name, name.rstrip("1234")):  # "ion 2" is a second injection
        key = names.get(word)
        if key:
            return (key, "result", unit) if key in ANALYTES else (None, key, unit)
        for cut in range(2, min(len(word), 20)):
            analyte, key = names.get(word[:cut]), names.get(word[cut:])
            if analyte in ANALYTES and key and key not in (*ANALYTES, *_OF_THE_ROW):
                return analyte, key, unit
    return None


def _header_score(cells: list[str]) -> int:
    found = [meaning for cell in cells[: tables.MAX_COLUMNS] if (meaning := _meaning(cell))]
    keys = {key for _, key, _ in found}
    names_analyte = "analyte" in keys or any(analyte for analyte, _, _ in found)
    return len(found) if "sample" in keys and names_analyte else 0


def read_rows(path: Path) -> list[tables.Row]:
    """The table in `path`, header first; empty if it is not a laboratory's."""
    return tables.read_rows(path, _header_score, _names())


def starts_like_one(head: bytes) -> bool:
    """Whether a file that cannot be read as a whole has a laboratory's header."""
    whole_lines = head if b"\0" in head else head[: head.rfind(b"\n") + 1]
    try:
        return bool(tables.split_rows(decode(whole_lines, "", _names()), _header_score, ""))
    except InputError:
        return False


def read_lab_rows(path: Path) -> list[Lab]:
    """One result for each sample that has any. Raises InputError naming line, column and cause."""
    rows = read_rows(path)
    if not rows:
        raise InputError(path, None, 'has no header row, such as "sample, particulate (mg)"')
    header, body = rows[0][1], rows[1:]
    units = [""] * len(header)
    if body and all(_is_unit(cell) for cell in body[0][1]):
        units = headings.units_below(header, body.pop(0))
    columns = [
        _column(cell, unit, path, rows[0][0]) for cell, unit in zip(header, units, strict=False)
    ]
    decimal = tables.decimal_mark(body)
    samples: dict[str, dict[str, Any]] = {}
    for line, cells in body:
        if cells != header and not headings.is_summary(cells):
            _Row(path, line, decimal).add(samples, header, columns, cells)
    return [
        read_lab_table(_finished(raw), path, f"sample {name}")
        for name, raw in samples.items()
        if raw["analytes"]
    ]


def _is_unit(cell: str) -> bool:
    try:
        quantities.parse_unit(cell.strip("()[]-"))
    except ValueError:
        return False
    return True


def _column(cell: str, unit: str, path: Path, line: int) -> tuple[str | None, str, str] | None:
    meaning = _meaning(cell)
    if cell and not meaning:
        known = [f"{name} {key}" for name, keys in ANALYTES.items() for key in keys]
        advice = suggestion(headings.split(cell)[0], [*_OF_THE_ROW, *ANALYTES, *known])
        advice = (
            advice if "did you mean" in advice else "; `isokin new --card` lists the known ones"
        )
        raise InputError(
            path, f"line {line}", f"{quantities.shown(cell)} is not a known column{advice}"
        )
    return meaning and (meaning[0], meaning[1], meaning[2] or unit)


class _Row:
    def __init__(self, path: Path, line: int, decimal: str | None) -> None:
        self._path, self._line, self._decimal = path, line, decimal

    def add(
        self,
        samples: dict[str, dict[str, Any]],
        header: list[str],
        columns: list[tuple[str | None, str, str] | None],
        cells: list[str],
    ) -> None:
        if len(cells) > len(columns) or any(
            c and not m for c, m in zip(cells, columns, strict=False)
        ):
            raise self._error(
                None, "has a value under no heading; with decimal commas, separate by ;"
            )
        given = [
            (heading, meaning, cell)
            for heading, meaning, cell in zip(header, columns, cells, strict=False)
            if meaning and cell.lower() not in headings.EMPTY
        ]
        own = {key: cell for _, (_, key, _), cell in given if key in _OF_THE_ROW}
        values = [one for one in given if one[1][1] not in _OF_THE_ROW]
        if not values:
            return
        if "sample" not in own:
            raise self._error(None, "has results but no sample id")
        raw = samples.setdefault(own["sample"], {"sample": own["sample"], "analytes": {}})
        raw["simulated"] = raw.get("simulated") or own.get("simulated", "").lower() in _YES
        try:
            if "date" in own:  # the latest, which is the hardest on the holding time
                date = quantities.parse_date(own["date"])
                raw["date"] = max(date, raw.get("date", date))
        except ValueError as error:
            raise self._error("date", str(error)) from error
        for heading, (analyte, key, unit), cell in values:
            name = analyte or _names().get(_squeeze(own.get("analyte", "")), own.get("analyte"))
            if not name:
                raise self._error(heading, 'names no analyte; write it like "HCl volume (mL)"')
            try:
                text = self._quantity(cell, unit or own.get("unit", ""))
                self._put(raw["analytes"], name, key, text, unit or own.get("unit", ""))
            except ValueError as error:
                raise self._error(heading, str(error)) from error

    def _quantity(self, cell: str, unit: str) -> str:
        """The cell as a data sheet would have it."""
        sign = "<" if cell.startswith(("<", "≤")) else ""
        rest = cell.lstrip("<≤= ")
        if not re.match(r"[-+.,]?\d", rest):
            return cell
        number, own_unit = quantities.split_quantity(rest, self._decimal)
        return f"{sign}{number!r} {own_unit or unit}".strip()

    def _put(self, analytes: dict[str, Any], name: str, key: str, text: str, unit: str) -> None:
        fields = ANALYTES.get(name, _OTHER_FIELDS)
        if key == "result":
            number = text.lstrip("<")
            key = _key_for(
                name, quantities.split_quantity(number)[1] if number[:1] in "-0123456789" else unit
            )
        if name not in ANALYTES and key == "ion":
            key = "concentration"
        field = fields.get(key) or (_OTHER_FIELDS[key] if key == "mass" else None)
        item = field.item if isinstance(field, Many) else field
        if not isinstance(item, Quantity):
            raise ValueError(f"is not a value that a table can give for {name}")
        item.parse(text)
        table = analytes.setdefault(name, {})
        if isinstance(field, Many):
            table.setdefault(key, []).append(text)
        elif table.setdefault(key, text) != text:
            raise ValueError(f"differs from the {table[key]} given before for this sample")

    def _error(self, heading: str | None, cause: str) -> InputError:
        return InputError(
            self._path, f"line {self._line}" + (f", {heading}" if heading else ""), cause
        )


def _key_for(analyte: str, unit: str) -> str:
    """What a bare result is, by its unit. In a table, mg/m3 is of gas and ug/mL of a solution."""
    if not unit:
        raise ValueError("needs a unit, such as mg")
    dimension = quantities.parse_unit(unit).dimension
    of_gas = "3" in plain(unit)
    if dimension == "kg":
        return "mass"
    if dimension == "kg_m3" and analyte in SPECIES and not of_gas:
        return "ion"
    if analyte not in ANALYTES and (dimension == "frac" or (dimension == "kg_m3" and of_gas)):
        return "share" if dimension == "frac" else "concentration"
    raise ValueError(f"must be the mass in the sample, such as mg, not {quantities.shown(unit)}")


def _finished(raw: dict[str, Any]) -> dict[str, Any]:
    """An analyte that the methods do not name, or that comes as a bare mass, is an `other`."""
    others = []
    for name, table in raw.pop("analytes").items():
        if name in ANALYTES and not (name in _MOLAR_MASSES and "mass" in table):
            raw[name] = table
        else:
            known = {"molar_mass": _MOLAR_MASSES[name]} if name in _MOLAR_MASSES else {}
            others.append({"name": name} | known | table)
    return raw | ({"other": others} if others else {})
