"""Whatever goes into the spool comes out the same, on CPython and on MicroPython."""

import io
import random

from console.storage.packing import Packer
from isocalc import record
from support.interpreters import on_desktop

ODD = (None, 0.0, -0.004, -1.5, 1e9, -1e30, float("nan"), float("inf"), 7)


def lines(seed, count):
    dice, chain, made = random.Random(seed), record.Chain(), []
    for second in range(count):
        if dice.random() < 0.05:
            made.append(chain.line("event", 1000 * second, ["note", "text=吸氣嘴"]))
        values = [
            dice.choice(ODD) if dice.random() < 0.02 else dice.gauss(second, 30)
            for _ in record.READING_COLUMNS
        ]
        fields = [
            record.number(v, n) for v, (_, n) in zip(values, record.READING_COLUMNS, strict=True)
        ]
        made.append(chain.line("reading", 1000 * second + dice.randrange(60), fields))
    return made


def test_lines_come_back_exactly():
    for seed in range(10):
        given, packer, unpacker = lines(seed, 200), Packer(), Packer()
        file = io.BytesIO(b"".join(packer.pack(line) for line in given))
        assert list(iter(lambda: unpacker.unpack(file), b"")) == given  # noqa: B023
        assert file.tell() < 0.7 * sum(map(len, given))


def test_micropython_packs_alike():
    given, packer = lines(99, 60), Packer()
    answer = on_desktop(f"""
import io, json
from console.storage.packing import Packer
given, packer, unpacker = {given!r}, Packer(), Packer()
packed = b"".join(packer.pack(line) for line in given)
file = io.BytesIO(packed)
print(json.dumps([list(packed), [unpacker.unpack(file) for _ in given] == given]))
""")
    assert answer == [list(b"".join(packer.pack(line) for line in given)), True]
