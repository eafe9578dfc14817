"""A ledger as lines of JSON, so that a run can resume without the card that has its start."""

import json
from array import array
from binascii import hexlify, unhexlify

from console import VERSION
from isocalc import ledger, record, run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_KINDS = (record.Reading, ledger.Sums, run.Run, run.Leak)


def dump(source: "ledger.Ledger") -> "Iterator[bytes]":
    """A list goes item by item, as the heap has no room for a copy of every point."""
    yield _layout(source)
    for name, value in source.__dict__.items():
        is_list = isinstance(value, list)
        for item in value if is_list else (value,):
            yield json.dumps((name, is_list, _plain(item))).encode() + b"\n"


def load(target: "ledger.Ledger", lines: "Iterator[bytes]") -> None:
    """Fill a new ledger. Raises ValueError if another firmware wrote the lines."""
    if next(lines) != _layout(target):
        raise ValueError("another firmware")
    for line in lines:
        name, is_list, item = json.loads(line)
        if is_list:
            getattr(target, name).append(_object(item))
        else:
            setattr(target, name, _object(item))


def _layout(source: "ledger.Ledger") -> bytes:
    return (" ".join([VERSION] + sorted(source.__dict__)) + "\n").encode()


def _plain(value: "Any") -> "Any":  # noqa: ANN401
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    if isinstance(value, array):
        return {"": "array", "bytes": hexlify(bytes(value)).decode()}
    if value is None or isinstance(value, (bool, int, float, str, dict)):
        return value
    fields = {name: _plain(item) for name, item in value.__dict__.items()}
    fields[""] = [isinstance(value, kind) for kind in _KINDS].index(True)
    return fields


def _object(value: "Any") -> "Any":  # noqa: ANN401
    if isinstance(value, list):
        return [_object(item) for item in value]
    if not isinstance(value, dict) or "" not in value:
        return value
    kind = value.pop("")
    if kind == "array":
        return array("d", unhexlify(value["bytes"]))
    made = object.__new__(_KINDS[kind])
    for name, item in value.items():
        setattr(made, name, _object(item))
    return made
