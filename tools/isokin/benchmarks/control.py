"""How closely the firmware holds the isokinetic flow, judged at the nozzle. See docs/control.md."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

from isokin.benchmarks import baselines
from isokin.errors import Failure
from isokin.progress import progress_bar
from isokin.simulator import scoring
from isokin.simulator.preparation import prepare
from isokin.simulator.scenario import BUNDLED, Scenario, read_scenario
from isokin.simulator.simulate import FieldDay, crashes
from isokin.simulator.world import STEP_US, World

_FIRMWARE = "isokin"
_BASELINES = {"renewed 10 s": baselines.Renewed, "manual": baselines.Manual}
_START_STEPS = 200
_STARTED_FRAC = 0.9


@dataclass(frozen=True)
class Limits:
    point_pct: float
    tracking_pct: float
    settling_s: float


LIMITS = {"nominal": Limits(1.0, 2.5, 3), "worn": Limits(1.5, 3.5, 5)}

# Method, wear from nominal (0) to worn (1), mean velocity in m/s, mean flow in L/min, meter.
_SWEEP = (
    ("niea-a450", 0.0, 6, 8, "dry"),
    ("niea-a101", 1.0, 6, 8, "dry"),
    ("niea-a441", 0.0, 26, 25, "dry"),
    ("epa-5", 1.0, 26, 8, "dry"),
    ("niea-a101", 0.5, 6, 25, "dry"),
    ("gbt-16157", 0.25, 20, 20, "wet"),
    ("niea-a441", 0.75, 11, 14, "wet"),
    ("niea-a101", 1.0, 15, 21, "dry"),
)
# One move up and one down, on two ports. The fastest comes last, with the filter at its fullest.
_SWEEP_PROFILE = (1.1, 0.7, 0.9, 1.15)
_WORN_BY_USE = (
    "valve_deadband",
    "valve_hysteresis",
    "valve_power",
    "resistance_start",
    "resistance_end",
    "orifice_error",
)


@dataclass(frozen=True)
class Trial:
    """One simulated run. Starts are (seconds to 90 % of the flow, overshoot in percent)."""

    calm: bool
    scores: dict[str, scoring.Score]
    starts: list[tuple[float, float]]


@dataclass(frozen=True)
class Worst:
    """Of several trials. Settling is taken from the calm ones only."""

    lowest_pct: float
    highest_pct: float
    tracking_pct: float
    settling_s: float

    @classmethod
    def of(cls, trials: Sequence[Trial], console: str = _FIRMWARE) -> "Worst":
        points = [pct for trial in trials for pct in trial.scores[console].point_pct.values()]
        return cls(
            min(points, default=0.0),
            max(points, default=0.0),
            _most(trial.scores[console].tracking_pct for trial in trials),
            _most(trial.scores[console].settling_s for trial in trials if trial.calm),
        )

    def misses(self, limits: Limits) -> list[str]:
        excess = {
            "points": max(100 - self.lowest_pct, self.highest_pct - 100) - limits.point_pct,
            "tracking": self.tracking_pct - limits.tracking_pct,
            "settling": self.settling_s - limits.settling_s,
        }
        return [name for name, over in excess.items() if over > 0]

    def line(self, limits: Limits) -> str:
        misses = self.misses(limits)
        return (
            f"{self.lowest_pct:6.2f}-{self.highest_pct:<7.2f} {self.tracking_pct:10.2f}"
            f" {self.settling_s:10.0f}  {'MISSES ' + ', '.join(misses) if misses else 'meets'}"
        )


_HEADINGS = f"{'points %':<14} tracking % settling s  required limits"


def main(seeds: int = 3) -> bool:
    """The bundled scenarios, beside the baselines. Returns whether the firmware met every limit."""
    groups = [
        [read_scenario(BUNDLED / f"{plant}{wind}.toml") for wind in ("", "-calm")]
        for plant in LIMITS
    ]
    found = dict(zip(LIMITS, _run_all(groups, seeds, compare=True), strict=True))
    print(f"Control at the nozzle, worst of {seeds} seeds with and without turbulence")
    print(f"{'plant':<8} {'console':<13} {_HEADINGS}")
    for plant, trials in found.items():
        for console in (_FIRMWARE, *_BASELINES):
            print(f"{plant:<8} {console:<13} {Worst.of(trials, console).line(LIMITS[plant])}")
    for plant, trials in found.items():
        print(f"Pump start, {plant}: {_starts(trials)}")
    return not any(Worst.of(trials).misses(LIMITS[plant]) for plant, trials in found.items())


def sweep(seeds: int = 1) -> bool:
    """Other plants, stacks, flows and methods, all held to the worn plant's limits."""
    groups = [[sweep_scenario(*case, calm) for calm in (False, True)] for case in _SWEEP]
    found = _run_all(groups, seeds, compare=False)
    print(f"Control at the nozzle, worst of {seeds} seeds, against the worn plant's limits")
    print(f"{'method':<10} wear m/s L/min meter {_HEADINGS}")
    for (method, wear, m_s, l_min, meter), trials in zip(_SWEEP, found, strict=True):
        figures = Worst.of(trials).line(LIMITS["worn"])
        print(f"{method:<10} {wear:4.2f} {m_s:3} {l_min:5} {meter:<5} {figures}")
    print(f"Pump start: {_starts([trial for trials in found for trial in trials])}")
    return not any(Worst.of(trials).misses(LIMITS["worn"]) for trials in found)


def sweep_scenario(
    method: str, wear: float, velocity_m_s: float, flow_l_min: float, meter: str, calm: bool
) -> Scenario:
    """Four points of two minutes, with the nozzle that draws `flow_l_min` at `velocity_m_s`."""
    base, worn = (read_scenario(BUNDLED / f"{plant}.toml") for plant in LIMITS)
    new, old = vars(base.conditions.hardware), vars(worn.conditions.hardware)
    between = {name: new[name] + wear * (old[name] - new[name]) for name in _WORN_BY_USE}
    hardware = replace(base.conditions.hardware, **between, meter=meter, start_warm=True)
    stack = replace(base.conditions.stack, velocity_m_s=velocity_m_s, profile=(1.0,))
    beliefs = base.beliefs | {"method": method, "meter": meter, "diameter_m": 0.8, "points": 4}
    conditions = replace(base.conditions, hardware=hardware, stack=stack)
    drawn_m3_s = prepare(Scenario(base.path, beliefs, conditions, None)).job["sampling_rate_m3_s"]
    beliefs["nozzle_m"] *= math.sqrt(flow_l_min / 60_000 / drawn_m3_s)
    stack = replace(stack, profile=_SWEEP_PROFILE, turbulence=0.0 if calm else stack.turbulence)
    return Scenario(base.path, beliefs, replace(conditions, stack=stack), None)


def try_out(scenario: Scenario, compare: bool = False) -> Trial:
    """Raises Failure unless the firmware samples every point."""
    day = FieldDay(scenario)
    starts = _watch_starts(day.world)
    printed = crashes(day.run())
    truth, conditions = day.world.truth, day.world.conditions
    scores = {_FIRMWARE: scoring.score(truth)}
    if printed or day.world.plant.sampling_s < day.preparation.sampling_s - 5:
        raise Failure(f"the run was not completed: {scenario.beliefs}\n{printed}")
    if compare:
        points = [int(row["point"]) for row in truth]
        for name, console in _BASELINES.items():
            scores[name] = scoring.score(baselines.run(console(), conditions, points))
    return Trial(not conditions.stack.turbulence, scores, [_start(shares) for shares in starts])


def _run_all(groups: list[list[Scenario]], seeds: int, compare: bool) -> list[list[Trial]]:
    with ProcessPoolExecutor() as pool:
        futures = [
            [
                pool.submit(try_out, replace(s, conditions=replace(s.conditions, seed=n)), compare)
                for s in group
                for n in range(1, seeds + 1)
            ]
            for group in groups
        ]
        queue = [future for group in futures for future in group]
        with progress_bar("Simulating") as progress:
            for done, future in enumerate(queue):
                progress(done / len(queue), f"run {done + 1} of {len(queue)}")
                if future.exception():
                    pool.shutdown(cancel_futures=True)
                    future.result()
        return [[future.result() for future in group] for group in futures]


def _watch_starts(world: World) -> list[list[float]]:
    """Fills in, for each start of the pump, the nozzle's share of the ideal flow every 50 ms."""
    starts: list[list[float]] = []
    operate, plant = world.on_step, world.plant
    nozzle_l = ideal_l = 0.0
    running = False

    def step() -> None:
        nonlocal nozzle_l, ideal_l, running
        was_running, running = running, bool(world.point and plant.powered["pump"])
        if running and not was_running:
            starts.append([])
        totals = plant.totals
        if running and len(starts[-1]) < _START_STEPS and totals.ideal_l > ideal_l:
            starts[-1].append((totals.nozzle_l - nozzle_l) / (totals.ideal_l - ideal_l))
        nozzle_l, ideal_l = totals.nozzle_l, totals.ideal_l
        operate()

    world.on_step = step
    return starts


def _start(shares: list[float]) -> tuple[float, float]:
    steps = next((n for n, share in enumerate(shares, 1) if share >= _STARTED_FRAC), math.inf)
    return steps * STEP_US / 1e6, 100 * max(max(shares, default=0.0) - 1, 0.0)


def _starts(trials: Sequence[Trial]) -> str:
    times_s, overshoots_pct = zip(*(s for t in trials if t.calm for s in t.starts), strict=True)
    return (
        f"90 % of the flow in {min(times_s):.2f}-{max(times_s):.2f} s,"
        f" overshoot at most {max(overshoots_pct):.1f} %"
    )


def _most(values: Iterable[float | None]) -> float:
    """A figure that could not be taken counts as a miss."""
    return max((math.inf if value is None else value for value in values), default=math.inf)
