"""The tick's integer routines: within 0.1 % of the float equations, and never beyond 31 bits."""

import json
import math
import random

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from isocalc import fixed, isokinetic
from support.interpreters import on_31_bits

SMALL = range(-(2**30), 2**30)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


class Watched(int):
    """An integer whose every result, and every result of those, must be a board's small one."""

    def __new__(cls, value):
        if int(value) not in SMALL:
            raise OverflowError(f"{value} needs more than 31 bits")
        return super().__new__(cls, value)


def _watching(operation):
    return lambda *operands: Watched(operation(*operands))


for _name in ("add", "sub", "mul", "floordiv", "mod", "lshift", "rshift", "and", "or", "xor"):
    for _method in (f"__{_name}__", f"__r{_name}__"):
        setattr(Watched, _method, _watching(getattr(int, _method)))
Watched.__neg__ = _watching(int.__neg__)


def k_by_hand(stack_c, moisture, nozzle_mm):
    """A450 8(11) for Cp 0.84, dH@ 46.7 mmH2O, Md 30, a meter at 25 C and equal pressures."""
    wet_mass = 30 * (1 - moisture) + 18 * moisture
    gas = (1 - moisture) ** 2 * 30 / wet_mass * 298 / (273 + stack_c)
    return 8.038e-5 * 0.84**2 * 46.7 * nozzle_mm**4 * gas


def root_k(stack_c, moisture, nozzle_mm):
    """As the foreground folds it."""
    stack = isokinetic.Stack(stack_c, 101325, 30, moisture)
    k = isokinetic.k_factor(stack, 0.84, nozzle_mm / 1000, 46.7 * 9.80665, 25, 101325)
    return fixed.coefficient(math.sqrt(k))


def dh_pa(root_dh):
    return (int(root_dh) / 2**fixed.ROOT_BITS) ** 2 / 1000


def test_the_watcher_sees_an_intermediate():
    with pytest.raises(OverflowError):
        (Watched(1 << 20) + 1) * 1024 >> 20
    with pytest.raises(OverflowError):
        1 << Watched(30)


@seeded
@given(st.floats(2, 2500), st.floats(0, 1000), st.floats(0, 0.6), st.floats(3, 16))
@example(2, 1000, 0.6, 3)
@example(2, 0, 0, 16)
@example(2500, 1000, 0.6, 3)
@example(2500, 0, 0, 16)
def test_dh(dp_pa, stack_c, moisture, nozzle_mm):
    packed = Watched(root_k(stack_c, moisture, nozzle_mm))
    found = fixed.root_dh(Watched(round(dp_pa * 1000)), packed)
    assert isinstance(found, Watched)
    assert dh_pa(found) == pytest.approx(k_by_hand(stack_c, moisture, nozzle_mm) * dp_pa, rel=1e-3)


@seeded
@given(st.integers(1, 2**30 - 1))
@example(1)
@example(2**22 - 1)
@example(2**28)
@example(2**30 - 1)
def test_roots(n):
    assert fixed.isqrt(Watched(n)) == math.isqrt(n)
    assert int(fixed.root(Watched(n))) == pytest.approx(math.sqrt(n) * 4096, rel=2e-4)


@pytest.mark.parametrize("n", [0, -1, -(2**30)])
def test_a_reversed_pitot_has_no_root(n):
    assert fixed.root(Watched(n)) == fixed.isqrt(Watched(n)) == 0


@seeded
@given(st.integers(-(2**29), 2**29), st.floats(1e-9, 16383))
def test_scaling(value, factor):
    value = int(value / max(factor, 1))
    found = fixed.scale(Watched(value), Watched(fixed.coefficient(factor)))
    assert int(found) == pytest.approx(value * factor, rel=1e-4, abs=1.001)


@pytest.mark.parametrize("factor", [-1e-9, 16384, math.inf, math.nan])
def test_a_factor_that_cannot_be_packed_is_refused(factor):
    with pytest.raises(ValueError, match="out of range"):
        fixed.coefficient(factor)


@seeded
@given(st.integers(2**16, 2**29), st.floats(0.1, 1.99))
def test_ratio(bottom, share):
    top = int(bottom * share)
    found = fixed.ratio(Watched(top), Watched(bottom), 14)
    assert int(found) == pytest.approx(top / bottom * 2**14, rel=1e-3)


def test_a_ratio_out_of_range_stops_at_its_bounds():
    cases = [(-5, 7), (5, 0), (2**30 - 1, 1), (3, 1)]
    found = [fixed.ratio(Watched(top), Watched(bottom), 14) for top, bottom in cases]
    assert found == [0, 32767, 32767, 32767]


@seeded
@given(st.lists(st.integers(2000, 2_500_000), min_size=1, max_size=6), st.integers(1, 8))
def test_the_filter_follows_a_first_order_lag(levels_mpa, shift):
    total, lagged = Watched(levels_mpa[0] << shift), levels_mpa[0]
    for level in levels_mpa:
        for _ in range(25):
            total = fixed.leaky_sum(total, Watched(level), shift)
            lagged += (level - lagged) / 2**shift
            assert abs(int(total) / 2**shift / lagged - 1) < 1e-3


@seeded
@given(
    st.integers(100, 20000),
    st.integers(0, 20000),
    st.lists(st.integers(-40, 40) | st.integers(-8192, 8192), min_size=1, max_size=8),
)
def test_the_pi_follows_the_float_one(kp, ki, errors):
    """Its error is taken of full duty, and it must not wind up while at a limit."""
    pi, integral = fixed.PI(Watched(kp), Watched(ki)), 26214.0
    pi.reset(Watched(26214))
    for error in errors:
        for _ in range(25):
            duty = kp * error + integral
            if 1 <= duty < fixed.FULL:
                integral = min(max(integral + ki / 4096 * error, 0), fixed.FULL)
            wanted = min(max(duty, 0), fixed.FULL)
            assert abs(int(pi.step(Watched(error))) - wanted) < 1e-3 * fixed.FULL


ON_THE_BOARD = """
import json, micropython
from isocalc import fixed

def locked(function, a, b):
    micropython.heap_lock()
    try:
        return function(a, b)
    except MemoryError:
        return None
    finally:
        micropython.heap_unlock()

def settle(total, sample):
    for _ in range(3000):
        total = fixed.leaky_sum(total, sample, 8)
    return total >> 8

def wind(pi, error):
    for _ in range(3000):
        pi.step(error)
    return pi.step(0)

print(json.dumps({
    "wide": locked(lambda a, b: a * b >> 8, 1 << 15, 1 << 15),
    "dh": [locked(fixed.root_dh, dp_mpa, root_k) for dp_mpa, root_k in %s],
    "filter": locked(settle, 0, 2500000),
    "pi": [locked(wind, fixed.PI(2450, 5000), error) for error in (2, 8192)],
}))
"""


def test_on_a_31_bit_micropython_with_the_heap_locked():
    dice = random.Random(1)
    ranges = ((2, 2500), (0, 1000), (0, 0.6), (3, 16))
    cases = [
        [dice.choice([low, high, dice.uniform(low, high)]) for low, high in ranges]
        for _ in range(1000)
    ]
    inputs = [(round(1000 * dp_pa), root_k(*stack)) for dp_pa, *stack in cases]
    found = on_31_bits(ON_THE_BOARD % json.dumps(inputs))
    assert found["wide"] is None  # so a wide intermediate would have been seen
    assert None not in found["dh"]
    expected = [dp_pa * k_by_hand(*stack) for dp_pa, *stack in cases]
    assert [dh_pa(root) for root in found["dh"]] == pytest.approx(expected, rel=1e-3)
    assert found["filter"] == pytest.approx(2_500_000, rel=1e-3)
    assert found["pi"] == [pytest.approx(3000 * 2 * 5000 / 4096, rel=1e-3), 0]
