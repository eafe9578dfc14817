"""Whole sheets: published tests, worked cases, and random ones against the printed equations."""

import json
import math
import random
from statistics import mean

import pytest
from iapws import IAPWS97

from support.sheets import A101, A103, A441, A450, CASES, EPA, GBT, calc, document, flat, invoke


@pytest.mark.parametrize("path", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_case(path):
    case = json.loads(path.with_suffix(".expected.json").read_text())
    found = flat(document(case["command"], path))
    for key, expected in flat(case["expected"]).items():
        assert found[key] == pytest.approx(expected, rel=case["tolerance_pct"] / 100), key
    assert invoke(case["command"], path).exit_code == 0


@pytest.mark.parametrize("method", [A101, A103, A441, A450, GBT, EPA])
def test_a_complete_run_is_valid(method):
    result = calc(method)
    assert result["verdict"] == "valid"
    assert {check["status"] for check in result["checks"] if check["required"]} == {"pass"}
    assert all(check["clause"] and check["message"] for check in result["checks"])


class Readings:
    """Random readings in mmH2O, mmHg, C, L, g, mm and min."""

    def __init__(self, seed, wet):
        draw = random.Random(seed).uniform
        self.wet = wet
        self.bar, self.static = draw(600, 780), draw(-300, 100)
        self.o2, self.co2, self.cp, self.y = draw(2, 17), draw(1, 4), draw(0.8, 1), draw(0.95, 1.05)
        self.nozzle, self.diameter, self.minutes = draw(4, 14), draw(0.4, 6), draw(30, 120)
        self.litres, self.water, self.mg = draw(800, 2500), draw(20, 300), draw(5, 200)
        hot = draw(130, 800)
        self.dp = [draw(1, 60) for _ in range(12)]
        self.dh = [draw(10, 120) for _ in range(12)]
        self.ts = [hot + draw(-25, 25) for _ in range(12)]
        self.tm = [draw(5, 40) for _ in range(12)]
        self.yaw = [draw(-30, 30) for _ in range(12)]
        self.area = math.pi / 4 * self.diameter**2
        self.md = 0.44 * self.co2 + 0.32 * self.o2 + 0.28 * (100 - self.co2 - self.o2)
        self.ps, self.pm = self.bar + self.static / 13.6, self.bar + mean(self.dh) / 13.6
        self.pv = IAPWS97(T=mean(self.tm) + 273.15, x=0).P * 1e6 / 133.322 if wet else 0
        self.root = mean(map(math.sqrt, self.dp))

    def sheet(self, method):
        columns = [self.dp, self.dh, self.ts, self.tm] + [self.yaw] * (method == A103)
        header = "dp (mmH2O), dh (mmH2O), stack (C), meter (C)" + ", yaw (deg)" * (method == A103)
        rows = "\n".join(", ".join(map(str, row)) for row in zip(*columns, strict=True))
        return {
            "method": method,
            "reference_o2": "6 %",
            "duct": {"diameter": f"{self.diameter} m"},
            "train": {
                "nozzle": f"{self.nozzle} mm",
                "pitot_cp": self.cp,
                "meter_y": self.y,
                "meter": "wet" if self.wet else "dry",
            },
            "gas": {
                "barometer": f"{self.bar} mmHg",
                "static": f"{self.static} mmH2O",
                "o2": f"{self.o2} %",
                "co2": f"{self.co2} %",
            },
            "run": {
                "duration": f"{self.minutes} min",
                "meter_volume": f"{self.litres} L",
                "points": f"{header}\n{rows}",
            },
            "water": {"condensed": f"{self.water - 10} mL", "desiccant": "10 g"},
            "lab": {"particulate": f"{self.mg} mg"},
        }


def by_us_equations(r, k1, per_ml, per_g, k8, standard_k):
    ts = mean(r.ts) + 273
    volume = k1 * r.y * r.litres / 1000 * r.pm / (mean(r.tm) + 273)
    vapour = per_ml * (r.water - 10) + per_g * 10
    bws = vapour / (vapour + volume)
    ms = r.md * (1 - bws) + 18 * bws
    vs = 34.97 * r.cp * r.root * math.sqrt(ts / (r.ps * ms))
    nozzle_m2 = math.pi / 4 * (r.nozzle / 1000) ** 2
    rate = k8 * ts * volume / (r.ps * vs * nozzle_m2 * r.minutes * (1 - bws))
    return volume, bws, vs, 3600 * (1 - bws) * vs * r.area * standard_k / ts * r.ps / 760, rate


def by_a450(r):
    return by_us_equations(r, 0.3594, 0.001243, 0.001245, 4.637, 273)


def by_epa(r):
    return by_us_equations(r, 0.3858, 0.001333, 0.001335, 4.320, 293)


def by_a103(r):
    bws = by_a450(r)[1]
    ms = r.md * (1 - bws) + 18 * bws
    va = mean(
        34.97 * r.cp * math.sqrt(dp * (t + 273) / (r.ps * ms)) * math.cos(math.radians(yaw))
        for dp, t, yaw in zip(r.dp, r.ts, r.yaw, strict=True)
    )
    return (
        None,
        bws,
        va,
        3600 * (1 - bws) * va * r.area * 293 / (mean(r.ts) + 273) * r.ps / 760,
        None,
    )


def by_a101(r):
    ts, tm = mean(r.ts) + 273, mean(r.tm) + 273
    litres = r.y * r.litres * 273 / tm * (r.pm - r.pv) / 760
    xw = 22.4 / 18 * r.water / (litres + 22.4 / 18 * r.water)
    density = (r.md * (1 - xw) + 18 * xw) / 22.4 * 273 / ts * r.ps / 760
    v = mean(r.cp * math.sqrt(2 * 9.81 * h / density) for h in r.dp)
    qm = math.pi / 4 * r.nozzle**2 * v * (1 - xw) * tm / ts * r.ps / (r.pm - r.pv) * 60e-3
    flow = r.area * v * 273 / ts * r.ps / 760 * 3600 * (1 - xw)
    return litres / 1000, xw, v, flow, 100 * r.y * r.litres / r.minutes / qm


def by_gbt(r):
    ts, tm = mean(r.ts) + 273, mean(r.tm) + 273
    ps, pm = r.bar * 133.322 + r.static * 9.80665, r.bar * 133.322 + mean(r.dh) * 9.80665
    litres = r.y * r.litres * 273 / tm * pm / 101300
    xw = 1.24 * r.water / (litres + 1.24 * r.water)
    ms = r.md * (1 - xw) + 18 * xw
    v = 128.9 * r.cp * math.sqrt(ts / (ms * ps)) * r.root * math.sqrt(9.80665)
    drawn_m_s = r.y * r.litres / r.minutes / 60e-3 * pm / ps * ts / tm / (1 - xw)
    flow = 3600 * r.area * v * ps / 101300 * 273 / ts * (1 - xw)
    return litres / 1000, xw, v, flow, 100 * drawn_m_s / (math.pi / 4 * r.nozzle**2) / v


@pytest.mark.parametrize(
    ("method", "by_hand", "wet"),
    [
        (A450, by_a450, False),
        (EPA, by_epa, False),
        (A103, by_a103, False),
        (A101, by_a101, False),
        (A101, by_a101, True),
        (A441, by_a101, True),
        (GBT, by_gbt, False),
    ],
)
def test_random_sheets_agree_with_the_printed_equations(method, by_hand, wet):
    for seed in range(25):
        readings = Readings(seed, wet)
        volume, moisture, velocity, flow, rate = by_hand(readings)
        expected = {
            "results.moisture_pct": 100 * moisture,
            "results.velocity_m_s": velocity,
            "results.flow_dry_std_m3_h": flow,
            "results.flow_wet_std_m3_h": flow / (1 - moisture),
        }
        if volume:
            air, mg_m3 = 20.9 if method == EPA else 21, readings.mg / volume
            expected |= {
                "results.sample_volume_std_m3": volume,
                "results.isokinetic_pct": rate,
                "pollutants.particulate.mg_m3": mg_m3,
                "pollutants.particulate.corrected_mg_m3": mg_m3 * (air - 6) / (air - readings.o2),
                "pollutants.particulate.kg_h": mg_m3 * flow / 1e6,
            }
        found = flat(document("calc", readings.sheet(method)))
        assert {key: found[key] for key in expected} == pytest.approx(expected, rel=4e-4), seed


@pytest.mark.parametrize(
    ("key", "gone", "kept"),
    [
        ("train.meter_y", "sample_volume_std_m3", "dry_molar_mass"),
        ("train.nozzle", "isokinetic_pct", "velocity_m_s"),
        ("train.pitot_cp", "velocity_m_s", "moisture_pct"),
        ("gas.static", "velocity_m_s", "sample_volume_std_m3"),
        ("gas.co2", "dry_molar_mass", "moisture_pct"),
        ("water", "moisture_pct", "sample_volume_std_m3"),
        ("duct", "flow_actual_m3_h", "velocity_m_s"),
    ],
)
def test_what_is_not_given_is_not_guessed(key, gone, kept):
    result = calc(A450, {key: None})
    assert gone not in result["results"]
    assert kept in result["results"]
    assert result["verdict"] == "incomplete"
    assert key in " ".join(result["notes"])


def test_a101_has_no_y_in_its_equation():
    assert calc(A101, {"train.meter_y": None})["results"] == calc(A101)["results"]


def test_another_reference_temperature_scales_only_standard_figures():
    own, warm = flat(calc(A450)), flat(calc(A450, {"reference_temperature": "25 C"}))
    for key in ("results.sample_volume_std_m3", "results.flow_dry_std_m3_h"):
        assert warm[key] == pytest.approx(own[key] * 298 / 273)
    assert warm["pollutants.hcl.mg_m3"] == pytest.approx(own["pollutants.hcl.mg_m3"] * 273 / 298)
    for key in (
        "results.isokinetic_pct",
        "results.moisture_pct",
        "pollutants.hcl.ppm",
        "pollutants.hcl.kg_h",
        "pollutants.hcl.actual_mg_m3",
    ):
        assert warm[key] == pytest.approx(own[key])
