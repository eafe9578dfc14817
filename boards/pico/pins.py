"""Raspberry Pi Pico: which GPIO carries which signal. Plain data."""

GPIO = {
    "valve": 0,
    "pump": 1,
    "probe_heater": 2,
    "filter_heater": 3,
    "i2c_sda": 4,
    "i2c_scl": 5,
    "buzzer": 6,
    "heartbeat": 7,
    "zero": 8,
    "meter_pulse": 9,
    "card_sck": 10,
    "card_mosi": 11,
    "card_miso": 12,
    "card_select": 13,
    "stop": 14,
    "sensor_miso": 16,
    "decoder_enable": 17,
    "sensor_sck": 18,
    "sensor_mosi": 19,
    "decoder_a0": 20,
    "decoder_a1": 21,
    "decoder_a2": 22,
    "decoder_a3": 26,
}

# signal: bit of the MCP23017's port B, for outputs that found no GPIO.
EXPANDER_OUTPUTS: "dict[str, int]" = {}

BUSES = {"sensor": 0, "card": 1, "i2c": 0}
