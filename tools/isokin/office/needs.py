"""Says which keys of a sheet a result that was left out is waiting for."""

from isocalc import field
from isocalc.field import Results
from isocalc.methods.base import Method
from isocalc.office.evaluate import Evaluation
from isocalc.run import Run


def for_velocity(run: Run, results: Results) -> list[str]:
    return _absent(
        {
            "a dp column": results.dp_pa,
            "a stack column": results.stack_c,
            "train.pitot_cp": run.pitot_cp,
            "gas.barometer": run.barometer_pa,
            "gas.static": run.mean("static_pa") if run.static_pa is None else run.static_pa,
            "gas.o2 and gas.co2": results.dry_molar_mass,
            "the moisture": results.moisture_frac,
        }
    )


def for_volume(method: Method, run: Run, results: Results) -> list[str]:
    gauges = [field.meter_gauge_pa(point) for point in run.readings]
    return _absent(
        {
            "run.meter_volume": results.meter_volume_m3,
            "train.meter_y": run.meter_y or method.meter_y,
            "gas.barometer": run.barometer_pa,
            "a meter column, or meter_in and meter_out": results.meter_c,
            "a dh or meter_pressure column": None if None in gauges or not gauges else 0.0,
        }
    )


def notes(evaluation: Evaluation) -> list[str]:
    """One sentence for each main result that is left out."""
    run, results, method = evaluation.run, evaluation.field, evaluation.method
    waiting: dict[str, list[str]] = {}
    if method.samples and results.sample_volume_std_m3 is None:
        waiting["sample volume"] = for_volume(method, run, results) or ["a leak below the flow"]
    if results.moisture_frac is None and run.kind != "gas":
        if run.condensed_kg is None and run.desiccant_kg is None:
            waiting["moisture"] = ["[water] or gas.moisture"]
        else:
            waiting["moisture"] = [
                "water.condenser" if results.sample_volume_std_m3 else "the sample volume"
            ]
    if run.kind in ("isokinetic", "velocity"):
        if results.velocity_m_s is None:
            waiting["velocity"] = for_velocity(run, results)
        elif results.area_m2 is None:
            waiting["flow"] = ["duct.diameter, or width and depth"]
        if method.samples and results.isokinetic_frac is None:
            waiting["isokinetic rate"] = _absent(
                {
                    "train.nozzle": run.nozzle_m,
                    "run.duration": results.duration_s,
                    "the sample volume": results.sample_volume_std_m3,
                    "a velocity": results.velocity_m_s or None,
                }
            )
    return [sentence(name, keys) for name, keys in waiting.items() if keys]


def sentence(result_name: str, keys: list[str]) -> str:
    return f"No {result_name}: it needs {'; '.join(keys)}."


def _absent(inputs: dict[str, float | None]) -> list[str]:
    return [name for name, value in inputs.items() if value is None]
