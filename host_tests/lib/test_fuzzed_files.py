"""Seeded mutations of job and settings files: each is read rightly or refused."""

import random

import pytest

from isocalc import job, record, settings
from support.interpreters import on_desktop

JOB = """isokin-job = 1
name = 一號煙囪
method = niea-a450
diameter = 1.2 m
points = 12
nozzle = 6.35 mm
moisture = 12 %
time_per_point = 120 s
"""
CALIBRATION = {"meter": "dry", "meter_y": 0.987, "meter_calibrated": "2026-01-31"}
PIECES = [
    *(b"nan", b"inf", b"-inf", b"1e999", b"1e-999", b"-", b"=", b" ", b"\n", b"\r", b"\0", b"%"),
    *(b"%zz", b",", b",#", b"#", b"9" * 400, b"\xef\xbb\xbf", "１２".encode(), b"\xff", b"1_0"),
]


def mutations(data, seed, count):
    dice = random.Random(seed)
    for _ in range(count):
        changed = data
        for _ in range(dice.randint(1, 3)):
            at = dice.randrange(len(changed) + 1)
            source = dice.randrange(len(data))
            piece = dice.choice(
                [b"", dice.randbytes(1), dice.choice(PIECES), data[source : source + 30]]
            )
            changed = changed[:at] + piece + changed[at + dice.choice([0, 1, 2, 4, 999]) :]
        yield changed


def job_texts(count):
    return [data.decode(errors="replace") for data in mutations(JOB.encode(), 1, count)]


def read_job(text):
    try:
        return job.load(text)
    except job.Refused as refusal:
        assert refusal.cause in ("header", "version", "empty", "unknown", "twice", "value")
        assert refusal.line <= text.count("\n") + 1
        return None


def test_a_mutated_job_is_refused_or_within_bounds():
    read = [values for text in job_texts(3000) if (values := read_job(text)) is not None]
    assert 100 < len(read) < 2000
    for values in read:
        for name, value in values.items():
            setting = settings.BY_NAME[name]
            if isinstance(setting, settings.Number):
                assert setting.low * 0.999 <= value <= setting.high * 1.001
            else:
                assert value in setting.options if setting.options else 0 < len(value) <= 40


def test_micropython_refuses_mutated_jobs_without_crashing():
    texts = [text.encode() for text in job_texts(300)]
    causes = on_desktop(f"""
import json
from isocalc import job
def cause(text):
    try:
        job.load(text.decode())
    except job.Refused as refusal:
        return refusal.cause
print(json.dumps([cause(text) for text in {texts!r}]))
""")
    assert {None, "header", "unknown", "value"} <= set(causes)


def load(data):
    return record.load_settings(settings.CALIBRATION, data.splitlines(keepends=True))


def test_mutated_settings_are_refused_or_unchanged():
    whole, refused = record.dump_settings(settings.CALIBRATION, CALIBRATION), 0
    for data in mutations(whole, 2, 3000):
        try:
            assert load(data) == CALIBRATION
        except ValueError:
            refused += 1
    assert refused > 2500


def test_settings_cut_off_anywhere_are_refused():
    whole = record.dump_settings(settings.CALIBRATION, CALIBRATION)
    for length in range(len(whole) - 1):
        with pytest.raises(ValueError, match="damaged"):
            load(whole[:length])
