"""When a check applies, what it says, and that missing data is never a pass."""

import pytest

from support.limit_cases.edits import (
    POOR,
    TUBES,
)
from support.sheets import A101, A103, A441, A450, GBT, calc, points, statuses


@pytest.mark.parametrize(
    ("method", "gone", "check_id"),
    [
        (A450, "duct.before_disturbance", "site_before_disturbance"),
        (A450, "duct.after_disturbance", "point_count"),
        (A450, "run.leak_before", "leak_before"),
        (A450, "run.leak_after", "leak_after"),
        (A450, "run.leak_after.vacuum", "leak_after_vacuum"),
        (A450, "run.highest_vacuum", "leak_after_vacuum"),
        (A450, "run.pitot_leak_after", "pitot_leak_after"),
        (A450, "run.probe_temperature", "probe_temperature"),
        (A450, "run.impinger_temperature", "exit_temperature"),
        (A450, "calibration.meter", "meter_calibration"),
        (A450, "date", "thermometers_calibration"),
        (A450, "lab.hcl.blank", "absorbent_blank"),
        (A450, "lab.hcl.volume", "lab_results"),
        (A101, "run.meter_volume", "leak_after"),
        (A441, "lab.h2so4.aliquot", "lab_results"),
        (GBT, "run.velocity_after", "velocity_drift"),
        (GBT, "series", "sample_count"),
    ],
)
def test_missing_data_is_never_a_pass(method, gone, check_id):
    result = calc(method, {gone: None})
    assert statuses(result, check_id) == {"missing"}
    assert result["verdict"] == "incomplete"


def test_a_rule_that_does_not_apply_is_left_out():
    assert not statuses(calc(A101, {"train.filter_in_stack": True}), "filter_temperature")
    assert statuses(calc(A450, {"train.filter_in_stack": True}), "filter_temperature") == {"pass"}
    assert not statuses(calc(GBT, TUBES | {"run.pollutant": "nox"}), "gas_heat")
    assert not statuses(calc(GBT), "probe_temperature")
    assert not statuses(calc(A103), "isokinetic")
    assert not statuses(calc(A450), "leak_change")
    traverse = calc(A450, {"kind": "velocity", "lab": None, "run.leak_after": None})
    assert traverse["verdict"] == "valid"


def test_a_poor_site_needs_angles_and_blockage():
    result = calc(A103, POOR | {"run.points": points(40, yaw=5)})
    assert statuses(result, "resultant_angle") == statuses(result, "blockage") == {"missing"}
    assert statuses(result, "point_count") == {"pass"}


def test_a_finer_gauge_clears_low_readings():
    low = {"run.points": points(dp=0.5, yaw=0)}
    assert statuses(calc(A103, low), "gauge_sensitivity") == {"fail"}
    assert statuses(calc(A103, low | {"train.dp_resolution": "0.5 Pa"}), "gauge_sensitivity") == {
        "pass"
    }


def test_a_check_carries_value_limit_and_clause():
    checks = calc(A450, {"run.leak_after.rate": "0.57004 L/min"})["checks"]
    check = next(check for check in checks if check["id"] == "leak_after")
    assert (check["value"], check["high"]) == pytest.approx((0.57004, 0.57))
    assert (check["unit"], check["clause"]) == ("L/min", "6(1)4")
    assert (
        check["message"]
        == "Leak after the run: 0.57004 L/min; the method asks for at most 0.57 L/min."
    )
