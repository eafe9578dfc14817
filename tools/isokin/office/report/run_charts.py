"""The charts of one run: its readings over time, and the velocity across the duct."""

from collections.abc import Callable, Sequence

from isocalc.methods.base import Method
from isocalc.office import flow
from isocalc.run import Point
from isokin.office.language import Language
from isokin.office.logs.trace import Span
from isokin.office.quantities import parse_unit
from isokin.office.report.charts import Chart, Datum, line_chart
from isokin.office.report.entry import Entry
from isokin.office.report.log_view import listed_events
from isokin.office.report.terms import Terms
from isokin.office.report.wording import unit_sign

_ALARMING = ("alarm", "aborted", "gap")
_LEAST_MS = 2500  # a shorter span has too few of the meter's pulses to tell a rate


def over_time(entry: Entry, say: Language) -> list[Chart]:
    """Against minutes since the log began."""
    log = entry.log
    spans = log.trace.spans() if log and log.trace else []
    if not log or not spans:
        return []
    method = entry.evaluation.method if entry.evaluation else Method()
    marks = [
        (max(event["t_s"], 0) / 60, str(number), event["kind"] in _ALARMING)
        for number, event in enumerate(listed_events(log), 1)
    ]
    end_min = max([spans[-1].end_s / 60, *(at for at, _, _ in marks)])
    # The pitot's leak checks would dwarf the stack's own dp.
    at_points = any(span.working for span in spans)

    def chart(
        key: str,
        unit: str,
        lines: dict[str, Callable[[Span], float | None]],
        band: tuple[float | None, float | None] = (None, None),
        sampling: bool = False,
    ) -> Chart | None:
        scale = parse_unit(unit)
        low, high = (None if bound is None else scale.from_si(bound) for bound in band)
        data = {
            say(name): _data(spans, read, scale.from_si, sampling and at_points)
            for name, read in lines.items()
        }
        title = say("text.bracket", say(key), unit_sign(unit, say))
        return line_chart(title, data, end_min, band=(low, high), marks=marks)

    def channels(*names: str) -> dict[str, Callable[[Span], float | None]]:
        return {"chart." + name: lambda span, name=name: span.means.get(name) for name in names}

    rate = {"term.iso": lambda span: _isokinetic_frac(entry, span)}
    flows = {"chart.flow": lambda span: _flow_m3_s(entry, span)}
    pumped = any(span.means.get("pump") for span in spans)
    charts = [
        chart("term.iso", "%", rate, method.band("isokinetic"))
        or chart("chart.flow", "L/min", flows),
        chart("term.dp_i", method.dp_unit, channels("dp_pa"), sampling=True),
        pumped
        and chart("term.dh_i", method.dp_unit, channels("dh_pa", "target_dh_pa"), sampling=True),
        pumped and chart("term.vacuum_i", method.pressure_unit, channels("vacuum_pa")),
        chart(
            "chart.hot",
            "C",
            channels("probe_c", "filter_c", "stack_c"),
            method.band("probe_temperature"),
        ),
        chart(
            "chart.cool",
            "C",
            channels("impinger_c", "meter_in_c", "meter_out_c"),
            method.band("exit_temperature"),
        ),
    ]
    return [one for one in charts if one]


def profile(terms: Terms, say: Language) -> Chart | None:
    """A line for each port, against the distance from the wall where that is known."""
    if "v_i" not in terms or len(terms.by_key["v_i"].values) < 2:
        return None
    speeds = terms.by_key["v_i"].values
    lines: dict[str, list[Datum]] = {}
    placed = all(
        key in terms and None not in terms.by_key[key].values for key in ("port_i", "wall_i")
    )
    if placed:
        places = zip(terms.by_key["port_i"].values, terms.by_key["wall_i"].values, strict=True)
        for (port, wall), speed in zip(places, speeds, strict=True):
            lines.setdefault(f"{say('term.port_i')} {port:g}", []).append((wall or 0.0, speed))
    else:
        lines[say("term.v_i")] = list(enumerate(speeds, 1))
    across_cm = (terms.run.diameter_m or terms.run.depth_m or 0) * 100 * placed
    title = say("chart.profile" if placed else "chart.by_point")
    return line_chart(title, lines, across_cm, size=(400, 220), dots=True, from_zero=True)


def _data(
    spans: Sequence[Span],
    read: Callable[[Span], float | None],
    convert: Callable[[float], float],
    at_points: bool,
) -> list[Datum]:
    data: list[Datum] = []
    for span in spans:
        minutes = (span.start_s + span.end_s) / 120
        value = read(span) if span.working or not at_points else None
        if span.after_gap:
            data.append((minutes, None))
        if value is not None:
            data.append((minutes, convert(value)))
        elif not 0 < span.sampled_ms < _LEAST_MS:
            data.append((minutes, None))
    return data


def _flow_m3_s(entry: Entry, span: Span) -> float | None:
    pulse_m3 = entry.log and entry.log.ledger.values.get("pulse_volume_m3")
    if not pulse_m3 or span.sampled_ms < _LEAST_MS:
        return None
    return span.pulses * float(pulse_m3) / span.sampled_ms * 1000


def _isokinetic_frac(entry: Entry, span: Span) -> float | None:
    flow_m3_s, evaluation = _flow_m3_s(entry, span), entry.evaluation
    if flow_m3_s is None or "root_dp" not in span.means or entry.procedure != "isokinetic":
        return None
    point = Point(**{name: mean for name, mean in span.means.items() if hasattr(Point, name)})
    point.dp_pa, point.duration_s, point.volume_m3 = span.means["root_dp"] ** 2, 1.0, flow_m3_s
    try:
        rate = evaluation and flow.point_isokinetic_frac(
            evaluation.method, evaluation.run, evaluation.field, point
        )
    except (ArithmeticError, ValueError):  # a temperature below absolute zero
        return None
    return None if rate is None else min(rate, 2.0)  # a blocked pitot would flatten the chart
