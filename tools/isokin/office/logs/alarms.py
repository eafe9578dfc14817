"""What each of the console's alarms means for the verdict of the run in which it was raised."""

# "fail" voids the run; "warn" leaves it to the tester's judgement.
STATUS = {
    "card": "warn",
    "pump_short": "warn",
    "probe_heater": "warn",
    "filter_heater": "warn",
}


def status(name: str) -> str:
    """An alarm of some later firmware is a warning."""
    return STATUS.get(name, "warn")
