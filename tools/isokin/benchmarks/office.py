"""How fast `isokin report` is, and in how much memory: the whole command, in its own process."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from isocalc import record
from isocalc.seal import Sealer

_POINTS = 12
_POINT_S = 300
_SETTINGS = (
    "method,niea-a450, diameter,1.2,m after_disturbance,12,m before_disturbance,4,m nozzle,6.5,mm"
    " pitot_cp,0.84, meter_y,1, pulse_volume,2,mL o2,9,% co2,10,% condensed,95,g desiccant,9,g"
)
# A reading, from `dp_pa` on: its mean and its noise.
_CHANNELS = (
    *((130, 5), (11.4, 0.2), (400, 15), (400, 15), (-30, 4), (15000, 200), (101325, 3), (0, 0.02)),
    *((150, 0.3), (125, 0.5), (125, 0.5), (10, 0.2), (26, 0.2), (25, 0.2), (25, 0.2)),
    *((1, 0), (55, 2), (40, 5), (40, 5)),
)
_LAB = "sample,analyte,volume (mL),ion (ug/mL),blank (ug/mL)\n"
_ANALYTES = ("hcl", "hbr", "hf", "cl2", "br2")


def main() -> None:
    readings = _readings()
    print("isokin report, on one-hour runs, writing all four files")
    print(f"{'runs':>6} {'wall s':>8} {'CPU s':>8} {'CPU ms a run':>13} {'peak MB':>8}  budget")
    for runs, budget in ((3, "2 s"), (75, ""), (150, ""), (300, "30 s, 300 MB")):
        with tempfile.TemporaryDirectory() as folder:
            card = _write_card(Path(folder), runs, readings)
            wall_s, cpu_s, peak_mb = _measure(card, Path(folder, "report"))
        each_ms = 1000 * cpu_s / runs
        print(f"{runs:6} {wall_s:8.2f} {cpu_s:8.2f} {each_ms:13.0f} {peak_mb:8.0f}  {budget}")


def _readings() -> list[list[str]]:
    """An hour of sampling, after ten minutes of heating and leak checks."""
    dice = random.Random(1)
    rows = []
    for second in range(-600, _POINTS * _POINT_S):
        sampled = max(second + 1, 0)
        values = [-(-sampled // _POINT_S), 1000 * sampled, 160 * sampled, 160 * sampled]
        values += [dice.gauss(mean, noise) for mean, noise in _CHANNELS]
        columns = zip(values, record.READING_COLUMNS, strict=True)
        rows.append([record.number(value, decimals) for value, (_, decimals) in columns])
    return rows


def _write_card(folder: Path, runs: int, readings: list[list[str]]) -> Path:
    """Three runs to a test."""
    logs = folder / "card" / "logs"
    logs.mkdir(parents=True)
    lab = _LAB
    for number in range(1, runs + 1):
        sample = f"BNCH-{number:04d}"
        (logs / f"{sample}.csv").write_bytes(_log(sample, f"Stack {(number + 2) // 3}", readings))
        lab += "".join(f"{sample},{name},250,12.5,0.1\n" for name in _ANALYTES)
    (logs.parent / "lab.csv").write_text(lab, encoding="utf-8")
    return logs.parent


def _log(sample: str, job: str, readings: list[list[str]]) -> bytes:
    chain, sealer, lines = record.Chain(), Sealer(bytes(32)), []

    def write(kind: str, t_s: int, *fields: str) -> None:
        lines.append(chain.line(kind, 1000 * t_s, fields))
        sealer.add(lines[-1])

    write(record.LOG, 0, "version", str(record.LOG_VERSION))
    for fact in (("procedure", "isokinetic"), ("sample", sample), ("started", "2026-03-02T09:00")):
        write("fact", 0, *fact)
    write("reading_columns", 0, *(name for name, _ in record.READING_COLUMNS))
    for setting in (f"name,{job},", *_SETTINGS.split()):
        write("set", 0, setting, "job")
    for t_s, fields in enumerate(readings, 1):
        write("reading", t_s, *fields)
        if t_s == len(readings):
            write("end", t_s, "finished")
        if t_s % 60 == 0:
            write("seal", t_s, "hmac-sha256=" + sealer.seal())
    return b"".join(lines)


def _measure(card: Path, out: Path) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak megabytes; the last two only where the system tells."""
    command = [sys.executable, "-m", "isokin", "report", str(card), "--out", str(out)]
    began_s = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        cpu_s = peak_mb = float("nan")
        if sys.platform != "win32":
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            cpu_s = usage.ru_utime + usage.ru_stime
            peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return time.perf_counter() - began_s, cpu_s, peak_mb


if __name__ == "__main__":
    main()
