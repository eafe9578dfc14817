"""Makes the console safe. It imports next to nothing, so that it works when all else has failed."""

from machine import Pin
from pins import GPIO

SIGNALS = ("pump", "valve", "probe_heater", "filter_heater", "heartbeat", "zero", "buzzer")


def off() -> None:
    """Drive every output low. This also takes the valve's pin back from the PWM."""
    for signal in SIGNALS:
        if signal in GPIO:
            Pin(GPIO[signal], Pin.OUT, value=0)
