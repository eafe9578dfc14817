"""Joins the board to the firmware. However the firmware ends, the outputs end off."""

import gc

import micropython
import outputs

# Collecting early keeps what is live near the bottom of the heap, and large blocks free above it.
gc.threshold(24 * 1024)
# So that an error in the tick, which may not allocate, still has its message and its place.
if hasattr(micropython, "alloc_emergency_exception_buf"):
    micropython.alloc_emergency_exception_buf(256)

try:
    try:
        import board

        from console import app

        app.run(board.open())
    finally:
        outputs.off()
except BaseException as error:
    from console.storage import crash

    crash.record(error)
