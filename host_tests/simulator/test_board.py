"""The stand-ins and the session, through short scripts on real MicroPython."""

import calendar
import os

import pytest

from isokin.errors import Failure
from isokin.simulator import interpreter, volumes, wire
from isokin.simulator.conditions import Conditions
from support.simworld import play, scripted_world

both = pytest.mark.parametrize("board", ["pico", "esp32"])
TIMER = 'Timer(-1 if "zero" in GPIO else 0)'


def said(source, board="pico", seconds=3, **options):
    outcome = play(scripted_world(source, board), seconds, **options)
    assert "Traceback" not in outcome.console, outcome.console
    return outcome.said


def test_the_firmware_sees_its_flash_and_nothing_of_the_host():
    source = """
        import vfs, socket
        say(sorted(os.listdir("/")), open("data/a.txt").read())
        say(fails(lambda: open("/etc/hostname")), fails(lambda: __import__("simulator")) is None)
        say(hasattr(vfs, "VfsPosix"), hasattr(os, "system"), hasattr(socket, "socket"))
        with open("kept", "w") as file:
            file.write("yes")
    """
    world = scripted_world(source, files={"data/a.txt": b"extra"})
    seen = [[["data", "main.py"], "extra"], [["OSError", 2], False], [False] * 3]
    assert play(world).said == seen
    assert volumes.flash_files(world)["kept"] == b"yes"


def test_the_heap_is_twice_an_rp2040s():
    (free,) = said("gc.collect(); say(gc.mem_free())")
    assert 0.93 < free / (2 * 236 * 1024) <= 1


def test_the_collection_threshold_reads_back_as_set():
    assert said("say(gc.threshold()); gc.threshold(8192); say(gc.threshold())") == [-1, 8192]


def test_heap_samples_follow_what_is_live():
    world = scripted_world("time.sleep(1.5); kept = bytearray(50_000); bytearray(90_000)")
    first, second = play(world, 2.5, heap_period_s=1).notes["heap_bytes"]
    assert second - first == pytest.approx(50_000, abs=3000)


def test_ticks_wrap_and_polling_ends():
    source = """
        start, start_us = time.ticks_ms(), time.ticks_us()
        while time.ticks_diff(time.ticks_add(start, 900), time.ticks_ms()) > 0:
            pass
        say(start > time.ticks_ms(), time.ticks_diff(time.ticks_us(), start_us) / 1000)
    """
    assert said(source, ticks_start_ms=2**30 - 600) == [[True, pytest.approx(900, abs=1)]]


@pytest.mark.parametrize(("board", "year", "epoch"), [("pico", 2021, 1970), ("esp32", 2000, 2000)])
def test_wall_clock(board, year, epoch):
    source = """
        say(time.localtime()[0])
        machine.RTC().datetime((2028, 2, 29, 0, 23, 59, 59, 0))
        time.sleep(1)
        say(time.time(), machine.RTC().datetime())
    """
    seconds = calendar.timegm((2028, 3, 1, 0, 0, 0)) - calendar.timegm((epoch, 1, 1, 0, 0, 0))
    assert said(source, board) == [year, [seconds, [2028, 3, 1, 2, 0, 0, 0, 0]]]


@pytest.mark.parametrize(
    ("board", "code", "error"),
    [
        ("pico", "machine.Counter", "AttributeError"),
        ("pico", "WDT(timeout=8389)", "ValueError"),
        ("pico", "Timer(0)", "ValueError"),
        ("pico", "SPI(0, sck=Pin(10), mosi=Pin(19), miso=Pin(16))", "ValueError"),
        ("pico", "I2C(1, scl=Pin(5), sda=Pin(4))", "ValueError"),
        ("pico", "spi('card', 1000).init(firstbit=SPI.LSB)", "NotImplementedError"),
        ("pico", "time.sleep_ms(0.5)", "TypeError"),
        ("esp32", "__import__('rp2')", "ImportError"),
        ("esp32", "Timer(-1)", "ValueError"),
        ("esp32", "Timer(0).init(period=5, callback=print, hard=True)", "ValueError"),
        ("esp32", "Pin(34, Pin.OUT)", "ValueError"),
        ("esp32", "WDT(timeout=60000)", None),
    ],
)
def test_what_each_port_refuses(board, code, error):
    (failure,) = said(f"say(fails(lambda: {code}))", board)
    assert (failure and failure[0]) == error


@pytest.mark.parametrize(
    ("board", "absent", "slow"), [("pico", 5, ["OSError", 110]), ("esp32", 19, None)]
)
def test_i2c_errors(board, absent, slow):
    source = """
        say(i2c().scan(), fails(lambda: i2c().readfrom(0x50, 1)))
        say(fails(lambda: i2c(freq=100_000).writeto(0x3C, b"\\x40" + bytes(1024))))
    """
    assert said(source, board) == [[[0x20, 0x3C, 0x5D, 0x68], ["OSError", absent]], slow]


@both
def test_clocking_a_stuck_bus_free(board):
    source = """
        say(fails(lambda: i2c().readfrom(0x68, 1)))
        scl, sda = (Pin(GPIO[name], Pin.OPEN_DRAIN, value=1) for name in ("i2c_scl", "i2c_sda"))
        say(sda())
        for _ in range(9):
            scl(0)
            scl(1)
        say(sda(), i2c().readfrom_mem(0x5D, 0x0F, 1)[0])
    """
    world = scripted_world(source, board)
    world.electronics.i2c.set_stuck(True)
    assert play(world).said == [["OSError", 110], 0, [1, 0xB1]]


def test_stop_floats_without_its_pull_up():
    source = """
        say(Pin(GPIO["stop"], Pin.IN)())
        stop = Pin(GPIO["stop"], Pin.IN, Pin.PULL_UP)
        while stop():
            time.sleep_ms(1)
        say(time.ticks_ms())
    """
    world = scripted_world(source)
    world.after(1.5, lambda: world.press("stop"))
    assert play(world).said == [0, pytest.approx(1500, abs=2)]


def test_callbacks_wait_for_a_transfer_or_an_erase_and_never_nest():
    source = """
        times, depth = [], []
        def tick(timer):
            depth.append(0)
            times.append((time.ticks_diff(time.ticks_ms(), start), len(depth)))
            time.sleep_ms(15 if len(times) == 1 else 0)
            depth.pop()
        bus, start = i2c(), time.ticks_ms()
        timer = Timer(-1, period=10, callback=tick)
        time.sleep_ms(45)
        bus.writeto(0x3C, b"\\x40" + bytes(1024))
        say(times)
        with open("big", "wb") as file:
            file.write(bytes(3000))
    """
    outcome = play(scripted_world(source))
    times, depths = zip(*outcome.said[0], strict=True)
    assert times == pytest.approx([10, 25, 30, 40, 68.5, 68.5], abs=1)
    assert set(depths) == {1}
    assert 45_000 <= outcome.notes["timer_gap_us"][-1] <= 55_100


@pytest.mark.parametrize("lock_heap", [False, True])
def test_an_exception_in_a_callback_is_printed_and_the_timer_goes_on(lock_heap):
    world = scripted_world("Timer(-1, period=500, callback=lambda timer: [1][len(str(timer))])")
    console = play(world, 1.4, lock_heap=lock_heap).console
    assert console.count("MemoryError" if lock_heap else "IndexError") == 2
    assert world.violations == ({"timer: MemoryError in a callback": 2} if lock_heap else {})


@both
def test_a_tick_allocates_nothing_and_counts_every_pulse(board):
    source = f"""
        enable, beat, pump = out("decoder_enable", 1), out("heartbeat", 0), out("pump", 1)
        sensors, bus, dog = spi("sensor", 500_000), i2c(), WDT(timeout=500)
        valve = PWM(Pin(GPIO["valve"]), freq=2000, duty_u16=0)
        stop, pulse = Pin(GPIO["stop"], Pin.IN, Pin.PULL_UP), Pin(GPIO["meter_pulse"], Pin.IN)
        if "zero" in GPIO:
            import rp2
            machine0 = rp2.StateMachine(0, rp2.asm_pio()(None), freq=125_000, in_base=pulse)
            machine0.active(1)
            codes = [rp2.asm_pio_encode(text, 0) for text in ("in_(x, 16)", "push(noblock)")]
            def count():
                machine0.exec(codes[0])
                machine0.exec(codes[1])
                return -machine0.get() & 0xFFFF
        else:
            count = machine.Counter(0, pulse, edge=machine.Counter.RISING).value
        frame, four, block, page = bytearray(7), bytearray(4), bytearray(128), bytearray(129)
        page[0] = 0x40
        ticks = pulses = 0
        def tick(timer):
            global ticks, pulses
            enable(0); sensors.write_readinto(b"\\xf0\\0\\0\\0\\0\\0\\0", frame); enable.value(1)
            enable(0); sensors.write(b"\\xaa\\0\\0"); enable.on()
            sensors.readinto(four)
            sensors.readinto(block)
            bus.readfrom_mem_into(0x68, 0, frame)
            bus.writeto(0x3C, page)
            try:
                bus.readfrom_mem_into(0x50, 0, four)
            except OSError:
                pass
            valve.duty_u16(22_000 + ticks if ticks < 60 else 0)
            time.ticks_diff(time.ticks_us(), time.ticks_add(time.ticks_ms(), 1))
            beat(ticks & stop())
            dog.feed()
            pulses = count()
            ticks += 1
        {TIMER}.init(period=50, callback=tick)
        time.sleep_ms(5020)
        say(ticks, pulses)
    """
    world = scripted_world(source, board)
    outcome = play(world, 7, lock_heap=True)
    assert not world.violations, outcome.console
    assert outcome.said == [[100, int(world.read_dial_m3() / 2e-6)]]
    assert outcome.said[0][1] > 400


@pytest.mark.parametrize(
    ("board", "ending", "cause", "pump"),
    [
        ("pico", "WDT(timeout=1000)", 3, 0),
        ("pico", "time.sleep(1); machine.reset()", 3, 0),
        ("esp32", "WDT(timeout=1000)", 3, 1),
        ("esp32", "time.sleep(1); machine.reset()", 2, 1),
    ],
)
def test_resets(board, ending, cause, pump):
    source = f"""
        say(machine.reset_cause())
        if machine.reset_cause() == machine.PWRON_RESET:
            out("pump", 1)
            {ending}
    """
    world = scripted_world(source, board)
    outcome = play(world, 4)
    assert outcome.said == [1, cause]
    assert outcome.boots[1][0] == pytest.approx(world.wiring.port.boot_us / 1e6 + 1, abs=0.02)
    assert world.electronics.raw["pump"] == pump


@both
def test_outputs_outlive_an_uncaught_exception(board):
    world = scripted_world('PWM(Pin(GPIO["valve"]), freq=2000, duty_u16=65535); 1 / 0', board)
    assert "ZeroDivisionError" in play(world).console
    assert world.electronics.raw["valve"] == 1


def test_an_exception_in_boot_skips_main():
    outcome = play(scripted_world("say(1)", files={"boot.py": b"1 / 0"}))
    assert "ZeroDivisionError" in outcome.console and not outcome.said


@pytest.mark.parametrize(
    ("board", "ending", "level"),
    [
        ("pico", "valve.deinit()", 1),
        ("esp32", "valve.deinit()", 0),
        ("pico", "pin.off()", 0.5),
        ("pico", "out('valve', 0); valve.duty_u16(9000)", 0),
    ],
)
def test_ways_to_stop_a_pwm(board, ending, level):
    source = f"pin = out('valve', 1); valve = PWM(pin, freq=2000, duty_u16=32768); {ending}"
    world = scripted_world(source, board)
    play(world)
    assert world.electronics.raw["valve"] == pytest.approx(level, abs=1e-4)


@pytest.mark.parametrize(("setup", "expected"), [("", ["stopped"]), ("kbd_intr(-1)", ["done"])])
def test_ctrl_c(setup, expected):
    source = f"""
        from micropython import kbd_intr
        {setup}
        try:
            time.sleep(2)
            say("done")
        except KeyboardInterrupt:
            say("stopped")
    """
    world = scripted_world(source)
    world.after(1, lambda: setattr(world, "ctrl_c", True))
    assert play(world).said == expected


def test_a_power_cut_ends_the_board_at_once_and_the_world_goes_on():
    source = """
        say(os.listdir(), machine.reset_cause())
        try:
            out("buzzer", 1)
            time.sleep(100)
        finally:
            open("too late", "w").close()
    """
    world = scripted_world(source)
    steps = []
    world.on_step = lambda: steps.append((world.now_us, world.buzzer))
    world.after(1.01, lambda: world.cut_power(off_s=2))
    world.after(4, world.end)
    outcome = play(world, 60)
    assert outcome.said == [[["main.py"], 1]] * 2
    assert outcome.boots == [(0, 0), (3.01, 0)] and not outcome.timed_out
    assert [now for now, _ in steps] == list(range(50_000, 4_000_001, 50_000))
    assert [steps[n][1] for n in (19, 20, 59, 79)] == [True, False, False, True]


def test_a_cut_leaves_an_erase_part_done():
    world = scripted_world("")
    flash = world.electronics.flash
    last = len(flash.data) - wire.FLASH_BLOCK
    flash.program(last, b"\x0f" * 4096)
    flash.program(last, b"\xf1" * 4096)
    flash.erase(last)
    world.elapse(wire.FLASH_ERASE_US // 4)
    world.cut_power()
    assert flash.read(last, 4096) == b"\xff" * 1024 + b"\x01" * 3072
    assert flash.erases[-1] == 1


def test_urandom_follows_the_seed_and_differs_at_each_boot():
    def draws(seed):
        world = scripted_world("say(os.urandom(8).hex())", conditions=Conditions(seed))
        world.after(1, lambda: world.cut_power(0.1))
        return play(world).said

    first = draws(1)
    assert first == draws(1)
    assert len({*first, *draws(2)}) == 4


def test_a_board_that_spins_is_reported():
    world = scripted_world("print('last words')\nwhile True: pass")
    with pytest.raises(Failure, match=r"(?s)spun.*last words"):
        play(world, patience_s=1)


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="this system cannot pin a core")
def test_a_session_runs_on_one_core_and_gives_the_rest_back():
    before, during = os.sched_getaffinity(0), []
    world = scripted_world("")
    world.on_step = lambda: during.append(len(os.sched_getaffinity(0)))
    assert play(world, 0.5).timed_out
    assert set(during) == {1} and os.sched_getaffinity(0) == before


def test_without_micropython_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(interpreter.shutil, "which", lambda *args, **options: None)
    with pytest.raises(Failure, match="pip install"):
        scripted_world("")
