"""The parts that every board carries, and where each one is addressed. Plain data.

Change a line here to fit another sensor of the same families. `select` is the output of the two
74HC138 decoders (0-15) that goes to the chip's select pin.
"""

# channel: (select, family, full scale in Pa, meaningful bits). `pitot_low` and `aux` are optional.
PRESSURE_SENSORS = {
    "pitot": (0, "DLHR", 2490.9, 18),
    "pitot_low": (1, "DLHR", 498.18, 18),
    "orifice": (2, "DLHR", 2490.9, 18),
    "static": (3, "ABP2", 10000.0, 14),
    "vacuum": (4, "ABP2", 100000.0, 14),
    "aux": (5, "DLHR", 498.18, 18),
}

# channel: select. All are MAX31855K.
THERMOCOUPLES = {
    "stack": 8,
    "probe": 9,
    "filter": 10,
    "impinger": 11,
    "meter_in": 12,
    "meter_out": 13,
    "aux": 14,
}

I2C_ADDRESSES = {"expander": 0x20, "display": 0x3C, "barometer": 0x5D, "clock": 0x68}

# key: bit of the MCP23017's port A. A key closes its input to ground.
KEY_BITS = {"up": 0, "down": 1, "left": 2, "right": 3, "ok": 4, "back": 5}
