"""Line charts as inline SVG. The page's style sheet gives them their type and their legend."""

import xml.etree.ElementTree as ET
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import leather
from markupsafe import Markup

WIDTH = 700
# Distinct to colour-blind readers; the dashes keep them so in grey print.
_STROKES = (
    ("#0072b2", ""),
    ("#d55e00", "5 2"),
    ("#009e73", "2 2"),
    ("#cc79a7", "7 2 2 2"),
    ("#333333", "1 2"),
)
_LABEL_GAP = 13

Datum = tuple[float, float | None]  # a line breaks at None


@dataclass(frozen=True)
class Chart:
    """`legend` has each line's name, colour and dashes."""

    title: str
    svg: Markup
    legend: list[tuple[str, str, str]]


class _Scale(leather.Linear):
    """Leather's ticks, without its decimals of 28 digits in every coordinate."""

    def __init__(self, low: float, high: float) -> None:
        super().__init__(low, high)
        self.low, self.high = float(self.ticks()[0]), float(self.ticks()[-1])

    def contains(self, v: object) -> bool:
        return True

    def project(self, value: Any, range_min: Any, range_max: Any) -> Any:  # noqa: ANN401
        share = (float(value) - self.low) / (self.high - self.low)
        return round(range_min + share * (range_max - range_min), 1)


class _Axis(leather.Axis):
    """Equal margins, so that the charts of a run line up in time."""

    def __init__(self) -> None:
        super().__init__(tick_formatter=lambda value, *_: f"{float(value):g}")

    def estimate_label_margin(self, scale: object, orient: str) -> int:
        return 44 if orient == "left" else 20


class _Line(leather.Line):
    def legend_to_svg(self, series: object, palette: object) -> list[Any]:
        return []


class _Dots(leather.Dots):
    def legend_to_svg(self, series: object, palette: object) -> list[Any]:
        return []


class _Backdrop(_Line):
    """The band that the method allows, and a numbered line at each event."""

    def __init__(
        self, band: tuple[float | None, float | None], marks: Sequence[tuple[float, str, bool]]
    ) -> None:
        super().__init__()
        self._band, self._marks = band, marks

    def to_svg(
        self,
        width: float,
        height: float,
        x_scale: _Scale,
        y_scale: _Scale,
        series: object,
        palette: object,
    ) -> ET.Element:
        group = ET.Element("g")
        low, high = self._band
        if low is not None or high is not None:
            top = 0 if high is None else y_scale.project(high, height, 0)
            bottom = height if low is None else y_scale.project(low, height, 0)
            _add(group, "rect", "band", x=0, y=top, width=width, height=round(bottom - top, 1))
        labelled = -_LABEL_GAP
        for at, label, alarming in self._marks:
            x, style = x_scale.project(at, 0, width), "event alarm" if alarming else "event"
            _add(group, "line", style, x1=x, x2=x, y1=0, y2=height)
            if x - labelled >= _LABEL_GAP:
                _add(group, "text", style, x=x, y=-3).text = label
                labelled = x
        return group


def _add(parent: ET.Element, tag: str, style: str, **places: float) -> ET.Element:
    return ET.SubElement(parent, tag, {"class": style} | {k: str(x) for k, x in places.items()})


def line_chart(
    title: str,
    lines: Mapping[str, Sequence[Datum]],
    x_high: float,
    *,
    band: tuple[float | None, float | None] = (None, None),
    marks: Sequence[tuple[float, str, bool]] = (),
    size: tuple[int, int] = (WIDTH, 125),
    dots: bool = False,
    from_zero: bool = False,
) -> Chart | None:
    """None if no line has a value. `marks` are (x, label, whether it is an alarm)."""
    lines = {name: data for name, data in lines.items() if any(y is not None for _, y in data)}
    ys = [y for data in lines.values() for _, y in data if y is not None]
    if not ys:
        return None
    ys += [bound for bound in band if bound is not None] + [0.0] * from_zero
    room = max(0.05 * (max(ys) - min(ys)), 0.01 * max(map(abs, ys)), 0.01)
    chart = leather.Chart()
    x_high = max([x_high, 0.1, *(x for data in lines.values() for x, _ in data)])
    x_low = min(0, *(x for data in lines.values() for x, _ in data))
    chart.set_x_scale(_Scale(x_low, x_high))
    # A sensor's noise about zero is no reason for a negative half of the axis.
    y_low = 0 if -0.1 * room <= min(ys) <= room else min(ys) - room
    chart.set_y_scale(_Scale(y_low, max(ys) + room))
    chart.set_x_axis(_Axis())
    chart.set_y_axis(_Axis())
    chart.add_series(leather.Series([(0, ys[0])]), _Backdrop(band, marks))
    legend = []
    for index, (name, data) in enumerate(lines.items()):
        colour, dashes = _STROKES[index % len(_STROKES)]
        chart.add_series(leather.Series(data), _Line(colour, 1.3, dashes))
        if dots:
            chart.add_series(leather.Series(data), _Dots(colour, 2.5))
        legend.append((name, colour, dashes))
    return Chart(title, _cropped(chart, title, *size), legend)


def _cropped(chart: leather.Chart, title: str, width: int, height: int) -> Markup:
    """Leather pads each side by a share of the width, which the view leaves out."""
    padded = width / (1 - 2 * leather.theme.margin)
    margin = padded * leather.theme.margin
    view = f"{margin:.0f} {margin + 4:.0f} {width + 14} {height + 14}"
    root = ET.Element(
        "svg", {"viewBox": view, "class": "chart", "role": "img", "aria-label": title}
    )
    group = chart.to_svg_group(round(padded), round(height + 2 * margin + 18))
    root.extend(group[1:])  # less its background
    return Markup(ET.tostring(root, encoding="unicode"))
