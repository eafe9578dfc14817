"""The MCP23017 expander: keys on port A, and on port B whatever outputs found no GPIO."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from console.hardware import I2C, Output

_PULL_UP_A = const(0x0C)
_PINS_A = const(0x12)
_LATCH_B = const(0x15)
# GPA7 and GPB7 must be outputs: as inputs they can corrupt SDA.
# Each begins with its register, as `writeto_mem` would allocate to join the two.
_A_INPUTS_B_OUTPUTS = b"\x00\x7f\x00"
_A_PULLED_UP = b"\x0c\x7f"
_POLLS_BETWEEN_SETUPS = const(100)
_POLLS_AFTER_ERROR = const(10)


class Expander:
    """Only `poll` touches the bus, so an output can be set from anywhere and never raises."""

    def __init__(self, i2c: "I2C", address: int) -> None:
        self.failed = False
        self._i2c = i2c
        self._address = address
        self._byte = bytearray(1)
        self._write_latch = bytearray((_LATCH_B, 0))
        self._latch = 0
        self._sent = -1
        self._setup_in = 0

    def output(self, bit: int) -> "Output":
        def drive(level: int) -> None:
            self._latch = self._latch & ~(1 << bit) | level << bit

        return drive

    def poll(self) -> int:
        """Update the outputs, and return a mask of the keys that are down."""
        self._setup_in -= 1
        if self.failed and self._setup_in > 0:
            return 0
        try:
            if self._setup_in <= 0:
                self._set_up()
            self._send_latch()
            self._i2c.readfrom_mem_into(self._address, _PINS_A, self._byte)
            down = ~self._byte[0] & 0x7F
            if down:
                # A chip that has reset has no pull-ups, and its floating pins would pass for keys.
                self._i2c.readfrom_mem_into(self._address, _PULL_UP_A, self._byte)
                if self._byte[0] != 0x7F:
                    down = self._setup_in = 0
        except OSError:
            self.failed = True
            self._setup_in = _POLLS_AFTER_ERROR
            return 0
        self.failed = False
        return down

    def _set_up(self) -> None:
        # Repeated now and then: a dip in its supply resets the chip and not the processor.
        self._sent = -1
        self._send_latch()
        self._i2c.writeto(self._address, _A_PULLED_UP)
        self._i2c.writeto(self._address, _A_INPUTS_B_OUTPUTS)
        self._setup_in = _POLLS_BETWEEN_SETUPS

    def _send_latch(self) -> None:
        if self._latch != self._sent:
            self._write_latch[1] = self._latch
            self._i2c.writeto(self._address, self._write_latch)
            self._sent = self._write_latch[1]
