"""A sample of a gaseous pollutant at constant flow. GB/T 16157 chapter 9."""

from console.procedures import sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.prompts import Steps
    from console.procedures.station import Station


def run(station: "Station") -> "Steps[None]":
    job = yield from sequence.choose(station, "gas")
    if job:
        yield from sequence.begin(station, job, "gas")
