"""Type K on real MicroPython and on CPython, against the NIST ITS-90 table."""

import pytest

from isocalc import thermocouple
from support.interpreters import on_desktop

TABLE_MV = {
    -190: -5.730,
    -100: -3.554,
    -40: -1.527,
    0: 0.0,
    25: 1.0,
    50: 2.023,
    100: 4.096,
    200: 8.138,
    500: 20.644,
    700: 29.129,
    1000: 41.276,
    1300: 52.410,
}
# The data sheet's straight line: 41.276 uV a degree, from the chip's own temperature.
CHIP = [
    (cold + (mv - TABLE_MV[cold]) / 0.041276, cold)
    for cold in (0, 25, 50)
    for mv in TABLE_MV.values()
]
VALUES = f"""[
    [thermocouple.millivolts(t) for t in {list(TABLE_MV)}],
    [thermocouple.temperature_c(mv) for mv in {list(TABLE_MV.values())}],
    [thermocouple.correct_max31855(hot, cold) for hot, cold in {CHIP}],
    [thermocouple.correct_max31855(hot, 25) for hot in (-270, 2047.75)],
]"""


@pytest.mark.parametrize("interpreter", ["micropython", "cpython"])
def test_reference_values(interpreter):
    if interpreter == "micropython":
        script = f"import json\nfrom isocalc import thermocouple\nprint(json.dumps({VALUES}))"
        forward, inverse, corrected, impossible = on_desktop(script)
    else:
        forward, inverse, corrected, impossible = eval(VALUES, {"thermocouple": thermocouple})
    assert forward == pytest.approx(list(TABLE_MV.values()), abs=0.0005)
    assert inverse == pytest.approx(list(TABLE_MV), abs=0.07)
    assert corrected == pytest.approx(3 * list(TABLE_MV), abs=0.08)
    assert impossible == [None, None]
