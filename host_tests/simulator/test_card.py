"""The SD card's protocol, and the FAT32 volume on it."""

import shutil
import subprocess
from binascii import crc_hqx

import pytest

from isokin.errors import InputError
from isokin.simulator import cardimage, outputs, volumes
from isokin.simulator.chips.sdcard import crc7
from isokin.simulator.conditions import Conditions, Fault, Hardware
from support.simworld import Rig, play, scripted_world

needs_tools = pytest.mark.skipif(
    not (shutil.which("fsck.fat") and shutil.which("mtype")), reason="needs dosfstools and mtools"
)
BLOCK = bytes(range(256)) * 2


class Host(Rig):
    def __init__(self, **hardware):
        super().__init__(hardware={"card_stall_chance": 0} | hardware)
        self.bus = self.parts.card_bus

    def read(self, count=1):
        return self.bus.transfer(b"\xff" * count)

    def command(self, number, argument=0, crc=None):
        frame = bytes([0x40 | number]) + argument.to_bytes(4)
        self.bus.transfer(frame + bytes([crc7(frame) if crc is None else crc]))
        if number == 12:
            self.read()
        return next((r for _ in range(8) if not (r := self.read()[0]) & 0x80), None)

    def wake(self, hz=400_000, clocks=10):
        self.bus.hz = hz
        self.pin("card_select", 1)
        self.read(clocks)
        self.pin("card_select", 0)
        return self

    def ready(self, hcs=1 << 30):
        assert self.wake().command(0) == 1
        assert (self.command(8, 0x1AA), self.read(4)) == (1, b"\0\0\x01\xaa")
        for _ in range(20):
            self.command(55)
            if self.command(41, hcs) == 0:
                self.bus.hz = 10_000_000
                return self
            self.wait(0.05)
        return None

    def poll(self, idle):
        """The first other byte, and how many seconds it took."""
        start = self.world.now_s
        while (byte := self.read()[0]) == idle:
            self.wait(0.0005)
        return byte, self.world.now_s - start

    def packet(self, count=512):
        assert self.poll(0xFF)[0] == 0xFE
        data = self.read(count + 2)
        assert crc_hqx(data, 0) == 0
        return data[:-2]

    def send(self, data, token=0xFE, spoil=0):
        self.bus.transfer(bytes([token]) + data + (crc_hqx(data, 0) ^ spoil).to_bytes(2))
        return self.read()[0] & 0x1F


def test_crcs_match_the_specifications_examples():
    assert crc7(bytes.fromhex("4000000000")) == 0x95
    assert crc7(bytes.fromhex("48000001AA")) == 0x87
    assert crc7(bytes.fromhex("5100000000")) == 0b0101010_1
    host = Host().ready()
    host.world.card.write(9, b"\xff" * 512)
    host.command(17, 9)
    host.poll(0xFF)
    assert host.read(514)[-2:] == b"\x7f\xa1"


def test_registers_say_sdhc_of_40_mib():
    host = Host().ready()
    assert (host.command(58), host.read(4)[0]) == (0, 0xC0)
    assert host.command(9) == 0
    csd = host.packet(16)
    assert csd[0] >> 6 == 1
    assert (int.from_bytes(csd[7:10]) + 1) * 512 * 1024 == 40 * 2**20
    assert (host.command(16, 512), host.command(13), host.read()) == (0, 0, b"\0")
    assert not host.world.violations


def test_single_and_multiple_blocks():
    host = Host().ready()
    assert (host.command(59, 1), host.command(24, 5000), host.send(BLOCK)) == (0, 0, 5)
    assert 0.0007 <= host.poll(0)[1] <= 0.003
    host.command(25, 5001)
    for fill in (b"a", b"b"):
        assert host.send(fill * 512, 0xFC) == 5
        host.poll(0)
    host.bus.transfer(b"\xfd\xff")
    host.poll(0)
    host.command(18, 5000)
    assert [host.packet() for _ in range(3)] == [BLOCK, b"a" * 512, b"b" * 512]
    assert (host.command(12), host.command(17, 5001), host.packet()) == (0, 0, b"a" * 512)
    assert not host.world.violations


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda host: host.wake(clocks=9).command(0), "74"),
        (lambda host: host.wake(hz=500_000).command(0), "400 kHz"),
        (lambda host: host.wake().command(0, crc=0x01), "CRC7"),
        (lambda host: host.ready().command(13, crc=0x00), "stop bit"),
        (lambda host: host.ready(hcs=0), "HCS"),
    ],
)
def test_misuse_gets_no_answer(act, words):
    host = Host()
    assert act(host) is None
    assert host.violated(words)


def test_misuse_gets_error_bits():
    host = Host().wake()
    host.command(0)
    assert host.command(17) == 0x05
    assert host.command(8, 0x1AA, crc=0x01) == 0x09
    host.ready()
    assert host.command(17, cardimage.SECTORS) == 0x40
    assert host.command(5) == 0x04
    assert host.command(16, 512, crc=0x01) == 0
    host.command(59, 1)
    assert host.command(16, 512, crc=0x01) == 0x08
    host.command(24, 5000)
    assert host.send(BLOCK, spoil=1) == 0x0B
    assert host.world.card.read(5000) == bytes(512)
    assert host.violated("CRC16")


def test_a_busy_card_ignores_commands_even_after_a_deselect():
    host = Host(card_stall_chance=1, card_stall_s=0.5).ready()
    host.command(24, 5000)
    host.send(BLOCK)
    host.pin("card_select", 1)
    assert host.read() == b"\xff"
    host.pin("card_select", 0)
    host.command(17, 0)
    assert host.violated("busy")
    assert host.poll(0) == (0xFF, pytest.approx(0.5, abs=0.001))


def test_stalls_come_now_and_then():
    host = Host(card_stall_chance=0.1).ready()
    times = []
    for _ in range(150):
        host.command(24, 5000)
        host.send(BLOCK)
        times.append(host.poll(0)[1])
    stalls = [time for time in times if time > 0.003]
    assert 6 < len(stalls) < 28
    assert 0.1 <= min(stalls) < max(stalls) <= 0.251


@pytest.mark.parametrize("torn", [False, True])
def test_power_cut_at_a_sector_write(torn):
    host = Host().ready()
    host.world.card.write(5001, b"o" * 512)
    host.world.cut_power_at_write(2, off_s=1, torn=torn)
    for sector in (5000, 5001):
        host.command(24, sector)
        host.send(b"n" * 512)
        host.wait(0.01)
    assert not host.world.power
    assert host.world.card.read(5000) == b"n" * 512
    left = host.world.card.read(5001)
    assert left.lstrip(b"n").strip(b"o") == b"" and left.endswith(b"o")
    assert left.startswith(b"n") == torn


def test_faults_card_out_and_slow():
    host = Host().ready()
    host.start("card_out", duration_s=1)
    assert host.command(13) is None
    host.wait(1.1)
    assert host.command(13) is None  # it is back, but must be initialised again
    host.ready().start("card_slow")
    host.command(24, 5000)
    host.send(BLOCK)
    assert host.poll(0)[1] == pytest.approx(0.5, abs=0.001)
    assert not host.world.violations


@pytest.mark.parametrize(
    ("kind", "name"),
    [("card_swapped", b"MSWIN4.1"), ("card_exfat", b"EXFAT   "), ("card_unformatted", bytes(8))],
)
def test_faults_that_swap_the_card(kind, name):
    host = Host().ready()
    host.world.card.write(5000, BLOCK)
    host.start(kind)
    for expected in (bytes(512), BLOCK):
        assert host.command(13) is None
        host.wait(2.1)
        host.ready().command(17, 5000)
        assert host.packet() == expected
        host.command(17, 0)
        assert host.packet()[3:11] == (b"MSWIN4.1" if expected == BLOCK else name)
        host.world.faults.mend(kind)


DRIVER = """
    import vfs
    bus, select, one = spi("card", 400_000), out("card_select", 1), bytearray(1)
    def wait(idle):
        for _ in range(100_000):
            bus.readinto(one, 0xFF)
            if one[0] != idle:
                return one[0]
    def command(number, argument=0, crc=1):
        bus.write(bytes([0x40 | number]) + argument.to_bytes(4, "big") + bytes([crc]))
        return wait(0xFF)
    class Card:
        def readblocks(self, sector, data):
            for at in range(0, len(data), 512):
                command(17, sector + at // 512)
                wait(0xFF)
                bus.readinto(memoryview(data)[at : at + 512], 0xFF)
                bus.read(2, 0xFF)
        def writeblocks(self, sector, data):
            for at in range(0, len(data), 512):
                command(24, sector + at // 512)
                bus.write(b"\\xfe" + data[at : at + 512] + b"\\xff\\xff\\xff")
                wait(0)
        def ioctl(self, operation, argument):
            return {4: 81920, 5: 512}.get(operation, 0)
    bus.write(b"\\xff" * 10)
    select(0)
    command(0, 0, 0x95)
    command(8, 0x1AA, 0x87)
    bus.read(4, 0xFF)
    while command(55) + command(41, 1 << 30) > 1:
        time.sleep_ms(20)
    bus.init(baudrate=10_000_000)
    def log():
        vfs.mount(vfs.VfsFat(Card()), "/sd")
        say(open("/sd/jobs/a long name.txt").read())
        with open("/sd/log.csv", "w") as file:
            for n in range(40):
                file.write("%d,%s\\n" % (n, os.urandom(40).hex()))
                file.flush()
    say(fails(log))
"""


def logged(folder, seed=1, card="fat32", full=False):
    conditions = Conditions(seed, hardware=Hardware(card=card))
    world = scripted_world(DRIVER, "pico", conditions, None, {"jobs/a long name.txt": b"job"})
    if full:
        world.faults.start(Fault("card_full"))
    outcome = play(world, 6)
    outputs.write(world, folder)
    assert not world.violations
    return outcome.said


def fsck(folder):
    return subprocess.run(["fsck.fat", "-n", folder / "card.img"], capture_output=True, text=True)


@needs_tools
def test_what_a_board_writes_passes_fsck_and_mtools_reads_the_same(tmp_path):
    assert logged(tmp_path) == ["job", None]
    checked = fsck(tmp_path)
    assert checked.returncode == 0, checked.stdout
    log = subprocess.check_output(["mtype", "-i", tmp_path / "card.img", "::log.csv"])
    assert log.count(b"\n") == 40
    assert log == (tmp_path / "card" / "log.csv").read_bytes()


def test_one_seed_gives_one_result_and_replaces_the_last(tmp_path):
    results = []
    for seed in (1, 1, 2):
        logged(tmp_path, seed)
        assert not (tmp_path / "card" / "stale.csv").exists()
        results.append([(tmp_path / name).read_bytes() for name in ("card/log.csv", "truth.csv")])
        (tmp_path / "card" / "stale.csv").touch()
    assert results[0] == results[1]
    assert results[0][0] != results[2][0]


def test_a_folder_that_no_simulation_made_is_kept(tmp_path):
    (tmp_path / "card").mkdir()
    (tmp_path / "card" / "real.csv").write_text("a day's work")
    for _ in range(2):
        with pytest.raises(InputError, match="card"):
            outputs.write(Rig().world, tmp_path)
    assert (tmp_path / "card" / "real.csv").read_text() == "a day's work"


@needs_tools
def test_fault_card_full(tmp_path):
    assert logged(tmp_path, full=True) == ["job", ["OSError", 28]]
    assert fsck(tmp_path).returncode == 0


@pytest.mark.parametrize("card", ["unformatted", "exfat"])
def test_a_board_cannot_mount_other_formats(card, tmp_path):
    assert logged(tmp_path, card=card) == [["OSError", 19]]
    assert not list((tmp_path / "card").iterdir())


def test_files_go_in_and_come_out():
    image = cardimage.fat32()
    files = {"a/b/Long Name.csv": BLOCK * 9, "EMPTY": b""}
    volumes.fill_card(image, files)
    assert volumes.card_files(image) == files
