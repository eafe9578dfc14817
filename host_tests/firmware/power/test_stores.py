"""Settings and the sealing key: a damaged copy is reported, and never replaced in silence."""

import pytest

from isocalc import record, settings
from isokin.office.logs import verify
from isokin.simulator import session, volumes
from isokin.simulator.operator.habits.workshop import plan
from isokin.simulator.simulate import FieldDay
from support import cuts, field_day


def read_warnings(day):
    """A list that will hold the warnings which the operator reads."""
    warnings, usual = [], day.operator.habits["home.damaged"]

    def read(operator, view):
        yield from operator.wait(0.3)
        warnings.append(" ".join(operator.look().rows[1:4]).strip())
        yield from usual(operator, view)

    day.operator.habits["home.damaged"] = read
    return warnings


def start(flash=None, **files):
    """Switch on, and stop at the home menu. Returns the warnings shown, and the world."""
    day = FieldDay(field_day.scenario())
    if flash:
        day.world.electronics.flash.data[:] = flash
    volumes.fill_flash(day.world, {f"data/{n.replace('_', '.')}.csv": files[n] for n in files})
    warnings = read_warnings(day)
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


@pytest.mark.parametrize("loss", ["flash", "counters"])
def test_the_numbering_goes_on_from_the_card_after_a_loss(loss, tmp_path):
    names = ["20260301-0900-5A27-0011", "undated-3f0a-5A27-0012-part2", "20260301-1000-AAAA-0090"]
    names += ["copy of 5A27-0500", "20260301-1100-5A27-99999999"]
    earlier = {f"logs/{name}.csv": b"earlier\n" for name in names}
    day = cuts.day_with(earlier=earlier)
    if loss == "flash":
        installed = session.prepare(day.world.conditions, "pico", {}, {}, None)
        day.world.electronics.flash.data[:] = flash_of(installed)
    else:
        volumes.fill_flash(day.world, {f"data/counters.{copy}.csv": b"x" for copy in (1, 2)})
    warnings = read_warnings(day)
    day.operator.errands[:] = ["home.setup"]
    plan(day.operator, "setup.title", "setup.key")
    field_day.work(day)

    assert warnings[-1].startswith("Sealing key Lost.")
    files = cuts.read_card(day.world.card)
    [name] = [name for name in cuts.own_logs(files) if name not in earlier]
    assert name.endswith("-5A27-0013.csv")
    assert earlier.items() <= files.items()
    # The office still has the old key, and is told that this log names another.
    (tmp_path / "log.csv").write_bytes(files[name])
    assert verify.examine([tmp_path / "log.csv"], [bytes(32)]).status == "other_key"
