"""The alarms that can come at any time. A run's own are in run/, loaded while it samples."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.control.instrument import Second
    from console.procedures.run.symptoms import Symptoms
    from console.procedures.station import Station


class Diagnosis:
    def __init__(self, station: "Station") -> None:
        self._station = station
        self.symptoms: "Symptoms | None" = None

    def watch(self, second: "Second") -> None:
        station = self._station
        watch, instrument = station.alarms.watch, station.instrument
        doubted = self.symptoms.watch(second) if self.symptoms else ()
        for part, wanted_c, supervisor in zip(
            ("probe", "filter"), instrument.heater_c, instrument.tick.supervisors
        ):
            watch("heater." + part, wanted_c and (supervisor.cut or part in doubted), 4)
            watch("relay." + part, supervisor.stuck)
