"""The table of readings at the traverse points."""

import re
from pathlib import Path

from isocalc.run import Point
from isokin.errors import InputError
from isokin.office import headings, quantities, tables
from isokin.office.schema import Choice, Field, Quantity, suggestion

# Each column, with its other names.
_COLUMNS: tuple[tuple[Field, str], ...] = (
    (Quantity("dp_pa", "Pa", 0, 20000), "δp deltap velocityhead 動壓 动压 速度壓差 速度頭"),
    (Quantity("dh_pa", "Pa", 0, 20000), "δh deltah orifice 小孔壓差 孔口压差 孔板压差 孔口壓差"),
    (
        Quantity("stack_c", "C", -60, 1600),
        "ts 排氣溫度 排气温度 煙溫 烟温 煙道溫度 烟道温度 煙氣溫度 烟气温度 管道溫度",
    ),
    (
        Quantity("meter_in_c", "C", -40, 90),
        "meterinlet 流量計入口溫度 流量计入口温度 流量計進口溫度 流量计进口温度 入口溫度 入口温度",
    ),
    (
        Quantity("meter_out_c", "C", -40, 90),
        "meteroutlet 流量計出口溫度 流量计出口温度 出口溫度 出口温度",
    ),
    (Quantity("meter_c", "C", -40, 90), "tm 流量計溫度 流量计温度 計前溫度 计前温度 计温"),
    (
        Quantity("meter_pressure_pa", "kPa", -80, 30),
        "流量計壓力 流量计压力 流量計表壓 計前壓力 计前压力 计压",
    ),
    (Quantity("static_pa", "kPa", -40, 40), "靜壓 静压"),
    (Quantity("yaw_deg", "deg", -90, 90), "偏離角 偏离角 偏離角度 偏角"),
    (Quantity("pitch_deg", "deg", -90, 90), "俯仰角"),
    (Choice("face", ("A", "B")), "side"),
    (Quantity("duration_s", "min", 0.001, 1440), "time 時間 时间 採樣時間 采样时间"),
    (Quantity("volume_m3", "L", 0, 1e5), "體積 体积 採氣體積 采气体积 採樣體積 采样体积"),
    (Quantity("rotameter_m3_s", "L/min", 0, 500), "转子流量计读数 浮子流量計讀值"),
    (Quantity("vacuum_pa", "kPa", 0, 105), "真空度 系統真空度 系统真空度"),
    (Quantity("probe_c", "C", -60, 600), "採樣管溫度 采样管温度"),
    (Quantity("filter_c", "C", -60, 600), "濾紙溫度 滤纸温度 滤筒温度"),
    (Quantity("line_c", "C", -60, 600), "傳輸管溫度 传输管温度"),
    (Quantity("impinger_c", "C", -40, 100), "exit 衝擊瓶出口溫度 冲击瓶出口温度 衝擊瓶溫度"),
)
_LABEL = Field("point")
_LABELS = (
    "point port no # id note notes remark remarks comment clock"
    " 測點 测点 測定點 採樣點 采样点 點位 点位 序號 序号 測孔 测孔 備註 备注"
)

KEYS = tuple(field.key for field, _ in _COLUMNS)

_BY_NAME = {
    headings.squeeze(name): field
    for field, names in (*_COLUMNS, (_LABEL, _LABELS))
    for name in (field.key, *names.split())
}


def read_points(raw: object, sheet: Path, where: str) -> list[Point]:
    """The points in `raw`: a table typed into `sheet`, or the name of a file beside it."""
    if not isinstance(raw, str) or not raw.strip():
        raise InputError(sheet, where, "must be a table in triple quotes, or the name of a file")
    if "\n" in raw.strip() or ("\n" in raw and _header_score(raw.split(","))):
        source: object = f"{sheet}: {where}"
        return _points(tables.split_rows(raw, _header_score, source), source)
    path = sheet.parent / raw.strip().replace("\\", "/")
    try:
        return _points(tables.read_rows(path, _header_score, _BY_NAME), path)
    except InputError as error:
        raise InputError(sheet, where, str(error)) from error


def _heading(cell: str) -> tuple[str, str]:
    name, unit = headings.split(cell)
    return name if name in _BY_NAME else re.sub("temp(erature)?$", "", name), unit


def _header_score(cells: list[str]) -> int:
    return sum(_heading(cell)[0] in _BY_NAME for cell in cells[: tables.MAX_COLUMNS])


def _points(rows: list[tables.Row], source: object) -> list[Point]:
    if not rows:
        raise InputError(source, None, 'has no header row, such as "dp (mmH2O), stack (C)"')
    (line, header), body = rows[0], rows[1:]
    units = [""] * len(header)
    if body and not any(re.match(r"[-+.]?\d", cell) for cell in body[0][1]):
        units, body = headings.units_below(header, body[0]), body[1:]
    columns = [_column(cell, unit, source, line) for cell, unit in zip(header, units, strict=False)]
    keys = [field.key for field, _ in columns if field and field is not _LABEL]
    for key in keys:
        if keys.count(key) > 1:
            raise InputError(source, f"line {line}", f"has the column {key} twice")
    decimal = tables.decimal_mark(body)
    body = [
        (number, cells)
        for number, cells in body
        if cells != header and not headings.is_summary(cells)
    ]
    if not body or not keys:
        raise InputError(source, None, "has a header but no readings")
    points = [_point(row, columns, decimal, source) for row in body]
    for field, _ in columns:
        # A gap would silently take a result away, or hide a reading from its check.
        if isinstance(field, Quantity):
            gaps = [
                row[0]
                for row, p in zip(body, points, strict=True)
                if getattr(p, field.name) is None
            ]
            if 0 < len(gaps) < len(points):
                raise InputError(source, f"line {gaps[0]}, {field.key}", "is empty")
    return points


def _column(cell: str, unit_below: str, source: object, line: int) -> tuple[Field | None, str]:
    name, unit = _heading(cell)
    field = _BY_NAME.get(name)
    if field is None and cell:
        cause = f"{quantities.shown(cell)} is not a known column{suggestion(name, KEYS)}"
        raise InputError(source, f"line {line}", cause)
    unit = unit or unit_below
    if unit and isinstance(field, Quantity):
        try:
            quantities.matching_unit(unit, field.unit)
        except ValueError as error:
            raise InputError(source, f"line {line}, {field.key}", str(error)) from error
    return field, unit


def _point(
    row: tables.Row, columns: list[tuple[Field | None, str]], decimal: str | None, source: object
) -> Point:
    line, cells = row
    if len(cells) > len(columns):
        cause = f"has {len(cells)} values under {len(columns)} headings"
        raise InputError(source, f"line {line}", cause + "; with decimal commas, separate by ;")
    values = {}
    for number, (cell, (field, unit)) in enumerate(zip(cells, columns, strict=False), 1):
        if field is _LABEL or cell.lower() in headings.EMPTY:
            continue
        if field is None:
            raise InputError(
                source, f"line {line}", f"has a value in column {number}, which has no heading"
            )
        try:
            values[field.name] = _value(cell, field, unit, decimal)
        except ValueError as error:
            raise InputError(source, f"line {line}, {field.key}", str(error)) from error
    if not values:
        raise InputError(source, f"line {line}", "has no readings")
    return Point(**values)


def _value(cell: str, field: Field, unit: str, decimal: str | None) -> object:
    if not isinstance(field, Quantity):
        return field.parse(cell)
    number, own_unit = quantities.split_quantity(cell, decimal)
    return field.bounded(quantities.matching_unit(own_unit or unit, field.unit).to_si(number))
