"""Failures that others have reported of the card and the heap, all invited in one short run."""

import pytest

from isokin.simulator import volumes
from isokin.simulator.simulate import FieldDay
from support import cuts, field_day

# Added to boot.py. It reports on the USB port, in lines that `crashes` passes over.
WATCHER = """
import builtins, gc, machine
in_tick, pins, told = [False], [], []
start_timer, spi_write, usual_open, usual_print = machine.Timer.init, machine.SPI.write, open, print
def marking_init(timer, callback, **options):
    def marked(timer):
        in_tick[0] = True
        callback(timer)
        in_tick[0] = False
    start_timer(timer, callback=marked, **options)
def tell(what):
    if in_tick[0]:
        usual_print("isokin: the tick used", what)
    elif what not in told:
        told.append(what)
        usual_print("isokin: the foreground used", what)
def watched_write(spi, data):
    if spi._id == 1:
        tell("the card")
    spi_write(spi, data)
def watched_open(*arguments):
    tell("a file")
    return usual_open(*arguments)
def riddle_heap():
    # With the stand-ins' names, MicroPython's table outgrows what a board's does: test_bundle.py.
    for at in range(500):
        hasattr(gc, "name%d" % at)
    blocks = [None] * 2000
    try:
        for at in range(len(blocks)):
            blocks[at] = (None,) * 62
    except MemoryError:
        for at in range(len(blocks)):
            if at % 15:
                blocks[at] = None
    pins.append(blocks)
    gc.collect()
    try:
        while True:
            pins.append(bytearray(8192))
    except MemoryError:
        usual_print("isokin: no block of 8 KiB in", gc.mem_free())
def riddling_print(*words, **options):
    if words == ("isokin: run in progress",) and not pins:
        riddle_heap()
    usual_print(*words, **options)
machine.Timer.init, machine.SPI.write = marking_init, watched_write
builtins.open, builtins.print = watched_open, riddling_print
"""


@pytest.fixture(scope="module")
def day():
    day = FieldDay(field_day.scenario("niea-a441", 10))
    boot = volumes.flash_files(day.world)["boot.py"]
    volumes.fill_flash(day.world, {"boot.py": boot + WATCHER.encode()})
    card, sensors = day.world.electronics.card, day.world.electronics.sensor_bus
    card.stall_chance = 0.1
    day.commands, day.overlaps = set(), 0
    take_command, transfer = card._take_command, sensors.transfer

    def note_command(image, frame, hz):
        day.commands.add(frame)
        take_command(image, frame, hz)

    def note_overlap(data):
        day.overlaps += card._selected
        return transfer(data)

    card._take_command, sensors.transfer = note_command, note_overlap
    day.console = field_day.work(day).console
    [day.log] = field_day.logs(day)
    return day


def test_reading_the_sensors_in_the_middle_of_a_write_disturbs_neither(day):
    """github.com/micropython/micropython/pull/6007"""
    assert day.overlaps > 100
    assert day.log.events("alarm") == day.log.events("glitches") == []
    assert cuts.complaints(day.world.card) == []


def test_every_command_to_the_card_has_its_crc_and_its_stop_bit(day):
    """github.com/micropython/micropython-lib/pull/1079. The CRC is x^7 + x^3 + 1."""
    assert {frame[0] & 0x3F for frame in day.commands} >= {0, 8, 9, 13, 17, 24, 41, 55, 58, 59}
    for frame in day.commands:
        rest = int.from_bytes(frame) >> 1
        while rest >> 7:
            rest ^= 0x89 << rest.bit_length() - 8
        assert (rest, frame[5] & 1) == (0, 1), frame.hex()


def test_no_file_or_sector_is_touched_from_the_timer(day):
    """github.com/micropython/micropython/issues/4575"""
    assert "the foreground used the card" in day.console
    assert "the foreground used a file" in day.console
    assert "the tick used" not in day.console


def test_a_run_is_finished_and_judged_on_a_heap_that_has_only_small_blocks(day):
    """github.com/micropython/micropython/issues/2057. Objects here are twice a board's size."""
    free = day.console.partition("no block of 8 KiB in ")[2].split()[0]
    assert int(free) > 46_000
    assert day.log.events("result")[0]["verdict"] == "valid"
    assert cuts.status(cuts.key_of(day.world), day.log.data) == "sealed"
