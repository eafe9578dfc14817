"""No sensor or setting, however extreme, may make the tick allocate on a 31-bit MicroPython."""

from pathlib import Path

from support.interpreters import on_31_bits


def test_the_whole_tick_stays_in_small_integers():
    found = on_31_bits(Path(__file__).with_name("tick_workload.py").read_text(encoding="utf-8"))
    assert found["failures"] == []
    assert found["duties"] == list(
        range(16)
    )  # the valve went all through its range, and no further
    assert found["canary"] == "MemoryError"
