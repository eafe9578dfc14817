"""The job file is read as docs/job-file.md says."""

import re
from pathlib import Path

import pytest

from isocalc import job, settings

PAGE = (Path(__file__).parents[3] / "docs/job-file.md").read_text(encoding="utf-8")
EXAMPLE = PAGE.split("```")[1]


def test_the_example_is_a_whole_job():
    values = job.load("\ufeff" + EXAMPLE.replace("\n", "\r\n"))
    assert (values["time_per_point_s"], values["nozzle_m"]) == pytest.approx((300, 0.00635))
    assert job.missing(values) == []
    assert job.load(job.dump(values)) == pytest.approx(values)


def test_the_page_has_every_setting_with_its_bounds_and_default():
    expected = []
    for setting in settings.JOB:
        if isinstance(setting, settings.Number):
            low, high = setting.format(setting.low), setting.format(setting.high)
            values = f"{low} to {high} {setting.unit}".strip()
        else:
            values = ", ".join(setting.options) or "1 to 40 characters"
        default = "" if setting.default is None else setting.format(setting.default)
        expected.append((setting.key, values, default))
    assert re.findall(r"^\| `(\w+)` \| (.*?) \| (\S*?) ?\|", PAGE, re.MULTILINE) == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("nozle = 6 mm", "line 2: nozle is not a job setting"),
        ("language = en", "line 2: language is not a job setting"),
        ("nozzle = 6", "line 2: nozzle needs a unit like mm"),
        ("nozzle = 6 Pa", "line 2: nozzle needs a unit like mm"),
        ("nozzle = 6,35 mm", "line 2: nozzle is not a number"),
        ("nozzle = nan mm", "line 2: nozzle must be 1 to 30 mm"),
        ("points = 2.5", "line 2: points must be a whole number"),
        ("way = sideways", "line 2: way must be one of parallel"),
        ("o2 = 9 %\no2 = 8 %", "line 3: o2 is given twice"),
    ],
)
def test_a_bad_line_is_refused_by_name(line, words):
    with pytest.raises(job.Refused, match=words):
        job.load("isokin-job = 1\n" + line)


@pytest.mark.parametrize(
    ("text", "cause"), [("", "empty"), ("method = epa-5", "header"), ("isokin-job = 2", "version")]
)
def test_a_file_of_another_kind_or_version_is_refused(text, cause):
    with pytest.raises(job.Refused) as refusal:
        job.load(text)
    assert refusal.value.cause == cause
