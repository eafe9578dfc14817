"""The protocol between a board (a child process) and the world. MicroPython imports this file too.

The board owns the clock and does all the talking. It writes *batches*: a u16 length, then that many
bytes of whole messages. Numbers are little-endian. A message is one opcode byte and its fields.
A *request* is a message with a reply; it ends its batch, and the board waits for the answer. A
board makes a request at least every `MAX_SILENCE_US` (`INPUTS` will do), to hear of a power cut.

Everything happens at the time reached by the `ELAPSE` messages before it, and takes no time itself:
the board accounts for the length of a transfer or a flash erase with a later `ELAPSE`.

    message        fields                                   reply, after the status byte
    DRIVE_LOW + n  (n is the GPIO, 0-63; ends any PWM)
    DRIVE_HIGH + n
    RELEASE + n    (an input, or an open drain let go)
    ELAPSE         u32 microseconds
    PWM            u8 gpio, u16 duty (65535 is always on)
    SPI_SETUP      u8 bus (0-3), u8 sck, u8 mosi, u8 miso,
                   u8 mode (0-3, + LSB_FIRST), u32 Hz
    SPI_WRITE      u8 bus, u16 n, n bytes
    SPI_EXCHANGE   u8 bus, u16 n, n bytes                   u16 steady, n bytes
    SPI_READ       u8 bus, u16 n, u8 the byte sent n times  u16 steady, n bytes
    I2C_SETUP      u8 sda, u8 scl, u32 Hz
    I2C            u8 address (+ CONTINUED), u16 w, u16 r,  u8 ACK, NACK or STUCK, r bytes
                   w bytes
    INPUTS                                                  u64 high, u64 low, u32 pulses, u32 rate
    FLASH_READ     u32 offset, u16 n                        n bytes
    FLASH_PROGRAM  u32 offset, u16 n, n bytes
    FLASH_ERASE    u32 offset of a block
    NOTE           u16 n, n bytes of JSON: [kind, value]
    RESET          u8 BY_SOFTWARE or BY_WATCHDOG

SPI: selects are GPIOs, so a frame may be cut into transfers of any length. `steady` is a promise
that a board may ignore: for that many microseconds, unless a pin changes or the bus carries other
data, the bus answers every 0xFF with the reply's last byte, and such polls need not be sent.

I2C: one transaction writes w bytes and then, after a repeated START, reads r. With both 0 it only
probes the address. `CONTINUED` reads on without a START, for a board that learns a read's length
byte by byte. `STUCK` means that a chip holds SDA low.

INPUTS: bit n of `high` or `low` says that the outside holds GPIO n there; in neither, it floats and
follows the pin's own pull. `pulses` is the gas meter's count since the world began, and `rate` its
present pulses per 1000 s.

FLASH: offsets count from the start of the file system's area, in blocks of `FLASH_BLOCK` bytes.

NOTE: kind "violation" (a text) or "console" (a text); any other kind is a measurement, and is kept
in order under that name.

RESET: the chip restarts. The board says no more, and the session stops it and starts another.

A reply's status is `OK`, or `INTERRUPT` if Ctrl-C has come from the serial console. `POWER_CUT`
and `END` come alone, in place of the next reply, and the pipe then closes: nothing that the board
did after that instant has happened. It may still send batches of `NOTE`s, and then exits.
"""

DRIVE_LOW = 0x00
DRIVE_HIGH = 0x40
RELEASE = 0x80
ELAPSE = 0xC0
PWM = 0xC1
SPI_SETUP = 0xC2
SPI_WRITE = 0xC3
SPI_EXCHANGE = 0xC4
SPI_READ = 0xC5
I2C_SETUP = 0xC6
I2C = 0xC7
INPUTS = 0xC8
FLASH_READ = 0xC9
FLASH_PROGRAM = 0xCA
FLASH_ERASE = 0xCB
NOTE = 0xCC
RESET = 0xCD

# The fixed fields of each message, for `struct`.
FIELDS = {
    ELAPSE: "<I",
    PWM: "<BH",
    SPI_SETUP: "<BBBBBI",
    SPI_WRITE: "<BH",
    SPI_EXCHANGE: "<BH",
    SPI_READ: "<BHB",
    I2C_SETUP: "<BBI",
    I2C: "<BHH",
    INPUTS: "<",
    FLASH_READ: "<IH",
    FLASH_PROGRAM: "<IH",
    FLASH_ERASE: "<I",
    NOTE: "<H",
    RESET: "<B",
}

OK = 0
INTERRUPT = 1
POWER_CUT = 2
END = 3

ACK = 0
NACK = 1
STUCK = 2

BY_SOFTWARE = 1
BY_WATCHDOG = 2

LSB_FIRST = 0x04
CONTINUED = 0x80

MAX_SILENCE_US = 100_000
FLASH_BLOCK = 4096
FLASH_ERASE_US = 45_000
FLASH_PROGRAM_US_PER_BYTE = 2
