"""Files of each stored format, as they were first written. Never regenerate one: add another."""

from pathlib import Path

import pytest

from isocalc import job, record, settings
from support.field_day import Log
from support.interpreters import on_desktop
from support.sampled_day import office_result

SAMPLES = Path(__file__).parents[1] / "samples"
JOB = {
    "name": "Kiln 2, 東側",
    "method": "niea-a101",
    "diameter_m": 0.8,
    "after_disturbance_m": 24,
    "before_disturbance_m": 8,
    "time_per_point_s": 20,
    "nozzle_m": 0.0065,
    "pitot_cp": 0.84,
    "static_pa": -120,
    "o2_frac": 0.09,
    "co2_frac": 0.1,
    "co_frac": 0,
    "moisture_frac": 0.12,
    "sampling_rate_m3_s": 0.0184928 / 60,
    "meter": "dry",
    "meter_y": 0.987,
    "orifice_dh_at_pa": 458,
}
DATED = ("meter", "thermometers", "gauges", "barometer", "nozzle")
CALIBRATION = {"meter": "dry", "meter_y": 0.987, "orifice_dh_at_pa": 458, "pulse_volume_m3": 2e-6}
CALIBRATION |= {name + "_calibrated": "2026-01-31" for name in DATED}
PREFERENCES = {"language": "zh-TW", "units": "us", "buzzer": "off", "contrast": 3}
# The simulated stack in which the log was recorded, and the dry gas that entered the nozzle.
TRUTH = {
    "velocity_m_s": 15,
    "moisture_pct": 12,
    "stack_temperature_c": 150,
    "stack_pressure_pa": 101_205,
    "sample_volume_std_m3": 0.023085,
    "duration_min": 80 / 60,
}


def test_the_office_opens_the_log():
    result = office_result(Log((SAMPLES / "log-1.csv").read_bytes()))
    assert (result["method"], result["integrity"]) == ("niea-a101", "intact")
    assert {name: result["results"][name] for name in TRUTH} == pytest.approx(TRUTH, rel=0.005)
    assert [event["kind"] for event in result["events"]].count("leak_check") == 2


def test_the_host_opens_the_job_and_the_settings():
    assert job.load((SAMPLES / "job-1.job").read_text(encoding="utf-8")) == pytest.approx(JOB)
    for name, declared, values in (
        ("calibration", settings.CALIBRATION, CALIBRATION),
        ("preferences", settings.PREFERENCES, PREFERENCES),
    ):
        lines = (SAMPLES / f"{name}-1.csv").read_bytes().splitlines()
        assert record.load_settings(declared, lines) == pytest.approx(values)


def test_micropython_opens_them_all():
    """A console reads its own log again to resume a run."""
    found = on_desktop(
        """
import json
from isocalc import field, job, ledger, methods, record, settings

book, chain = ledger.Ledger(), record.Chain()
for line in open("log-1.csv", "rb"):
    kind, _, _, *fields = chain.follow(line)
    if kind == "reading_columns":
        names = fields
    elif kind == "reading":
        reading = record.Reading()
        for name, text in zip(names, fields):
            setattr(reading, name, json.loads(text or "null"))
        book.add(reading)
    else:
        book.take(kind, fields)
results = field.results(methods.load(book.values["method"]), book.run())
print(json.dumps([
    job.load(open("job-1.job").read()),
    record.load_settings(settings.CALIBRATION, open("calibration-1.csv", "rb")),
    record.load_settings(settings.PREFERENCES, open("preferences-1.csv", "rb")),
    [results.velocity_m_s, 100 * results.moisture_frac, results.sample_volume_std_m3],
]))
""",
        SAMPLES,
    )
    assert found[:3] == [pytest.approx(values) for values in (JOB, CALIBRATION, PREFERENCES)]
    true = [TRUTH[name] for name in ("velocity_m_s", "moisture_pct", "sample_volume_std_m3")]
    assert found[3] == pytest.approx(true, rel=0.005)
