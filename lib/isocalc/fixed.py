"""Integer arithmetic for the control tick.

On a board, floats and integers beyond 31 bits live on the heap. Nothing here makes either, except
`coefficient`, which the foreground calls to fold the slow terms of an equation into one integer.
"""

ROOT_BITS = 12
"""Fraction bits in the result of `root`."""

FULL = 65535
"""A duty of 100 %."""


def isqrt(n: int) -> int:
    """The largest integer whose square is at most `n`, for 0 <= n < 2**30."""
    if n <= 0:
        return 0
    # Newton's method falls monotonically from any start above the root. The tangent at 24576
    # is such a start, and is within three steps of the answer for the values `root` passes.
    x = n // 49152 + 12289
    while True:
        lower = (x + n // x) >> 1
        if lower >= x:
            return x
        x = lower


def root(n: int) -> int:
    """sqrt(n) * 2**ROOT_BITS, good to 14 bits, for n < 2**30. A negative `n` gives 0."""
    if n <= 0:
        return 0
    shift = ROOT_BITS
    while n < 0x400000:
        n <<= 8
        shift -= 4
    while n < 0x10000000:
        n <<= 2
        shift -= 1
    return isqrt(n) << shift if shift >= 0 else isqrt(n) >> -shift


def coefficient(factor: float) -> int:
    """`factor`, 0 to 16384, as a 15-bit mantissa and a shift, packed for `scale`.

    One small integer can be replaced while the tick runs, with no lock.
    """
    if not 0 <= factor < 16384:
        raise ValueError("factor out of range")
    shift = 0
    while factor < 16383.5 and shift < 44:
        factor *= 2
        shift += 1
    return int(factor + 0.5) << 6 | shift


def scale(value: int, packed: int) -> int:
    """`value` times a `coefficient`, rounded down. The result must fit 31 bits."""
    return product(value, packed >> 6, packed & 63)


def product(value: int, factor: int, shift: int) -> int:
    """value * factor >> shift, for 0 <= factor < 2**15, with no wide intermediate."""
    high = (value >> 15) * factor
    low = (value & 0x7FFF) * factor
    if shift >= 15:
        return (high + (low >> 15)) >> (shift - 15)
    return (high << (15 - shift)) + (low >> shift)


def ratio(top: int, bottom: int, bits: int) -> int:
    """(top << bits) // bottom, kept within 0 to 32767 so that `product` can take it."""
    if top <= 0:
        return 0
    while top >> (30 - bits):
        top >>= 1
        bottom >>= 1
    if bottom <= 0:
        return 32767
    return clamp((top << bits) // bottom, 0, 32767)


def root_dh(dp_mpa: int, root_k: int) -> int:
    """The isokinetic dH = K dp (A450 8(11)) as its `root`, given `coefficient(sqrt(K))`.

    The tick works on the root because flow is proportional to it, and because dH itself spans
    more than 31 bits at 0.1 % over the range of nozzles and stacks.
    """
    return scale(root(dp_mpa), root_k)


def clamp(value: int, low: int, high: int) -> int:
    return low if value < low else high if value > high else value


def leaky_sum(total: int, sample: int, shift: int) -> int:
    """One step of a first-order low-pass with a time constant of 2**shift steps.

    The total settles at sample << shift, which keeps the bits that a plain average would lose.
    """
    return total + sample - (total >> shift)


class PI:
    """A proportional-integral controller whose output is a duty, 0 to FULL.

    `kp` is duty per unit of error, and `ki` duty per unit of error per 4096 steps. The integral
    rests while the output is at a limit, so it does not wind up.
    """

    def __init__(self, kp: int, ki: int) -> None:
        self._kp = kp
        self._ki = ki
        self._widest = FULL // kp + 1
        self._integral = 0

    def reset(self, duty: int) -> None:
        """Start again, as if `duty` had been holding the error at zero."""
        self._integral = duty << 12

    def step(self, error: int) -> int:
        error = clamp(error, -self._widest, self._widest)
        duty = self._kp * error + (self._integral >> 12)
        if 0 < duty < FULL:
            self._integral = clamp(self._integral + self._ki * error, 0, FULL << 12)
        return clamp(duty, 0, FULL)
