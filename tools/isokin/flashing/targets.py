"""The MicroPython that each board needs, and how to get it."""

from dataclasses import dataclass

RELEASE = (1, 28)
VERSION = ".".join(map(str, RELEASE))


@dataclass(frozen=True)
class Target:
    platform: str
    chip: str
    image: str
    installing: str
    usb_ids: frozenset[tuple[int, int]]

    @property
    def download(self) -> str:
        return (
            f"Download MicroPython v{VERSION} from https://micropython.org/download/{self.image}/"
        )

    @property
    def advice(self) -> str:
        return f"{self.download} and {self.installing}."


TARGETS = {
    "pico": Target(
        platform="rp2",
        chip="RP2040",
        image="RPI_PICO",
        installing="copy the .uf2 file to the drive that appears when the Pico is plugged in "
        "with BOOTSEL held down",
        usb_ids=frozenset({(0x2E8A, 0x0005)}),
    ),
    "esp32": Target(
        platform="esp32",
        chip="ESP32",
        image="ESP32_GENERIC",
        installing="install it with `esptool write-flash 0x1000 FILE.bin` "
        "(`esptool erase-flash` would also erase the console's calibration)",
        # The USB serial bridges on ESP32 boards: CP210x, CH340, CH9102, FT232R, FT2232, FT231X.
        usb_ids=frozenset(
            {(0x10C4, 0xEA60), (0x1A86, 0x7523), (0x1A86, 0x55D4)}
            | {(0x0403, 0x6001), (0x0403, 0x6010), (0x0403, 0x6015)}
        ),
    ),
}
