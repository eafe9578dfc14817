"""The emulated chip against what the data sheets say of a real one."""

import pytest

from isokin.simulator import wire
from support.emulated_board import needs_image

pytestmark = needs_image

SENSOR_BUS = "spi = SPI(0, 500_000, sck=Pin(18), mosi=Pin(19), miso=Pin(16))"
TIMED = """
def timed(action):
    start = time.ticks_us()
    action()
    return time.ticks_diff(time.ticks_us(), start)
"""


def test_translated_code_gives_the_same_results_in_the_same_time_as_rp2040js(run):
    program = """
        import hashlib, math, re, struct
        digest = hashlib.sha256()
        for i in range(1, 120):
            big = (-7) ** i // (i + 3) ^ (i << 40) >> i % 37
            real = math.sin(i) * math.exp(i / 9) / math.sqrt(i) - i ** 0.3
            try:
                text = re.sub("[1-4]+", "x", "%d %.6g %s" % (big, real, sorted(str(big))))
                digest.update(text + str(struct.unpack("<hb", struct.pack("<f", real))))
                1 // (i % 5)
            except ZeroDivisionError:
                gc.collect()
        say(list(digest.digest()), time.ticks_us())
    """
    [(digest, time_us)] = run(program, 1.5).said
    [(plain_digest, plain_us)] = run(program, 1.5, translate=False).said
    assert digest == plain_digest
    assert time_us == pytest.approx(plain_us, rel=1e-4)


def test_transfers_take_their_time_on_the_wire(run):
    program = f"""{TIMED}
{SENSOR_BUS}
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
short, long, page = bytes(25), bytes(1000), b"\\x40" + bytes(128)
say(timed(lambda: spi.write(short)), timed(lambda: spi.write(long)))
say(timed(lambda: i2c.writeto(0x3C, page)))
"""
    [(short_us, by_dma_us), (page_us,)] = run(program, 0.3).said
    assert 25 * 16 < short_us < 25 * 16 + 60
    assert 16_000 < by_dma_us < 16_100
    # The controller stretches each clock, so 400 kHz comes out about 5 % slow.
    assert 130 * 9 / 0.4 < page_us < 130 * 9 / 0.4 * 1.1


def test_reads_the_worlds_chips(run):
    program = f"""
{SENSOR_BUS}
enable = Pin(17, Pin.OUT, value=1)
for gpio, level in (20, 0), (21, 0), (22, 1), (26, 1):
    Pin(gpio, Pin.OUT, value=level)
time.sleep_ms(300)
enable(0)
frame = spi.read(4)
enable(1)
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
say((frame[0] << 6 | frame[1] >> 2) / 4, list(i2c.readfrom_mem(0x68, 4, 3)))
try:
    i2c.writeto(0x21, b"a")
except OSError as error:
    say(error.errno)
"""
    result = run(program, 0.6)
    [(meter_c, date), (errno,)] = result.said
    assert meter_c == pytest.approx(25, abs=3)
    assert date == [0x02, 0x03, 0x26]
    assert errno == 5
    assert not result.world.violations


def test_outputs_and_the_stop_key_reach_their_pins(run):
    program = """
        valve, stop = PWM(Pin(0), freq=2000, duty_u16=16384), Pin(14, Pin.IN, Pin.PULL_UP)
        Pin(2, Pin.OUT, value=1)
        while stop():
            time.sleep_ms(1)
        say(time.ticks_ms())
    """
    result = run(program, 0.4, lambda world: world.after(0.25, lambda: world.press("stop")))
    assert 250 <= result.said[0][0] <= 253
    assert result.world.electronics.raw["valve"] == pytest.approx(0.25, abs=1e-3)
    assert result.world.electronics.raw["probe_heater"] == 1


def test_pio_counts_every_pulse_of_the_meter_even_while_flash_is_erased(run):
    program = """
        @rp2.asm_pio()
        def count():
            label("again")
            wait(0, pin, 0).delay(31)
            wait(1, pin, 0)
            jmp(x_dec, "again").delay(31)
        counter = rp2.StateMachine(0, count, freq=125_000, in_base=Pin(9, Pin.IN, Pin.PULL_UP))
        counter.active(1)
        heartbeat, pump = Pin(7, Pin.OUT), Pin(1, Pin.OUT, value=1)
        valve = PWM(Pin(0), freq=2000, duty_u16=60000)
        for step in range(30):
            heartbeat.toggle()
            pump(step < 15)
            if step == 10:
                open("file", "w").write("x" * 9000)
            time.sleep_ms(100)
        counter.exec("in_(x, 16)")
        counter.exec("push()")
        say(-counter.get() & 0xFFFF)
    """
    result = run(program, 4)
    assert result.said[0][0] == int(result.world.read_dial_m3() / 2e-6) > 200


def test_flash_takes_time_to_erase_and_outlasts_every_kind_of_reset(run):
    program = f"""{TIMED}
with open("count", "a") as file:
    file.write("x")
count = len(open("count").read())
say(count, machine.reset_cause() == machine.PWRON_RESET)
if count == 1:
    say(timed(lambda: rp2.Flash().ioctl(6, 300)))
time.sleep_ms(100)
if count == 1:
    machine.reset()
if count == 2:
    machine.WDT(timeout=700)
"""
    result = run(program, 2.6, lambda world: world.after(2, lambda: world.cut_power(0.1)))
    erase_us = result.said.pop(1)[0]
    assert 45_000 < erase_us < 45_500
    assert result.said == [[1, True], [2, False], [3, False], [4, True]]
    times_s, causes = zip(*result.outcome.boots, strict=True)
    assert causes == (0, wire.BY_SOFTWARE, wire.BY_WATCHDOG, 0)
    assert times_s[2] - times_s[1] == pytest.approx(0.1 + 0.7, abs=0.1)


def test_ctrl_c_from_the_world_interrupts(run):
    program = """
        try:
            time.sleep(5)
        except KeyboardInterrupt:
            say(time.ticks_ms())
    """
    result = run(program, 0.5, lambda w: w.after(0.3, lambda: setattr(w, "ctrl_c", True)))
    assert 300 <= result.said[0][0] <= 315
