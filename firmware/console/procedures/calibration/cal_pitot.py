"""Pitots: by shape, in a wind tunnel, or from a certificate. A103 4(1), A450 4(1)3, GB/T 7.3."""

from micropython import const

from console.procedures import form
from console.procedures.asking import Figure, dated, in_turn
from console.procedures.bench import Means, Stopped, pair, steady, today, zeroed
from console.procedures.calibration.cal_sheet import Sheet, conclude, work
from console.procedures.calibration.cal_shelf import browse
from console.procedures.prompts import Amount, Plain
from console.storage import equipment
from isocalc import comparisons

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.prompts import Steps, Text
    from console.procedures.station import Station

_BASELINE_CP = 0.84
_CP = (0.3, 1.2)
_TUNNEL_S = const(10)


def pitots(station: "Station") -> "Steps[bool]":
    ways = [("shelf.tunnel", _in_tunnel), ("shelf.typed", _certified)]
    if "pitot_tube_diameter" in Sheet(station).limits:
        ways.insert(0, ("shelf.shape", _by_shape))
    return browse(station, equipment.pitots(), _describe, ways)


def _describe(item: "tuple[Any, ...]") -> "Text":
    return ("shelf.both", Amount(item[1], "", 3), Plain(item[3] or "--"))


def _certified(station: "Station", item: "tuple[Any, ...] | None") -> "Steps[Any]":
    values = [(item and item[face]) or _BASELINE_CP for face in (1, 2)] + [today(station)]
    faces = tuple(Figure(name, "", _CP[0], _CP[1], 3) for name in ("cp_a", "cp_b"))
    return tuple(values) if (yield from in_turn(faces + (dated("certified"),), values)) else None


def _by_shape(station: "Station", item: "tuple[Any, ...] | None") -> "Steps[Any]":
    asked = [Figure(name + "_m", "mm", 1, 40, 2) for name in ("tube", "opening_a", "opening_b")]
    if "pitot_alpha" in Sheet(station).limits:
        asked += [Figure(name + "_deg", "deg", 0, 45, 1) for name in ("alpha", "beta")]
        asked += [Figure(name + "_m", "mm", 0, 20, 2) for name in ("z", "w")]
    values: "list[Any]" = [None] * len(asked)
    while (yield from in_turn(asked, values)):
        station.event("pitot_shape", **{each.name: value for each, value in zip(asked, values)})
        sheet = Sheet(station)
        sheet.lines.append(pair("setting.pitot_cp", _BASELINE_CP, "", 2))
        sheet.hold("pitot_tube_diameter", values[0], "mm", 2)
        sheet.hold(
            "pitot_opening_distance", comparisons.worst_opening(values[0], values[1:3]), "", 2
        )
        sheet.hold("pitot_openings_equal", round(abs(values[1] - values[2]), 6), "mm", 2)
        for each, value in zip(asked[3:], values[3:]):
            sheet.hold("pitot_" + each.key, value, each.unit, each.decimals)
        sheet.offer("sheet.store", (_BASELINE_CP, _BASELINE_CP, today(station)))
        found = yield from conclude(station, sheet)
        if found or not sheet.offers:
            return found
    return None


def _in_tunnel(station: "Station", item: "tuple[Any, ...] | None") -> "Steps[Any]":
    """The faces take turns, so that a tunnel that drifts treats both alike."""
    day = today(station)
    reference_cp = yield from form.ask(Figure("reference_cp", "", 0.9, 1.1, 3), 0.99)
    if reference_cp is None or not (yield from zeroed(station)):
        return None

    def line() -> "Text":
        return pair("channel.pitot", station.instrument.latest.dp_pa, "Pa", 1)

    def take(count: int) -> "Steps[tuple[float, float] | None]":
        face = "AB"[count % 2]
        if not (yield from steady("rig.tunnel", ("rig.tunnel.do", Plain(face)), line)):
            return None
        dp_pa = (yield from Means(station, ("root_dp",)).over(_TUNNEL_S)).need(
            "root_dp", "pitot"
        ) ** 2
        if dp_pa < 1:
            raise Stopped("pitot")
        true_pa = yield from form.ask(Figure("reference_dp_pa", "Pa", 1, 2500, 1), None)
        if true_pa is None:
            return None
        station.event(
            "pitot_point", face=face, dp_pa=dp_pa, reference_pa=true_pa, reference_cp=reference_cp
        )
        return dp_pa, float(true_pa)

    def judge(pairs: "list[tuple[float, float]]") -> Sheet:
        sheet = Sheet(station)
        faces = [[pairs[at] for at in range(first, len(pairs), 2)] for first in (0, 1)]
        cps = [comparisons.pitot_cp(float(reference_cp), face) for face in faces if face]
        sheet.lines += [
            pair("figure." + name, cp, "", 3) for name, cp in zip(("cp_a", "cp_b"), cps)
        ]
        if len(cps) < 2:
            sheet.refuse("limit.both_faces")
            return sheet
        sheet.hold("pitot_sides", abs(cps[0] - cps[1]), "", 3)
        if min(cps) < _CP[0] or max(cps) > _CP[1]:
            sheet.refuse("limit.beyond")
        return sheet.offer("sheet.store", (cps[0], cps[1], day))

    return (yield from work(station, take, judge, 6))
