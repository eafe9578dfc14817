"""The readings at each point: A101 table 4 and A450 6(1)5(3)."""

from itertools import groupby
from statistics import fmean

from isocalc import traverse
from isocalc.run import Run
from isocalc.traverse import Layout
from isokin.office.logs.trace import Span
from isokin.office.report.terms import Terms

AT_ONE_PLACE = ("gas", "tubes")  # a log of these has a row for each minute
_TEMPERATURES = ("stack", "probe", "filter", "line", "impinger", "meter_in", "meter_out")


def layout_of(terms: Terms) -> Layout | None:
    """The method's own points for the duct; for a sheet, as many as it lists, if they fit."""
    run = terms.run
    if run.kind in AT_ONE_PLACE:
        return None
    counts = [run.points] if terms.entry.log or run.points else [len(run.readings), None]
    if counts[0] == 1 and not (terms.entry.log or run.points or run.column("duration_s")):
        # One untimed row is a report's means, unless one point is all that the duct needs.
        single = traverse.area_m2(run) and traverse.point_counts(terms.method, run)[1] == 1
        counts = counts if single else []
    for count in counts:
        try:
            return traverse.layout(terms.method, Run(**vars(run) | {"points": count}))
        except ValueError:
            continue
    return None


def add_readings(terms: Terms) -> None:
    points = terms.run.readings

    def read(name: str, symbol: str, unit: str, attribute: str) -> None:
        terms.column(name, symbol, unit, [getattr(point, attribute) for point in points])

    _places(terms)
    read("time_i", "θᵢ", "min", "duration_s")
    visits = _visits(terms)
    _meter_counts(terms, visits)
    read("volume_i", "Vᵢ", "L", "volume_m3")
    read("rotameter_i", "Q′ᵢ", "L/min", "rotameter_m3_s")
    read("dp_i", "Δpᵢ", terms.head_unit, "dp_pa")
    read("dh_i", "ΔHᵢ", terms.head_unit, "dh_pa")
    read("gauge_i", "Pmᵢ", terms.head_unit, "meter_pressure_pa")
    read("static_i", "Pgᵢ", terms.head_unit, "static_pa")
    read("yaw_i", "αᵢ", "deg", "yaw_deg")
    read("pitch_i", "βᵢ", "deg", "pitch_deg")
    read("vacuum_i", "", terms.method.pressure_unit, "vacuum_pa")
    terms.column("barometer_i", "", terms.method.pressure_unit, _means(visits, "barometer_pa"))
    symbols = {"stack": "tsᵢ", "meter_in": "tinᵢ", "meter_out": "toutᵢ"}
    for name in _TEMPERATURES:
        read(name + "_i", symbols.get(name, ""), "C", name + "_c")
    terms.column("aux_i", "", "C", _means(visits, "aux_c"))


def _places(terms: Terms) -> None:
    """Where the console said that the probe was, or else where the method puts it."""
    count, log = len(terms.run.readings), terms.entry.log
    told = {one.get("point"): one for one in log.points} if log else {}
    layout = layout_of(terms)
    places: list[tuple[float | None, float | None]] = []
    partial = log and layout and layout.count > count and "only_point" not in log.settings
    if len(told) == count and layout:
        places = [(one.get("port"), one.get("from_wall_m")) for one in told.values()]
    elif layout and (layout.count == count or partial):
        places = [layout.point(index)[:2] for index in range(count)]
    terms.column("port_i", "", "", [port for port, _ in places], source="calculated")
    terms.column("wall_i", "", "cm", [wall for _, wall in places], source="calculated")


def _visits(terms: Terms) -> list[list[Span]]:
    """The trace of each point; nothing, unless it lines up with the points."""
    trace = terms.entry.log and terms.entry.log.trace
    spans = [span for span in trace.spans() if span.point] if trace else []
    visits = [list(spans) for _, spans in groupby(spans, lambda span: span.point)]
    return visits if len(visits) == len(terms.run.readings) else []


def _means(visits: list[list[Span]], channel: str) -> list[float | None]:
    each = [[span.means[channel] for span in visit if channel in span.means] for visit in visits]
    return [fmean(values) if values else None for values in each]


def _meter_counts(terms: Terms, visits: list[list[Span]]) -> None:
    """The meter's count at the start and end of each point. Leak checks advance it too."""
    log = terms.entry.log
    pulse_m3 = float(log.ledger.values.get("pulse_volume_m3", 0)) if log else 0.0
    if pulse_m3 and terms.field.meter_volume_m3:
        starts = [(visit[0].meter_pulses - visit[0].pulses) * pulse_m3 for visit in visits]
        terms.column("start_i", "", "L", starts)
        terms.column("end_i", "", "L", [visit[-1].meter_pulses * pulse_m3 for visit in visits])
