"""What the operator does to choose or enter a job, take advice on a nozzle, and look back."""

from isocalc import settings
from isokin.simulator.operator.eyes import View
from isokin.simulator.operator.habits.common import on, read_and_go_on
from isokin.simulator.operator.person import Acts, Operator

on("job.review", "job.short", "job.few", "advice.title", "advice.nozzles")(read_and_go_on)
on("advice.nozzle", "advice.no_sample", "past.none")(read_and_go_on)


@on("job.title")
def _choose_job(operator: Operator, view: View) -> Acts:
    """Take the job that is offered, or else enter the one on the clipboard."""
    yield from operator.wait(0.5)
    view = operator.look()
    if "job.title" not in view.keys:
        return
    if operator.eyes.is_line("job.new", view.selected):
        learn_job(operator)
    yield from operator.press("ok")


def learn_job(operator: Operator) -> None:
    """Have an answer ready for each question about `operator.job`."""
    job = {"port_length_m": 0.0, "after_disturbance_m": 500, "before_disturbance_m": 500}
    for name, value in (job | dict(operator.job)).items():
        setting = settings.BY_NAME[name]
        title = f"{setting.topic}.{setting.key}"
        if setting.options:
            operator.choices.setdefault(title, f"{title}.{value}")
        else:
            operator.values.setdefault(title, value)
    shape = "job.round" if "diameter_m" in operator.job else "job.rectangle"
    operator.choices.setdefault("job.shape", shape)
    for title in ("job.nozzles", "job.pitots"):
        operator.choices.setdefault(title, "job.other")


@on("refusal.unfit")
def _give_up(operator: Operator, view: View) -> Acts:
    yield
    raise operator.stuck("the console will not start the job")


@on("past.title")
def _look_back(operator: Operator, view: View) -> Acts:
    """The newest run and its series."""
    for title in ("past.run", "past.series"):
        yield from operator.press("ok")
        yield from operator.wait_for(title)
        operator.seen[title] = operator.world.display.picture
    yield from operator.press("ok")
    yield from operator.press("back")
