"""Joins the board to the firmware. However the firmware ends, the outputs end off."""

import outputs

try:
    import board

    from console import app

    app.run(board.open())
finally:
    outputs.off()
