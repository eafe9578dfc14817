"""Logs for the office's tests, with round readings whose results can be worked by hand."""

import hashlib
import hmac
import json
import math
import zlib
from pathlib import Path

from click.testing import CliRunner

from isocalc import record
from isokin.cli import cli

SAMPLES = Path(__file__).parents[1] / "office" / "report" / "samples"
KEY = bytes(range(32))
CONSOLE = "e6614104032b5a27"
STEP_S = 4
DP_PA = 16 * 9.80665
SETTINGS = {
    "name": "Boiler 1",
    "method": "niea-a450",
    "diameter": "1.2 m",
    "after_disturbance": "12 m",
    "before_disturbance": "6 m",
    "nozzle": "7.6 mm",
    "pitot_cp": "0.84",
    "meter_y": "1",
    "pulse_volume": "2 mL",
    "o2": "9 %",
    "co2": "10 %",
    "moisture": "12 %",
} | {
    item + "_calibrated": "2026-02-01"
    for item in ("meter", "thermometers", "gauges", "barometer", "nozzle")
}
READING = {
    "dp_pa": DP_PA,
    "root_dp": math.sqrt(DP_PA),
    "dh_pa": 40 * 9.80665,
    "total_pa": 0.84**2 * DP_PA,
    "vacuum_pa": 15000.0,
    "barometer_pa": 101325.0,
    "stack_c": 127.0,
    "probe_c": 125.0,
    "filter_c": 125.0,
    "impinger_c": 10.0,
    "meter_in_c": 28.0,
    "meter_out_c": 26.0,
    "pump": 1,
}
HCL = '{ volume = "250 mL", ion = "20.1 ug/mL", blank = "0.1 ug/mL" }'

# The standard run by A450's printed equations: 24 min at 240 pulses of 2 mL a second.
METER_M3 = 24 * 60 * 240 * 2e-6
STANDARD_M3 = 0.3594 * METER_M3 * (760 + 40 / 13.6) / 300
MOISTURE = 70 * 0.001245 / (70 * 0.001245 + STANDARD_M3)
WET_MASS = 29.96 * (1 - MOISTURE) + 18 * MOISTURE
VELOCITY_M_S = 34.97 * 0.84 * 4 * math.sqrt(400 / (760 * WET_MASS))
NOZZLE_M2 = math.pi / 4 * 0.0076**2
ISOKINETIC_PCT = 4.637 * 400 * STANDARD_M3 / (760 * VELOCITY_M_S * NOZZLE_M2 * 24 * (1 - MOISTURE))
FLOW_M3_H = 3600 * (1 - MOISTURE) * VELOCITY_M_S * math.pi / 4 * 1.2**2 * 273 / 400
HCL_MG_M3 = 1.028 * 250 * 20 / 1000 / STANDARD_M3


class Writer:
    """Writes a log as docs/log-format.md describes it. The seals are the standard library's."""

    def __init__(self, procedure="isokinetic", number=1, started="2026-03-02T09:00:04", **settings):
        self.lines, self.t_s, self._chain, self._sealed = [], 0, record.Chain(), 0
        self.totals = {"sampled_ms": 0, "sample_pulses": 0, "meter_pulses": 0}
        self.sample = f"5A27-{number:04d}"
        self.write(record.LOG, "version", "1")
        facts = {"procedure": procedure, "sample": self.sample, "console": CONSOLE}
        for name, text in (facts | {"number": str(number), "started": started}).items():
            if text:
                self.write("fact", name, text)
        self.write("reading_columns", *(name for name, _ in record.READING_COLUMNS))
        for key, text in settings.items():
            if text is not None:
                self.set(key, text)

    def write(self, kind, *fields):
        self.lines.append(self._chain.line(kind, 1000 * self.t_s, fields))

    def set(self, key, text, source="job"):
        value, _, unit = (text, "", "") if key == "name" else text.partition(" ")
        self.write("set", key, record.escape(value), unit, source)

    def event(self, kind, **details):
        self.write("event", kind, *(f"{k}={record.escape(str(x))}" for k, x in details.items()))

    def read(self, seconds, point=0, pulses_s=240, **changes):
        for _ in range(seconds // STEP_S):
            self.t_s += STEP_S
            if point:
                self.totals["sampled_ms"] += 1000 * STEP_S
                self.totals["sample_pulses"] += pulses_s * STEP_S
                self.totals["meter_pulses"] += pulses_s * STEP_S
            values = READING | self.totals | {"point": point} | changes
            columns = record.READING_COLUMNS
            self.write("reading", *(record.number(values.get(n), places) for n, places in columns))
            if self.t_s % 60 == 0:
                self.seal()

    def leak_checks(self, stage):
        self.event("pitot_leak_check", stage=stage, held="yes")
        self.event("leak_check", stage=stage, rate_l_min=0.1, vacuum_pa=51000, passed="yes")

    def seal(self):
        code = hmac.new(KEY, b"".join(self.lines[self._sealed :]), hashlib.sha256).hexdigest()
        self._sealed = len(self.lines)
        self.write("seal", "hmac-sha256=" + code)

    def end(self, outcome="finished"):
        self.write("end", outcome)
        self.seal()
        return b"".join(self.lines)


def stack_test(during=None, outcome="finished", point_s=120, **changes):
    """A valid A450 run. `during(log)` acts after the sixth point."""
    log = Writer(**SETTINGS | changes)
    log.read(8)
    log.leak_checks("before")
    for point in range(1, 13):
        log.read(point_s, point)
        if during and point == 6:
            during(log)
    log.leak_checks("after")
    log.set("condensed", "60 g", "typed")
    log.set("desiccant", "10 g", "typed")
    return log.end(outcome)


def rechained(lines):
    """What a forger without the key can do: number the lines and compute their checksums."""
    check, out = 0, []
    for number, line in enumerate(lines, 1):
        kind, _, *rest = line.rpartition(b",#")[0].split(b",")
        body = b",".join([kind, b"%d" % number, *rest])
        check = zlib.crc32(body, check)
        out.append(b"%s,#%08x\n" % (body, check))
    return b"".join(out)


def card(folder, *logs, hcl=True):
    """A card with `logs`, and the standard HCl result for the first few numbers."""
    (folder / "logs").mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(logs, 1):
        (folder / "logs" / f"20260302-0900-5A27-{number:04d}.csv").write_bytes(data)
    if hcl:
        each = '[[lab]]\nsample = "5A27-{:04d}"\nhcl = {}\n'
        text = "".join(each.format(number + 1, HCL) for number in range(len(logs)))
        (folder / "lab.toml").write_text(text, encoding="utf-8")
    return folder


def isokin(*arguments):
    """Runs a command in this process. A traceback fails the test."""
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def report(*arguments):
    done = isokin("report", *arguments, "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def only_run(folder, data, *options):
    (run,) = report(card(folder, data), *options)["runs"]
    return run


def refusal(*arguments):
    done = isokin(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    return done.stderr


def checks(run, check_id):
    return [check for check in run["checks"] if check["id"] == check_id]
