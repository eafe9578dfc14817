"""The small functions that the console uses while it samples."""

import datetime
import subprocess
import sys

import pytest
from iapws import IAPWS95

from isocalc import dates, gas, isokinetic, methods
from isocalc.run import Run

STACK = isokinetic.Stack(180, 99000, 30.0, 0.15)


@pytest.mark.parametrize("celsius", [0.02, 5, 20, 35, 50, 75, 99, 120, 200, 300, 370])
def test_saturation_pressure(celsius):
    assert gas.saturation_pa(celsius) == pytest.approx(
        IAPWS95(T=celsius + 273.15, x=0).P * 1e6, rel=1e-4
    )


def test_saturation_outside_the_liquid_range():
    assert gas.saturation_pa(-10) == pytest.approx(286.5, rel=0.002)  # supercooled water
    assert gas.saturated_frac(1000, 101325) == 1


@pytest.mark.parametrize("meter", ["dry", "wet"])
@pytest.mark.parametrize("name", methods.NAMES)
def test_k_factor_orifice_and_meter_flow_agree(name, meter):
    method = methods.load(name)
    speed = isokinetic.velocity_m_s(method, STACK, 0.84, 150)
    flow = isokinetic.meter_flow_m3_s(STACK, speed, 0.007, 30, 100500, meter)
    standard = isokinetic.standard_volume_m3(method, flow * 60, 30, 100500, meter)
    rate = isokinetic.isokinetic_frac(method, STACK, standard, speed, 0.007, 60)
    assert rate == pytest.approx(1, rel=0.001)

    dh = 150 * isokinetic.k_factor(STACK, 0.84, 0.007, 460, 30, 100500, meter)
    mass = gas.wet_molar_mass(30.0, gas.meter_vapour_frac(meter, 30, 100500))
    # The printed constant of the K factor takes air as 28.87 g/mol, which is worth 0.15 %.
    assert isokinetic.orifice_flow_m3_s(dh, 460, 30, 100500, mass) == pytest.approx(
        flow, rel=0.0025
    )


def test_dh_at_is_the_drop_at_the_rated_flow():
    assert isokinetic.orifice_flow_m3_s(460, 460, 20, 101325, 28.96) * 60000 == pytest.approx(21.24)
    assert isokinetic.orifice_flow_m3_s(-1, 460, 20, 101325, 28.96) == 0


def test_no_flow_has_no_isokinetic_rate():
    assert isokinetic.isokinetic_frac(methods.load("epa-5"), STACK, 0.1, 0, 0.007, 60) is None


def test_dates_against_the_calendar():
    start = datetime.date(1999, 12, 1)
    for days in range(0, 40000, 7):
        day = start + datetime.timedelta(days)
        assert dates.day_number(day.timetuple()[:3]) - dates.day_number((1999, 12, 1)) == days
    assert (
        dates.days_valid((2027, 8, 31), 6)
        == (datetime.date(2028, 2, 29) - datetime.date(2027, 8, 31)).days
    )


def test_a_profile_lists_its_constants():
    constants = dict(methods.load("niea-a101").constants())
    assert (constants["standard_k"], constants["isokinetic_low"], constants["leak_frac"]) == (
        273,
        0.95,
        0.04,
    )
    assert dict(methods.load("niea-a101", "tubes").constants())["leak_frac"] == 0.02


def test_only_the_profile_in_use_is_imported():
    code = (
        "import sys; from isocalc import checks, field, methods; methods.load('gbt-16157');"
        "print(*[name for name in sys.modules if name.startswith('isocalc.')])"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout
    assert "gbt_16157" in loaded
    assert not any(word in loaded for word in ("niea", "epa", "family", "office"))


def test_unknown_names_are_errors():
    with pytest.raises(ValueError, match="must be one of"):
        methods.load("base")
    with pytest.raises(TypeError, match="nozzle_mm"):
        Run(nozzle_mm=6)
