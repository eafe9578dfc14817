"""Settings and the sealing key: a damaged copy is reported, and never replaced in silence."""

import pytest

from isocalc import record, settings
from isokin.simulator import volumes
from isokin.simulator.simulate import FieldDay
from support import cuts, field_day


def start(flash=None, **files):
    """Switch on, and stop at the home menu. Returns the warnings shown, and the world."""
    day = FieldDay(field_day.scenario())
    if flash:
        day.world.electronics.flash.data[:] = flash
    volumes.fill_flash(day.world, {f"data/{n.replace('_', '.')}.csv": files[n] for n in files})
    warnings, usual = [], day.operator.habits["home.damaged"]

    def read(operator, view):
        yield from operator.wait(0.3)
        warnings.append(" ".join(operator.look().rows[1:4]).strip())
        yield from usual(operator, view)

    day.operator.habits["home.damaged"] = read
    day.operator.errands.clear()
    field_day.work(day)
    return warnings, day.world


def flash_of(world):
    return bytes(world.electronics.flash.data)


@pytest.fixture(scope="module")
def new():
    warnings, world = start()
    assert warnings == []
    return world


def test_one_damaged_copy_is_reported_and_restored(new):
    before = volumes.flash_files(new)
    spoilt = before["data/calibration.1.csv"].replace(b"set,2", b"set,3")
    warnings, world = start(flash_of(new), calibration_1=spoilt, key_2=b"\xff" * 100)
    assert warnings == [
        name + " Restored from the second copy." for name in ("Calibration", "Sealing key")
    ]
    assert volumes.flash_files(world) == before


def test_lost_settings_are_reported_at_every_start(new):
    first, world = start(flash_of(new), calibration_1=b"x", calibration_2=b"x")
    second, _ = start(flash_of(world))
    assert first == second
    assert first[0].startswith("Calibration Both copies are lost")


@pytest.mark.parametrize("content", [b"damaged", b""], ids=["damaged", "missing"])
def test_a_lost_key_is_reported_before_it_is_replaced(new, content):
    used = record.dump_settings(settings.COUNTERS, {"last_log": 7})
    files = {"key_1": content, "key_2": content, "counters_1": used, "counters_2": used}
    warnings, world = start(flash_of(new), **files)
    assert [warning[:17] for warning in warnings] == ["Sealing key Lost."]
    assert len(cuts.key_of(world)) == 32
    assert start(flash_of(world))[0] == []
