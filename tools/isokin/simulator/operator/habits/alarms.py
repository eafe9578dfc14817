"""What the operator does about alarms."""

from isokin.display import strings
from isokin.simulator.operator.habits.common import on, read_and_go_on

on(*(key for key in strings.load("en") if key.startswith("alarm.") and key.count(".") == 1))(
    read_and_go_on
)
