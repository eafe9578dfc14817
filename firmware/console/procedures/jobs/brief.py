"""A method's whole profile takes up to 7 KiB, which the long steps cannot spare."""

from console.on_demand import OnDemand

TYPE_CHECKING = False
if TYPE_CHECKING:
    from console.procedures.jobs.job import Job
    from console.procedures.station import Station


def shorten(station: "Station", job: "Job", check_ids: "tuple[str, ...]" = ()) -> None:
    """Leave the job only `Method.brief`, until `restore`."""
    station.method = job.method = job.method.brief(check_ids)


def restore(station: "Station", job: "Job") -> None:
    with OnDemand():
        from isocalc import methods

        job.method = methods.load(job.method.name, station.log().ledger.facts["procedure"])
    station.method = job.method
