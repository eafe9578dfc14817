"""Groups of methods, and the edits to a valid sheet that several subjects share."""

import datetime

from support.sheets import A101, A103, A441, A450, EPA, GBT, points

US, JIS = (A450, EPA), (A101, A441)
TRAINS = (*US, *JIS, GBT)
S_PITOT = (A103, *US)
TAIWAN = (A101, A103, A450)
POOR = {"duct.after_disturbance": "0.5 m"}
MOISTURE = {"kind": "moisture", "run.meter_volume": "1 m3"}
TUBES = {"kind": "tubes", "water": {"desiccant": "2 g", "absorbent": "300 g"}}
GAS = {"kind": "gas"}


def key(name, unit="", **fixed):
    """A maker of the edit that sets one key. `also` holds further edits."""
    return lambda x: fixed.get("also", {}) | {name: f"{x} {unit}" if unit else x}


def column(name, **fixed):
    also = fixed.pop("also", {})
    return lambda x: also | {"run.points": points(**{name: x}, **fixed)}


def dated(name, also=None):
    return lambda day: (also or {}) | {name: datetime.date.fromisoformat(day)}


def decay(name, seconds, also=None):
    return lambda x: (also or {}) | {name: {"drop": f"{x} kPa", "time": f"{seconds} s"}}
