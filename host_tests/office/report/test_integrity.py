"""Logs that were re-saved, damaged, edited or forged: in the report and in `isokin verify`."""

import csv
import hashlib
import io
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isokin.office.logs.lines import MAX_LOG_BYTES
from support import logs
from support.logs import card, checks, isokin, only_run, refusal, report, stack_test

DATA = stack_test(name="一號鍋爐")
LINES = DATA.splitlines(keepends=True)


def spreadsheet(data, separator=",", decimal=".", date="{y}/{m}/{d}", encoding="utf-8", **options):
    """`data` as a spreadsheet saves it: numbers and dates rewritten, and rows padded."""

    def cell(text):
        if re.fullmatch(r"-?[\d.]+(e-?\d+)?", text) and text.count(".") < 2:
            return f"{float(text):.10G}".replace(".", decimal)
        if found := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)(?:T0?(\d+:\d\d):\d\d)?", text):
            y, m, d = map(int, found.groups()[:3])
            return f"{date.format(y=y, m=m, d=d, roc=y - 1911)} {found[4] or ''}".strip()
        return text

    text = io.StringIO()
    rows = [[cell(one) for one in line.split(",")] for line in data.decode().splitlines()]
    csv.writer(text, delimiter=separator, **options).writerows(
        r + [""] * (27 - len(r)) for r in rows
    )
    return text.getvalue().encode(encoding)


RESAVED = {
    "crlf": DATA.replace(b"\n", b"\r\n"),
    "cr": DATA.replace(b"\n", b"\r"),
    "titled": b"Boiler house,,\n\n" + DATA + b",,,\n",
    "excel": spreadsheet(DATA, encoding="utf-8-sig"),
    "big5 and roc years": spreadsheet(DATA, date="{roc}/{m}/{d}", encoding="cp950"),
    "gbk and month first": spreadsheet(DATA, date="{m}/{d}/{y}", encoding="gbk"),
    "month's name": spreadsheet(DATA).replace(b"2026/2/1", b"1-Feb-2026"),
    "date as days": spreadsheet(DATA).replace(b"2026/2/1", b"46054"),
    "full width": DATA.replace(b",1,0.00,", ",１,０．００,".encode(), 1),
    "german": spreadsheet(DATA, ";", ",", "{d}.{m}.{y}"),
    "quoted decimal commas": spreadsheet(DATA, decimal=",", quoting=csv.QUOTE_ALL),
    "unicode text": spreadsheet(DATA, "\t", encoding="utf-16"),
}


def verify(*arguments):
    done = isokin("verify", *arguments, "--json")
    document = json.loads(done.stdout)
    assert done.exit_code == (not document["verified"])
    return document


def finding(folder, data, *options):
    (log,) = verify(card(folder, data), *options)["logs"]
    return log["status"], log["line"]


@pytest.fixture
def key(tmp_path_factory):
    path = tmp_path_factory.mktemp("safe") / "console.key"
    path.write_text(logs.KEY.hex() + "\n")
    return path


@pytest.mark.parametrize("form", RESAVED)
def test_a_resaved_log_gives_the_same_result_and_is_marked(tmp_path, key, form):
    clean = only_run(tmp_path, DATA)
    run = only_run(tmp_path, RESAVED[form])
    for part in ("results", "pollutants", "verdict", "name", "started", "settings", "events"):
        assert run[part] == clean[part]
    assert (run["integrity"], checks(run, "log_integrity")[0]["status"]) == ("edited", "warn")
    assert finding(tmp_path, RESAVED[form], "--key", key) == ("resaved", 1)


def test_a_note_typed_into_a_log_marks_it_and_costs_nothing(tmp_path):
    run = only_run(tmp_path, replaced(50, b"see here\n", LINES[49]) + b"Total,,12\n")
    assert (run["integrity"], run["verdict"]) == ("edited", "valid")
    assert verify(tmp_path)["logs"][0]["line"] == 50


def test_the_firmwares_own_log_survives_a_spreadsheet(tmp_path):
    data = (logs.SAMPLES / "20260302-0900-5A27-0001.csv").read_bytes()
    run = only_run(tmp_path, spreadsheet(data, ";", ","))
    assert (run["line_faults"], run["results"]) == ([], only_run(tmp_path, data)["results"])


def replaced(number, *lines):
    return b"".join([*LINES[: number - 1], *lines, *LINES[number:]])


TAMPERED = {
    "changed": (replaced(100, LINES[99].replace(b",127.0,", b",120.0,")), "changed", 100),
    "checksum": (replaced(100, LINES[99][:-9] + b"00000000\n"), "changed", 100),
    "setting": (DATA.replace(b"nozzle,7.6", b"nozzle,7.5"), "changed", 13),
    "setting, in excel": (spreadsheet(DATA.replace(b"nozzle,7.6", b"nozzle,7.5")), "changed", 13),
    "removed": (replaced(100), "removed", 100),
    "swapped": (b"".join([*LINES[:99], LINES[100], LINES[99], *LINES[101:]]), "moved", 100),
    "repeated": (replaced(100, LINES[99], LINES[99]), "added", 101),
    "appended": (logs.rechained([*LINES, LINES[12]]), "added", len(LINES) + 1),
}


@pytest.mark.parametrize("how", TAMPERED)
def test_an_edit_voids_the_run_and_its_line_is_named(tmp_path, how):
    data, kind, line = TAMPERED[how]
    run = only_run(tmp_path, data)
    assert (run["integrity"], run["verdict"]) == ("edited", "invalid")
    assert run["line_faults"] == [{"first": line, "last": line, "kind": kind}]
    assert run["results"]["meter_volume_m3"] == pytest.approx(logs.METER_M3)
    assert finding(tmp_path, data) == ("changed", line)
    assert f"{line}" in isokin("verify", tmp_path).stdout


@pytest.mark.parametrize("filler", [b"\0", b"\xff", b"x\n"])
def test_a_ruined_sector_costs_only_its_lines(tmp_path, filler):
    data = DATA[:20480] + (filler * 512)[:512] + DATA[20992:]
    first, last = DATA[:20480].count(b"\n") + 1, DATA[:20992].count(b"\n") + 1
    run = only_run(tmp_path, data)
    assert (run["integrity"], run["verdict"]) == ("damaged", "incomplete")
    assert run["line_faults"] == [{"first": first, "last": last, "kind": "lost"}]
    assert f"{first}-{last}" in checks(run, "log_integrity")[0]["message"]
    assert run["results"]["sample_volume_std_m3"] == pytest.approx(logs.STANDARD_M3, rel=1e-4)
    assert finding(tmp_path, data) == ("damaged", first)


def test_an_untouched_card_verifies(tmp_path, key):
    card(tmp_path, DATA, stack_test(number=2))
    done = isokin("verify", tmp_path, "--key", key)
    seal = LINES[-1].split(b"=")[1].decode().upper()
    assert done.exit_code == 0
    assert f"{seal[:4]}-{seal[4:8]}" in done.stdout
    assert "only the checksums" in isokin("verify", tmp_path).stdout


@pytest.mark.parametrize("torn", [0, 40])
def test_a_power_cut_is_unsealed_not_forged(tmp_path, key, torn):
    data = b"".join(LINES[:200]) + LINES[200][:torn]
    assert finding(tmp_path, data, "--key", key) == ("unsealed", 201)
    assert "unsealed" in isokin("verify", tmp_path).stdout


@pytest.mark.parametrize(
    "forgery",
    [
        replaced(100, LINES[99].replace(b",127.0,", b",120.0,")),
        replaced(100),
        b"".join(LINES[:100] + LINES[-2:]),
        b"".join(line for line in LINES[:-1] if not line.startswith(b"seal")) + LINES[-1],
        DATA.replace(logs.CONSOLE.encode(), b"0123456789abcdef"),
    ],
    ids=["value", "line", "shortened", "seals", "console"],
)
def test_only_the_key_finds_a_forger_who_recomputed_the_checksums(tmp_path, key, forgery):
    data = logs.rechained(forgery.splitlines())
    assert finding(tmp_path, data) == ("sealed", None)
    status, line = finding(tmp_path, data, "--key", key)
    assert status == "forged"
    assert line <= 100


def test_another_consoles_key_is_told_from_a_forgery(tmp_path, key):
    fingerprint = hashlib.sha256(logs.KEY).hexdigest()[:8]
    data = stack_test(lambda log: log.write("fact", "key", fingerprint), point_s=4)
    assert finding(tmp_path, data, "--key", key) == ("sealed", None)
    key.write_text("ab" * 32)
    assert finding(tmp_path, data, "--key", key) == ("other_key", 1)


def test_lines_sealed_only_after_a_power_cut_are_pointed_out(tmp_path):
    card(tmp_path, stack_test(lambda log: log.event("gap", cause="power", unsealed=41)))
    assert "41 lines" in verify(tmp_path)["logs"][0]["message"]
    assert checks(report(tmp_path)["runs"][0], "interruptions")[0]["status"] == "warn"


def test_a_key_beside_the_logs_is_used_but_not_vouched_for(tmp_path):
    (card(tmp_path, DATA) / "keys").mkdir()
    (tmp_path / "keys" / f"{logs.CONSOLE}.key").write_text(logs.KEY.hex())
    assert "found beside the logs" in isokin("verify", tmp_path).stdout
    assert finding(tmp_path, logs.rechained(replaced(100).splitlines()))[0] == "forged"


def test_a_bad_key_or_file_is_refused(tmp_path, key):
    key.write_text("abc")
    assert "64 hex digits" in refusal("verify", card(tmp_path, DATA), "--key", key)
    assert "is not an isokin log" in refusal("verify", tmp_path / "lab.toml")
    assert "does not exist" in refusal("verify", tmp_path / "nothing")


def test_a_missing_or_repeated_run_is_found(tmp_path):
    document = verify(card(tmp_path, DATA, stack_test(number=4, point_s=4)))
    assert (document["verified"], document["consoles"][0]["missing"]) == (False, [[2, 3]])
    assert verify(card(tmp_path, DATA, stack_test(point_s=4)))["repeated_numbers"]


def test_a_log_past_the_limits_is_refused(tmp_path):
    path = tmp_path / "big.csv"
    with path.open("wb") as file:
        file.write(DATA)
        file.truncate(MAX_LOG_BYTES + 1)
    assert "larger than the limit of 32 MiB" in refusal("report", path, "--json")
    path.write_bytes(DATA + b"\n" * 500_000)
    assert "limit of 400000 lines" in refusal("report", path, "--json")


SHORT = stack_test(point_s=4, name="一號鍋爐")
fuzz = settings(derandomize=True, max_examples=150, deadline=None, database=None)


@fuzz
@given(
    st.lists(
        st.tuples(st.integers(0, len(SHORT) - 1), st.integers(0, 300), st.binary(max_size=6)),
        min_size=1,
        max_size=3,
    )
)
def test_no_change_of_bytes_passes_for_intact(tmp_path_factory, edits):
    data = SHORT
    for at, length, new in edits:
        data = data[:at] + new + data[at + length :]
    folder = card(tmp_path_factory.getbasetemp() / "bytes", data)
    assert verify(folder)["verified"] == (data == SHORT)
    done = isokin("report", folder, "--json")
    if done.exit_code != 2:
        (run,) = json.loads(done.stdout)["runs"]
        assert (run["integrity"] == "intact") == (data == SHORT)


ABSURD = [
    b"",
    b"0",
    b"-1",
    b"-273",
    b"-999999",
    b"1e11",
    b"1e-300",
    b"nan",
    b"inf",
    b"x",
    b"%",
    b"a=b",
    b"velocity",
]


@settings(fuzz, max_examples=100)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([b"reading", b"set", b"fact", b"event"]),
            st.integers(0, 30),
            st.integers(2, 22),
            st.sampled_from(ABSURD),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_absurd_values_under_good_checksums_never_crash_the_report(tmp_path_factory, edits):
    rows = [line.split(b",") for line in SHORT.splitlines()]
    for kind, which, column, new in edits:
        of_kind = [row for row in rows if row[0] == kind]
        for row in of_kind if which > 20 else [of_kind[which % len(of_kind)]]:
            row[2 + (column - 2) % (len(row) - 3)] = new
    folder = card(tmp_path_factory.getbasetemp() / "values", logs.rechained(map(b",".join, rows)))
    assert report(folder / "logs", "--out", folder / "out")["runs"][0]["verdict"] != "valid"
