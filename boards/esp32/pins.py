"""ESP32 WROOM: which GPIO carries which signal. Plain data.

34, 35 and 39 are inputs without pull-ups: fit 10 k to 3.3 V on each.
"""

GPIO = {
    "decoder_a3": 2,
    "heartbeat": 4,
    "card_select": 5,
    "sensor_mosi": 13,
    "sensor_sck": 14,
    "decoder_enable": 15,
    "decoder_a0": 16,
    "decoder_a1": 17,
    "card_sck": 18,
    "decoder_a2": 19,
    "i2c_sda": 21,
    "i2c_scl": 22,
    "card_mosi": 23,
    "valve": 25,
    "pump": 26,
    "probe_heater": 27,
    "filter_heater": 32,
    "meter_pulse": 33,
    "sensor_miso": 34,
    "card_miso": 35,
    "stop": 39,
}

# signal: bit of the MCP23017's port B, for outputs that found no GPIO.
EXPANDER_OUTPUTS = {"zero": 0, "buzzer": 1}

BUSES = {"sensor": 1, "card": 2, "i2c": 0}
