"""The RP2040 does its floating point in its boot ROM, which has no NaN and no tiny numbers."""

import pytest

from isokin import bundle
from support.emulated_board import needs_image

pytestmark = needs_image


def test_a_reading_that_is_missing_stays_missing(run):
    files = {k: v for k, v in bundle.build("pico", plain=True).items() if k.startswith("isocalc/")}
    program = """
        from isocalc import ledger, record
        book = ledger.Ledger()
        for second in range(1, 9):
            reading = record.Reading()
            reading.point, reading.sampled_ms = 1 + second // 5, 1000 * second
            reading.stack_c = 150.0
            book.add(reading)
        for point in book.run().readings:
            say(point.stack_c, point.dh_pa, point.vacuum_pa)
    """
    assert run(program, 3, files=files).said == [[pytest.approx(150), None, None]] * 2
