"""The list of past runs, and the mean of a series."""

import importlib
import sys
import zlib
from types import ModuleType, SimpleNamespace

import pytest

from isocalc.field import Results
from isokin.simulator import volumes
from isokin.simulator.simulate import FieldDay
from support.field_day import scenario, work
from support.reading import page, words


def entry(number, started, verdict, velocity, name="Kiln", version=1, more=""):
    """A line of the stored format, written without the project's code."""
    body = (
        f"isokin-run,1,0.00,version={version},code=C0DE000{number},method=gbt-16157,name={name},"
        f"procedure=isokinetic,sample=5A27-000{number},started=2026-{started}:00,"
        f"velocity_m_s={velocity},verdict={verdict}{more}"
    ).encode()
    return body + b",#%08x\n" % zlib.crc32(body)


@pytest.fixture(scope="module")
def read():
    older = [
        entry(1, "01-10T09:00", "valid", 30),
        entry(2, "02-28T23:00", "valid", 10, more=",isokinetic_frac=0.98"),
        entry(3, "03-01T01:00", "invalid", 40, more=",reasons=fail:leak_after"),
    ]
    newer = [
        entry(4, "03-01T02:00", "valid", 50, name="Dryer"),
        entry(5, "03-01T03:00", "valid", 60).replace(b"=60", b"=61"),
        entry(6, "03-01T04:00", "valid", 70, version=2),
        entry(7, "03-01T05:00", "valid", 13, more=",isokinetic_frac=1.04,moisture_frac=0.1"),
    ]
    day = FieldDay(scenario())
    files = {"data/history.1.csv": b"".join(older), "data/history.2.csv": b"".join(newer)}
    volumes.fill_flash(day.world, files)
    operator, rows = day.operator, {"series": [], "newest": [], "failed": []}

    def script():
        yield from operator.wait_for("home.title")
        yield from operator.choose("home.past_runs")
        rows["list"] = operator.look().rows
        for name in ("newest", "series"):
            yield from operator.press("ok")
            yield from page(operator, rows[name])
        yield from operator.press("ok")
        yield from operator.choose_line(lambda row: row.endswith("NOT VALID"))
        yield from page(operator, rows["failed"])

    operator.follow(script())
    work(day)
    return {name: words(seen) for name, seen in rows.items()}


def test_the_newest_is_first_and_what_cannot_be_trusted_is_not_shown(read):
    assert "03-01 05:00 valid Damaged entry Damaged entry = Kiln" in read["list"]


def test_a_run_shows_its_figures_reasons_and_code(read):
    assert read["newest"].startswith(
        "Run 5A27-0007 Stack test valid Isokinetic 104.0 % Moisture 10.0 % Velocity 13.00 m/s"
        " Seal C0DE0007 Kiln GB/T 16157"
    )
    assert "Stack test NOT VALID Failed: leak after" in read["failed"]


def test_a_series_is_one_job_on_one_visit_and_its_mean_leaves_out_invalid_runs(read):
    assert read["series"] == (
        "Series of this job Mean of 2 of 3 runs Isokinetic 101.0 % Velocity 11.50 m/s"
        " 5A27-0002 valid 5A27-0003 NOT VALID 5A27-0007 valid"
    )


@pytest.fixture
def history(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "vfs", ModuleType("vfs"))
    module = importlib.import_module("console.storage.history")
    for name, path in (("FOLDER", ""), ("_OLDER", "1.csv"), ("_NEWER", "2.csv")):
        monkeypatch.setattr(module, name, str(tmp_path / "data" / path))
    return module


def add(history, number):
    facts = {"procedure": "velocity", "sample": f"5A27-{number:04d}"}
    ledger = SimpleNamespace(facts=facts, values={"name": "=A,B", "method": "epa-5"})
    results = Results()
    results.velocity_m_s, results.moisture_frac = 12.5, 0.1
    history.add(history.entry(ledger, results, "valid", []), "ABCD0123")


def test_the_history_is_bounded_and_keeps_the_newest(history, tmp_path):
    for number in range(500):
        add(history, number)
    runs = list(history.runs())
    assert sum(path.stat().st_size for path in (tmp_path / "data").iterdir()) <= 14000
    assert len(runs) > 25
    assert [int(run["sample"][5:]) for run in runs] == list(range(500 - len(runs), 500))
    # The moisture was the job's assumption, and no finding of this run.
    assert (runs[-1]["name"], "moisture_frac" in runs[-1]) == ("=A,B", False)
