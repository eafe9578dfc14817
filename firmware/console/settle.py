"""Frees the constructors of what is made only at the start. They would hold 3 KiB for good."""

from console.control import (
    flow,
    heater,
    instrument,
    regulator,
    seconds,
    sensors,
    supervisor,
    tally,
    tick,
    valve,
)
from console.drivers import keys, lps22hb, max31855, mcp23017, pressure, sdcard, sensor_bus, ssd1306
from console.procedures import alarms, station
from console.ui import language, panel

_MADE_ONCE = (
    alarms.Alarms,
    flow.MeterFlow,
    flow.NozzleFlow,
    heater.Heater,
    instrument.Instrument,
    keys.Keys,
    language.Language,
    lps22hb.Barometer,
    max31855.Thermocouple,
    mcp23017.Expander,
    panel.Panel,
    pressure.PressureSensor,
    regulator.Regulator,
    sdcard.SDCard,
    seconds.Seconds,
    sensor_bus.SensorBus,
    sensors.Sensors,
    ssd1306.Display,
    station.Station,
    supervisor.Supervisor,
    tally.Tally,
    tick.Tick,
    valve.Valve,
)


def settle(board: object) -> None:
    for kind in _MADE_ONCE + (type(board),) + type(board).__bases__:
        # `del` would leave the function in the class's table.
        kind.__init__ = None  # pyright: ignore[reportAttributeAccessIssue]
