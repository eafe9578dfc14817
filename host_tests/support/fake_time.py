"""MicroPython's `time`, for a driver that is tested under CPython. It starts near its wrap."""

_PERIOD = 1 << 30


class FakeTime:
    def __init__(self):
        self.elapsed_ms = 0

    def sleep_ms(self, ms):
        self.elapsed_ms += ms

    def ticks_ms(self):
        return (self.elapsed_ms - 200) % _PERIOD

    def ticks_diff(self, later, earlier):
        return (later - earlier + _PERIOD // 2) % _PERIOD - _PERIOD // 2
