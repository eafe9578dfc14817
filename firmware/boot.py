"""Runs first after every reset. Some outputs keep their level through one, so drive them low."""

import outputs

outputs.off()
