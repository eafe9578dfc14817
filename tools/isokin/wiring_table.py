"""The wiring tables of docs/building.md. `python -m isokin.wiring_table` writes them afresh."""

import re
import runpy
from collections.abc import Iterable, Sequence

from isokin import bundle

PAGE = bundle.ROOT / "docs" / "building.md"

_BOARDS = bundle.ROOT / "boards"
_GENERATED = re.compile(r"(<!-- wiring: generated -->\n).*?(<!-- wiring: end -->)", re.DOTALL)
_GOES_TO = {
    "valve": "Valve driver (PWM); pull-down",
    "pump": "Pump relay driver; pull-down",
    "probe_heater": "Probe SSR driver; pull-down",
    "filter_heater": "Filter SSR driver; pull-down",
    "heartbeat": "Heartbeat gate; pull-down",
    "zero": "Zero solenoid driver; pull-down",
    "buzzer": "Self-driven buzzer's driver; pull-down",
    "stop": "STOP key, to ground; pull-up",
    "meter_pulse": "Gas meter's pickup; pull-up",
    "i2c_sda": "SDA of every I2C chip; pull-up",
    "i2c_scl": "SCL of every I2C chip; pull-up",
    "sensor_sck": "Clock of every sensor",
    "sensor_mosi": "Data in of the pressure sensors",
    "sensor_miso": "Data out of every sensor; pull-up",
    "decoder_a0": "A0 of both decoders",
    "decoder_a1": "A1 of both decoders",
    "decoder_a2": "A2 of both decoders",
    "decoder_a3": "E2 of the first decoder, E3 of the second",
    "decoder_enable": "E1 of both decoders; 4.7 kΩ pull-up",
    "card_sck": "SD card's clock",
    "card_mosi": "SD card's data in",
    "card_miso": "SD card's data out; pull-up",
    "card_select": "SD card's select; pull-up",
}


def tables() -> str:
    boards = {
        path.parent.name: runpy.run_path(str(path)) for path in sorted(_BOARDS.glob("*/pins.py"))
    }
    places = [
        {signal: f"GPIO {pin}" for signal, pin in pins["GPIO"].items()}
        | {signal: f"MCP23017 GPB{bit}" for signal, bit in pins["EXPANDER_OUTPUTS"].items()}
        for pins in boards.values()
    ]
    signals = sorted({signal for place in places for signal in place}, key=list(_GOES_TO).index)
    parts = runpy.run_path(str(_BOARDS / "parts.py"))
    chips = {
        select: (f"`{name}`", f"{family}, ±{full_scale_pa:.0f} Pa, {bits} bits")
        for name, (select, family, full_scale_pa, bits) in parts["PRESSURE_SENSORS"].items()
    } | {select: (f"`{name}`", "MAX31855K") for name, select in parts["THERMOCOUPLES"].items()}
    return "\n".join(
        [
            _table(
                ("Signal", *boards, "Goes to"),
                ((f"`{s}`", *(place[s] for place in places), _GOES_TO[s]) for s in signals),
            ),
            _table(
                ("Decoder output", "Channel", "Chip"),
                ((f"{('First', 'Second')[n // 8]}, Y{n % 8}", *chips[n]) for n in sorted(chips)),
            ),
            _table(
                ("I2C chip", "Address"),
                ((name, f"0x{address:02X}") for name, address in parts["I2C_ADDRESSES"].items()),
            ),
            _table(
                ("Key, to ground", "MCP23017 pin"),
                ((name.upper(), f"GPA{bit}") for name, bit in parts["KEY_BITS"].items()),
            ),
        ]
    )


def refreshed(page: str) -> str:
    """`page` with its generated part made from the board files as they are now."""
    return _GENERATED.sub(lambda found: f"{found[1]}\n{tables()}\n{found[2]}", page)


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |\n" for row in (heads, *rows)]
    return "".join([lines[0], "|---" * len(heads) + "|\n", *lines[1:]])


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
