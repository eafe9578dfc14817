"""Each figure against a program whose cost is known."""

import pytest

from isokin import bundle
from isokin.emulator import profile
from support.emulated_board import needs_image

pytestmark = needs_image


def console(tick="pass", foreground="time.sleep_ms(20)", before=""):
    """A program that keeps the pump on, so that the world counts it as sampling."""
    return f"""
heartbeat = Pin(7, Pin.OUT)
Pin(1, Pin.OUT, value=1)
def spin(us):
    start = time.ticks_us()
    while time.ticks_diff(time.ticks_us(), start) < us:
        pass
{before}
def tick(timer):
    {tick}
    heartbeat.toggle()
timer = Timer(period=50, callback=tick)
while True:
    {foreground}
"""


def test_a_3_ms_tick_that_allocates_nothing(run):
    figures = run(console("spin(3000)"), 2).figures
    assert 3.0 < figures["tick_mean_ms"] < 3.15
    assert figures["tick_gap_max_ms"] == pytest.approx(50, abs=0.3)
    assert figures["tick_alloc_bytes"] == 0
    assert 6 < figures["cpu_pct"] < 7


def test_the_foregrounds_time_and_garbage_are_not_the_ticks(run):
    other = "other = Timer(period=70, callback=lambda timer: bytearray(99))"
    work = "bytearray(9000); spin(4000); time.sleep_ms(16)"
    figures = run(console(foreground=work, before=other), 2).figures
    assert figures["tick_mean_ms"] < 0.1
    assert figures["tick_alloc_bytes"] == 0
    assert 20 < figures["cpu_pct"] < 35


@pytest.mark.parametrize(
    ("statement", "expected_bytes"),
    [
        ("x = 1.5 * time.ticks_ms()", 16),
        ("bytearray(160)", 16 + 160),
        # A frame of more than 11 words goes on the heap, and is freed when the call returns.
        ("a = b = c = d = e = f = g = h = i = j = k = l = m = 0", 96),
    ],
)
def test_a_tick_that_allocates(run, statement, expected_bytes):
    result = run(console(statement), 1.2)
    assert result.figures["tick_alloc_bytes"] == expected_bytes


def test_a_flash_erase_makes_a_gap(run):
    erase = "time.sleep_ms(500); rp2.Flash().writeblocks(300, data)"
    figures = run(console(foreground=erase, before="data = bytes(8192)"), 2).figures
    blocked_ms = 2 * 45 + 8192 * 0.002
    assert 90 <= figures["tick_gap_max_ms"] <= blocked_ms + 51


def test_live_heap_is_what_micropython_finds_after_a_collection(run):
    keep = "kept = [[str(i) * 9, bytearray(200), i / 7] for i in range(200)]"
    weigh = "[bytes(900) for _ in range(50)]; time.sleep_ms(500); gc.collect(); say(gc.mem_alloc())"
    result = run(console(foreground=weigh, before=keep), 2)
    collected = max(said[0] for said in result.said)
    assert collected > 200 * 200
    assert result.figures["heap_live_kib"] * 1024 == pytest.approx(collected, abs=1000)


def test_a_card_stall_is_seen_and_is_not_counted_as_work(run):
    files = {
        name: content
        for name, content in bundle.build("pico", plain=True).items()
        if name != "main.py"
    }
    mount = "import board\ncard = board.open().card\ncard.start()\nPin(1, Pin.OUT, value=1)"
    write = "time.sleep_ms(700); card.writeblocks(9000, bytes(512))"

    def slow_card(world):
        world.electronics.card.slow = True

    figures = run(console(foreground=write, before=mount), 4, slow_card, files).figures
    assert 499 < figures["card_stall_max_ms"] < 510
    assert figures["tick_gap_max_ms"] < 55
    assert figures["cpu_pct"] < 5


def test_key_to_screen_runs_to_the_last_page_and_passes_over_a_live_reading(run):
    display = """
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
i2c.writeto_mem(0x3C, 0, b"\\x8d\\x14\\x20\\x00\\xa1\\xc8\\xaf")
stop = Pin(14, Pin.IN, Pin.PULL_UP)
def page(number, data):
    i2c.writeto_mem(0x3C, 0, bytes((0x21, 0, 127, 0x22, number, number)))
    i2c.writeto_mem(0x3C, 0x40, data)
def answer():
    while stop():
        time.sleep_ms(1)
    page(7, b"\\x55")
    time.sleep_ms(80)
    for number in range(8):
        page(number, bytes(128))
    time.sleep(9)
"""
    program = console(foreground="answer()", before=display)
    figures = run(program, 2, lambda world: world.after(1.3, lambda: world.press("stop"))).figures
    assert figures["key_to_screen_ms"] == pytest.approx(80 + 8 * 3.3, abs=3)


def test_the_profile_names_the_lines_that_take_the_time_and_allocate(run):
    helper = b"def busy():\n    bytearray(8)\n    for _ in range(500):\n        pass\n"
    program = console("helper.busy()", before="import helper")
    result = run(program, 2, files={"helper.py": helper}, profile=True)
    text = profile.describe(result.outcome.notes, result.trace, lambda at_us: "")
    ticks_part = text.split("# The rest")[0]
    row = next(line for line in ticks_part.splitlines() if line.endswith("helper.py busy"))
    assert float(row.split()[0]) == pytest.approx(20 * result.figures["tick_mean_ms"], rel=0.15)
    assert "<module>" not in ticks_part
    assert text.endswith("  helper.py:2 busy\n")
