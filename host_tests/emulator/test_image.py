"""UF2 files made here from the format's description, and what is missing from a computer."""

import struct

import pytest

from isokin.emulator import node
from isokin.emulator.image import read_image
from isokin.errors import Failure, InputError

FLASH = 0x10000000


def program(name="MicroPython", version="v1.28.0", board="pico"):
    """Facts at 0x200, 32 bytes apart; their texts at 0x300; the list of them at 0x400."""
    flash = bytearray(0x500)
    struct.pack_into("<3I", flash, 0x1D4, 0x7188EBF2, FLASH + 0x400, FLASH + 0x410)
    facts = {0x02031C86: name, 0x11A9BC3A: version, 0xB63CFFBB: board}
    for index, (key, text) in enumerate(facts.items()):
        at = 32 * index
        struct.pack_into("<H2s2I", flash, 0x200 + at, 6, b"RP", key, FLASH + 0x300 + at)
        struct.pack_into("32s", flash, 0x300 + at, text.encode())
    struct.pack_into("<H2s3I", flash, 0x260, 7, b"MP", 0, FLASH + 0xA0000, 1408 * 1024)
    struct.pack_into("<4I", flash, 0x400, *(FLASH + 0x200 + 32 * index for index in range(4)))
    return bytes(flash)


def uf2(flash, family=0xE48BFF56, base=FLASH):
    count = len(flash) // 256
    return b"".join(
        struct.pack("<4s7I", b"UF2\n", 0x9E5D5157, 0x2000, base + 256 * n, 256, n, count, family)
        + struct.pack("<476sI", flash[256 * n : 256 * n + 256], 0x0AB16F30)
        for n in range(count)
    )


def test_reads_the_program_and_where_its_files_go(tmp_path):
    (tmp_path / "a.uf2").write_bytes(uf2(program()))
    image = read_image(tmp_path / "a.uf2")
    assert image.program == program()
    assert (image.file_system_start, image.file_system_bytes) == (0xA0000, 1408 * 1024)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"", "not a UF2"),
        (b"<html>" * 200, "not a UF2"),
        (uf2(program())[:-100], "cut short"),
        (uf2(program())[:-512], "cut short"),
        (uf2(program())[:-1] + b"\0", "block 4 is damaged"),
        (uf2(program(), family=0xE48BFF59), "another chip"),
        (uf2(program(), base=0x20000000), "outside"),
        (uf2(bytes(1024)), "not MicroPython"),
        (uf2(program(name="blink")), "not MicroPython"),
        (uf2(program(board="pico_w")), "board pico_w"),
        (uf2(program(version="v1.27.0")), r"MicroPython v1\.27\.0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refuses_other_files_and_says_where_the_right_one_is(tmp_path, content, cause):
    path = tmp_path / "a.uf2"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=rf"a\.uf2: --image: .*{cause}.*download/RPI_PICO"):
        read_image(path)


@pytest.fixture
def only_programs(tmp_path, monkeypatch):
    """Leaves nothing on PATH but the given shell scripts, and an empty cache."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(node.platformdirs, "user_cache_path", lambda name: tmp_path / "cache")

    def install(**scripts):
        for name, script in scripts.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)

    return install


def test_says_when_node_is_missing_or_old(only_programs):
    with pytest.raises(Failure, match=r"needs `node`.*nodejs\.org"):
        node.find_node()
    only_programs(node="echo v16.20.0")
    with pytest.raises(Failure, match=r"v16\.20\.0.*18 or later"):
        node.find_node()


def test_a_failed_installation_is_reported_and_leaves_nothing(only_programs, tmp_path):
    only_programs(npm="echo offline >&2; exit 1")
    with pytest.raises(Failure, match="rp2040js:\noffline"):
        node.installation()
    assert not list((tmp_path / "cache").iterdir())


def test_installs_once(only_programs):
    package = "node_modules/rp2040js"
    only_programs(npm=f"/bin/mkdir -p {package} && echo > {package}/package.json")
    folder = node.installation()
    only_programs(npm="exit 1")
    assert node.installation() == folder
    assert (folder / package).is_dir()


def test_the_lock_file_names_no_registry():
    assert "://" not in (node.HARNESS / "package-lock.json").read_text()
