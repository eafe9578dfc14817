"""The line format and the seals, against the standard library's csv, zlib and hmac."""

import csv
import hmac
import zlib
from urllib.parse import unquote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isocalc import record, seal
from isocalc.settings import CALIBRATION, JOB
from support.interpreters import on_desktop

seeded = settings(derandomize=True, database=None, deadline=None)
KEY = bytes(range(32))
STORED = {"meter": "wet", "meter_y": 0.987, "meter_calibrated": "2026-02-28"}


def three_lines():
    chain = record.Chain()
    return [
        chain.line("isokin-log", 0, ["version", "1"]),
        chain.line("fact", 1059, ["name", "煙道"]),
        chain.line("reading", 36_000_000, ["1", "", "2.50"]),
    ]


def followed(lines):
    chain = record.Chain()
    return [chain.follow(line) for line in lines]


def test_lines_are_numbered_timed_and_chained_by_crc32():
    bodies = ["isokin-log,1,0.00,version,1", "fact,2,1.05,name,煙道", "reading,3,36000.00,1,,2.50"]
    checks = [zlib.crc32("".join(bodies[:n]).encode()) for n in (1, 2, 3)]
    expected = [f"{body},#{check:08x}\n" for body, check in zip(bodies, checks, strict=True)]
    assert [line.decode() for line in three_lines()] == expected
    assert followed(three_lines()) == list(csv.reader(bodies))


def test_windows_line_ends_do_no_harm():
    assert None not in followed([line[:-1] + b"\r\n" for line in three_lines()])


def test_any_changed_bit_is_seen():
    first, second, _ = three_lines()
    for at in range(len(second) - 1):
        for bit in range(8):
            changed = second[:at] + bytes([second[at] ^ 1 << bit]) + second[at + 1 :]
            assert followed([first, changed])[1] is None


@pytest.mark.parametrize("order", [(0, 2), (1,), (0, 0), (0, 1, 1)])
def test_a_line_out_of_its_place_is_seen(order):
    lines = three_lines()
    assert followed([lines[at] for at in order])[-1] is None


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (None, 1, ""),
        (0.0, 1, "0.0"),
        (-0.04, 1, "0.0"),
        (-0.06, 1, "-0.1"),
        (-10.0, 0, "-10"),
        (2**30 - 1, 0, "1073741823"),
    ],
)
def test_numbers(value, decimals, text):
    assert record.number(value, decimals) == text


@seeded
@given(st.text(st.sampled_from(',;"%#=+-@ \t\r\n\0a2C煙'), min_size=1))
def test_text_is_one_plain_field(text):
    field = record.escape(text)
    assert list(csv.reader([field + ",x"])) == [[field, "x"]]
    assert field[0] not in "=+-@ \t\r"
    assert unquote(field) == record.unescape(field) == text


@pytest.mark.parametrize("field", ["100%", "%zz"])
def test_a_broken_escape_is_refused(field):
    with pytest.raises(ValueError, match="invalid literal"):
        record.unescape(field)


def test_stored_settings_open_only_when_whole():
    data = record.dump_settings(CALIBRATION, STORED)
    assert record.load_settings(CALIBRATION, data.splitlines()) == STORED
    for length in range(len(data) - 1):
        with pytest.raises(ValueError, match="damaged after line"):
            record.load_settings(CALIBRATION, data[:length].splitlines())


def test_a_log_is_not_taken_for_stored_settings():
    with pytest.raises(ValueError, match="damaged"):
        record.load_settings(CALIBRATION, three_lines())


def test_a_setting_of_later_firmware_is_passed_over():
    data = record.dump_settings(JOB, {"name": "=A,B", "meter_y": 1.01})
    assert record.load_settings(CALIBRATION, data.splitlines()) == {"meter_y": 1.01}
    assert record.load_settings(JOB, data.splitlines())["name"] == "=A,B"


@seeded
@given(st.binary(min_size=32, max_size=32), st.lists(st.integers(0, 70), min_size=1, max_size=3))
def test_each_seal_is_the_hmac_of_the_lines_since_the_last(key, counts):
    sealer = seal.Sealer(key)
    for count in counts:
        lines = [b"reading,%d" % number for number in range(count)]
        for number, line in enumerate(lines):
            sealer.add(line + (b"\r\n" if number % 2 else b"\n"))
        text = b"".join(line + b"\n" for line in lines)
        assert sealer.seal() == hmac.new(key, text, "sha256").hexdigest()


def test_the_witness_code():
    assert seal.witness_code("0123abcdef") == "0123-ABCD"


def test_micropython_writes_the_same_lines_and_seals():
    found = on_desktop(
        """
import json
from isocalc import record, seal
chain, sealer = record.Chain(), seal.Sealer(bytes(range(32)))
lines = [
    chain.line("isokin-log", 0, ["version", "1"]),
    chain.line("fact", 1059, ["name", record.escape("煙道")]),
    chain.line("reading", 36000000, [record.number(x, 2) for x in (1, None, 2.5)]),
]
seals = []
for line in lines:
    sealer.add(line)
    seals.append(sealer.seal())
print(json.dumps([[line.decode() for line in lines], seals]))
"""
    )
    assert found[0] == [line.decode() for line in three_lines()]
    assert found[1] == [hmac.new(KEY, line, "sha256").hexdigest() for line in three_lines()]
