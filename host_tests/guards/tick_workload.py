"""A MicroPython script: the whole tick, on a board whose sensors say the worst that they can.

Each episode takes settings from the ends of their bounds, and signals that sit at the rails, jump
between them or go missing. The tick locks the heap itself, so it fails on any wide integer.
"""

import json
import struct
import sys

import parts

EPISODES = 160
TICKS = 150
PRESSURES = [part[0] for part in parts.PRESSURE_SENSORS.values()]
THERMOCOUPLES = list(parts.THERMOCOUPLES.values())
COUNTS = (0, 0x400, 0x7FF000, 0x801000, 0xFFF800)  # dead, lowest, either side of zero, highest
JUNCTIONS = (0x0001, 0x8000, 0x0190, 0x07D0, 0x7FFC)  # open, lowest, 25 C, 125 C, highest


class Time:
    now_ms = 0

    def ticks_ms(self):
        return self.now_ms

    def ticks_diff(self, later, earlier):
        return later - earlier

    def sleep_ms(self, duration_ms):
        pass


class Dice:
    state = 1

    def below(self, count):
        self.state = self.state * 171 % 30269
        return self.state % count

    def pick(self, options):
        return options[self.below(len(options))]


class Board:
    """It is its own buses and expander, and allocates nothing while the tick calls it."""

    pressure_sensors = parts.PRESSURE_SENSORS
    thermocouples = parts.THERMOCOUPLES
    i2c_addresses = parts.I2C_ADDRESSES
    key_bits = parts.KEY_BITS

    def __init__(self):
        self.sensor_bus = self.i2c = self.expander = self
        self.frames = [bytearray(7) for _ in range(16)]
        self.count = self.duty = 0
        names = ("pump", "probe_heater", "filter_heater", "heartbeat", "zero", "buzzer")
        self.outputs = dict.fromkeys(names, bool)
        self.outputs["valve"] = self.set_duty

    def set_duty(self, duty):
        self.duty = duty

    def exchange(self, select, send, receive):
        for index in range(len(receive or ())):
            receive[index] = self.frames[select][index]

    def writeto_mem(self, *transfer):
        raise OSError(5)

    writeto = readfrom_mem_into = writeto_mem

    def poll(self):
        return 0

    stop_pressed = stop_timer = poll

    def pulses(self):
        return self.count

    def start_watchdog(self, timeout_ms):
        return self.poll

    def start_timer(self, period_ms, callback):
        self.on_timer = callback


def set_signals(board, dice):
    for select in PRESSURES:
        count = dice.pick(COUNTS) if dice.below(6) else dice.below(4096) << 12
        struct.pack_into(">BHB", board.frames[select], 0, 0x40, count >> 8, 0)
    for select in THERMOCOUPLES:
        struct.pack_into(">HH", board.frames[select], 0, dice.pick(JUNCTIONS), 0x1900)


def set_up(instrument, dice):
    chosen = {
        "meter": (dice.pick((0.1e-6, 2e-6, 20e-6)), dice.pick((0.5, 1, 1.5))),
        "orifice": (dice.pick((20, 458, 5000)), dice.pick((-20, 60)), dice.pick((60e3, 110e3)), 29),
        "k_factor": (dice.pick((1e-5, 0.01, 3, 300, 1e5)), dice.pick((-30000, -120, 30000))),
        "capacity": (dice.pick((0, 3e-8, 1)),),
    }
    for name in ("meter", "orifice", "k_factor", "capacity"):
        getattr(instrument, "set_" + name)(*chosen[name])
    for heater in instrument.tick.heaters:
        heater.setpoint = dice.pick((None, 4 * 20, 4 * 160))
    chosen["mode"] = (
        dice.pick((0, 1, 2, 2, 2, 3, 3, 4, 5, 6, 6)),
        dice.pick((0, 500, 20000, 60000)),
    )
    instrument.run(*chosen["mode"])
    if not dice.below(3):
        instrument.tick.sensors.begin_zero()
    return chosen


def main():
    time = sys.modules["time"] = Time()
    from console.control.instrument import Instrument

    board, dice, duties, failures = Board(), Dice(), set(), []
    instrument = Instrument(board)
    for _ in range(EPISODES):
        chosen = set_up(instrument, dice)
        hold, late, stalled = dice.pick((1, 7, 60, TICKS)), dice.below(3), not dice.below(4)
        for step in range(TICKS):
            if not step % hold:
                set_signals(board, dice)
                pulses_per_s = dice.pick((0, 20, 160, 2000))  # the last is the pickup's limit
            dt_ms = 50 if late else dice.pick((12, 50, 250, 2000))
            time.now_ms += dt_ms
            board.count = board.count + pulses_per_s * dt_ms // 1000 & 0xFFFF
            instrument.tick.renew()
            board.on_timer(None)
            duties.add(board.duty >> 12)
            if instrument.tick.failure:
                failures.append([repr(instrument.tick.failure), chosen])
                instrument = Instrument(board)
                break
            if not stalled and not step % 15:
                instrument.tick.seconds.take()
    # Last, a count that is too wide, to show that such a thing is noticed.
    instrument.tick.tally.meter_pulses = (1 << 30) - 1
    board.count = board.count + 1 & 0xFFFF
    time.now_ms += 50
    board.on_timer(None)
    canary = type(instrument.tick.failure).__name__
    print(json.dumps({"failures": failures, "duties": sorted(duties), "canary": canary}))


main()
