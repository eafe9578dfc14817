"""Joins the board to the firmware. However the firmware ends, the outputs end off."""

import gc

import outputs

# Collecting early keeps what is live near the bottom of the heap, and large blocks free above it.
gc.threshold(24 * 1024)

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
    raise
