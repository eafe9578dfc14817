"""Asks for a job's values: those that it lacks, or any that the operator wants to change."""

from console.on_demand import OnDemand
from console.procedures import form
from console.procedures.prompts import BACK, Amount, Menu, label, shown
from isocalc import methods, settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from console.procedures.jobs.job_draft import Draft
    from console.procedures.prompts import Steps, Text
    from isocalc.settings import Value

_DUCT = ("diameter_m", "width_m", "depth_m")
_SITE = ("after_disturbance_m", "before_disturbance_m", "port_length_m")
# Where an entry begins when the job has no value. None of these is used unless it is entered.
_USUAL = {
    "diameter_m": 1.0,
    "width_m": 1.0,
    "depth_m": 1.0,
    "time_per_point_s": 180.0,
    "nozzle_m": 0.006,
    "pitot_cp": 0.84,
    "pitot_cp_b": 0.84,
    "o2_frac": 0.1,
    "co2_frac": 0.1,
    "moisture_frac": 0.1,
    "meter_y": 1.0,
    "orifice_dh_at_pa": 450.0,
}


def complete(draft: "Draft") -> "Steps[bool]":
    """Ask for all that is missing. BACK leads to the question before, and in the end out."""
    asked: "list[str]" = []
    at = 0
    while at >= 0:
        if at == len(asked):
            wanted = ["duct" if name in _DUCT else name for name in draft.missing()]
            if draft.new and "duct" in asked and draft.kind not in ("tubes", "gas"):
                wanted = [name for name in _SITE if name not in asked] + wanted
            if not wanted:
                return True
            asked.append(wanted[0])
        at += 1 if (yield from ask(draft, asked[at])) else -1
    return False


def any_value(draft: "Draft") -> "Steps[bool]":
    at = 0
    while True:
        values = draft.job().values
        texts = [shown(setting, values.get(setting.name)) for setting in settings.JOB]
        at = yield Menu("job.all", [label(setting) for setting in settings.JOB], at, texts)
        if at is BACK:
            return True
        setting = settings.JOB[at]
        if draft.can_drop(setting):
            choice = yield Menu("job.change_or_drop", ("job.change", "job.drop"))
            if choice == 1:
                draft.change({setting.name: None})
            if choice != 0:
                continue
        yield from ask(draft, setting.name)


def ask(draft: "Draft", name: str) -> "Steps[bool]":
    """Ask for one value, and put it into the job. Returns False if the operator goes back."""
    special = {"method": _method, "duct": _duct, "nozzle_m": _nozzle, "pitot_cp": _pitot}
    return (yield from special[name](draft) if name in special else _type(draft, name))


def _type(draft: "Draft", name: str, voided: "tuple[str, ...]" = ()) -> "Steps[bool]":
    start = draft.job().values.get(name, _USUAL.get(name))
    if name == "points" and start is None and not draft.missing():
        start = _proposed_points(draft)
    value = yield from form.ask(settings.BY_NAME[name], start)
    if value is None:
        return False
    if name in _DUCT:
        voided = _DUCT[1:] if name == "diameter_m" else _DUCT[:1]
    changes: "dict[str, Value | None]" = dict.fromkeys(voided)
    changes[name] = value
    draft.change(changes)
    return True


def _proposed_points(draft: "Draft") -> "int | None":
    method = draft.method()
    with OnDemand():
        from isocalc import traverse

        return method and traverse.point_counts(method, draft.job().as_run())[1]


def _method(draft: "Draft") -> "Steps[bool]":
    setting, present = settings.BY_NAME["method"], draft.job().values.get("method")
    names = [name for name in methods.NAMES if _has(name, draft.kind)]
    at = names.index(str(present)) if present in names else 0
    at = yield Menu(label(setting), [shown(setting, name) for name in names], at)
    if at is not BACK:
        draft.change({"method": names[at]})
        draft.method()
    return at is not BACK


def _has(name: str, kind: str) -> bool:
    if kind in ("isokinetic", "velocity"):
        return True  # a method that takes no sample leads from the one to the other
    with OnDemand():
        try:
            methods.load(name, kind)
        except ValueError:
            return False
    return True


def _duct(draft: "Draft") -> "Steps[bool]":
    values = draft.job().values
    shape = int("width_m" in values or "depth_m" in values)
    while (shape := (yield Menu("job.shape", ("job.round", "job.rectangle"), shape))) is not BACK:
        names = _DUCT[1:] if shape else _DUCT[:1]
        at = 0
        while 0 <= at < len(names):
            at += 1 if (yield from _type(draft, names[at])) else -1
        if at > 0:
            return True
    return False


def _nozzle(draft: "Draft") -> "Steps[bool]":
    owned = _owned("nozzles")
    while (item := (yield from _pick(draft, "nozzle_m", "job.nozzles", owned))) is not BACK:
        if item:
            draft.nozzle_id = item[0]
            draft.change({"nozzle_m": item[1]})
            return True
        if (yield from _type(draft, "nozzle_m")):
            draft.nozzle_id = None
            return True
        if not owned:
            break
    return False


def _pitot(draft: "Draft") -> "Steps[bool]":
    owned = _owned("pitots")
    while (item := (yield from _pick(draft, "pitot_cp", "job.pitots", owned))) is not BACK:
        if item:
            draft.change({"pitot_cp": item[1], "pitot_cp_b": item[2]})
            return True
        if (yield from _type(draft, "pitot_cp", ("pitot_cp_b",))):
            return True
        if not owned:
            break
    return False


def _owned(shelf: str) -> "list[tuple[Any, ...]]":
    with OnDemand():
        from console.storage import equipment

        return (equipment.nozzles if shelf == "nozzles" else equipment.pitots)().items()


def _pick(draft: "Draft", name: str, title: str, owned: "list[tuple[Any, ...]]") -> "Steps[Any]":
    """An item of the console's list, None for one that is not on it, or BACK."""
    if not owned:
        return None
    setting, present = settings.BY_NAME[name], draft.job().values.get(name)
    labels: "list[Text]" = [
        ("job.item", item[0], Amount(item[1], setting.unit, setting.decimals)) for item in owned
    ]
    dates = [shown(settings.BY_NAME["nozzle_calibrated"], item[-1]) for item in owned]
    alike = [at for at, item in enumerate(owned) if present and abs(item[1] / present - 1) < 1e-4]
    at = yield Menu(
        title, labels + ["job.other"], alike[0] if alike else 0, dates + ["job.no_value"]
    )
    return at if at is BACK else owned[at] if at < len(owned) else None
