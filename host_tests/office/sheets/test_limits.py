"""Every limit, from a sheet, on both sides."""

import pytest

from isocalc import methods
from isocalc.office import rules
from isokin.office import wording
from support.limit_cases import calibration, constant_flow, laboratory, sampling, train
from support.sheets import calc, statuses

SUBJECTS = (sampling, train, constant_flow, calibration, laboratory)
EACH = [(method, *case[1:]) for one in SUBJECTS for case in one.CASES for method in case[0]]


@pytest.mark.parametrize("case", EACH, ids=[f"{case[0]}-{case[1]}" for case in EACH])
def test_limit(case):
    method, check_id, edit, good, bad, *rest = case
    status = rest[0] if rest else "fail"
    for value in good:
        assert statuses(calc(method, edit(value)), check_id) == {"pass"}, value
    for value in bad:
        result = calc(method, edit(value))
        assert statuses(result, check_id) - {"pass"} == {status}, value
        assert status != "fail" or result["verdict"] == "invalid"


def limit_ids(name):
    """The ids of the checks that a method's limits give rise to."""
    ids = set(rules.load(name).limits)
    for kind in methods.KINDS:
        if kind == "isokinetic" or methods.load(name).variant(kind) is not None:
            ids |= set(methods.load(name, kind).limits)
    renamed = {"site": "site_after_disturbance", "leak_decay": "leak_before_decay"}
    return {renamed.get(check_id, check_id) for check_id in ids}


@pytest.mark.parametrize("method", methods.NAMES)
def test_every_limit_has_a_case_and_a_name(method):
    tested = {case[1] for case in EACH if case[0] == method}
    assert limit_ids(method) - tested == set()
    assert (limit_ids(method) | tested) - set(wording.catalogue()) == set()
