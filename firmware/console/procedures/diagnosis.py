"""Looks at each second of readings for what the operator must be told."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.station import Station


class Diagnosis:
    def __init__(self, station: "Station") -> None:
        self._station = station

    def watch(self, second: "Second") -> None:
        alarms, instrument = self._station.alarms, self._station.instrument
        alarms.watch("pump_short", second.starved, 3)
        for index, part in enumerate(("probe", "filter")):
            fault = instrument.tick.supervisors[index].fault
            alarms.watch(part + "_heater", instrument.heater_c[index] and fault, 2)
