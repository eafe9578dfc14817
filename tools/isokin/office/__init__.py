"""The office: data sheets, logs and reports. Nothing here needs MicroPython or a network."""
