"""The plan of a test as the JSON document that `plan` prints, and as a job for the console."""

import hashlib
import re
import unicodedata
from pathlib import Path
from typing import Any

from isocalc import isokinetic, job, limits, settings, sizing, traverse
from isocalc.isokinetic import Stack
from isocalc.office import flow, planning, volumes
from isocalc.office.evaluate import Evaluation
from isocalc.office.findings import Findings
from isocalc.office.records import Wishes
from isocalc.traverse import Layout
from isokin.errors import InputError
from isokin.office import needs
from isokin.office.result import check_entry
from isokin.office.sheet import Sheet

_SITES = {traverse.IDEAL: "ideal", traverse.NEAR: "near", traverse.POOR: "poor", None: "unknown"}
_OF_THE_SITE = (
    "site_",
    "poor_site",
    "quarter_section",
    "one_port",
    "gauge_sensitivity",
    "blockage",
)
_L_MIN = 60000
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


class Plan:
    """`document` is the JSON. Whatever lacks an input is left out, with a note."""

    def __init__(self, sheet: Sheet) -> None:
        if traverse.area_m2(sheet.run) is None:
            raise InputError(sheet.path, "duct", "needs diameter, or width and depth")
        self.sheet = sheet
        self.evaluation = Evaluation(sheet.run, None, sheet.records)
        self.method, self.run = self.evaluation.method, self.evaluation.run
        self.wishes = sheet.records.wishes or Wishes()
        self.notes: list[str] = []
        sampling = self._nozzle()
        self.layout = traverse.layout(self.method, self.run)
        sampling |= self._times(sampling.get("standard_l_min"))
        self.checks = self._checks()
        self.document: dict[str, Any] = {
            "method": self.method.name,
            **self._points(self.layout),
            **sampling,
            "checks": [check_entry(check, self.method) for check in self.checks],
            "notes": self.notes,
        }

    def job_values(self) -> dict[str, Any]:
        """The job's settings, in SI by name."""
        field = self.evaluation.field
        values = {one.name: getattr(self.run, one.name, None) for one in settings.JOB} | {
            "name": (self.run.name or self.sheet.path.stem)[:40].strip(),
            "time_per_point_s": self.document.get("time_per_point_s"),
            "moisture_frac": field.moisture_frac,
            "sampling_rate_m3_s": self.document.get("meter_l_min", 0) / _L_MIN or None,
            "filter_place": "stack" if self.run.filter_in_stack else None,
            "points_by": "survey" if self.run.representative else None,
        }
        # Without a meter of its own, the job leaves the choice to the console's calibration.
        if "meter" not in vars(self.sheet.run):
            del values["meter"]
        return {name: value for name, value in values.items() if value is not None}

    def write_job(self, card: Path) -> Path:
        """Writes the job under `card`/jobs and returns its path."""
        values = self.job_values()
        if self.run.section and "section" not in values:
            raise InputError(self.sheet.path, "duct.section", "cannot be put in a job")
        text = job.dump(values)
        try:
            job.load(text)
        except ValueError as error:
            raise InputError(
                self.sheet.path, None, f"gives a job that the console would refuse: {error}"
            ) from error
        if absent := job.missing(values):
            keys = ", ".join(settings.BY_NAME[name].key for name in absent)
            self.notes.append(f"The job lacks {keys}, which must be typed on the console.")
        if card.exists() and not card.is_dir():
            raise InputError(card, "--card", "is not a folder")
        path = card / "jobs" / f"{file_name(values['name'])}.job"
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.read_bytes() != text.encode():
            self.notes.append(f"An earlier job in {path.name} was replaced.")
        # A card pulled too early then holds the old job or the new one, never half of either.
        draft = path.with_suffix(".tmp")
        draft.write_bytes(text.encode())
        draft.replace(path)
        self.document["job"] = str(path)
        return path

    def _points(self, layout: Layout) -> dict[str, Any]:
        site = traverse.site_class(self.method, self.run)
        if site is None:
            self.notes.append(
                "A distance from a disturbance is not given and is taken as ideal;"
                " a nearer one may need more points."
            )
        elif site != traverse.IDEAL and self.method.points_from_epa and 1 < layout.count < 40:
            self.notes.append(
                "The count follows the steps of EPA method 1, standing in for the method's"
                " figure of points against distance; duct.points can raise it."
            )
        return {
            "points": layout.count,
            "least_points": traverse.point_counts(self.method, self.run)[0],
            "ports": layout.ports,
            "from_wall_m": layout.from_wall_m,
            "marks_m": [layout.point(index)[2] for index in range(len(layout.from_wall_m))],
            "diameter_m": traverse.diameter_m(self.run),
            "area_m2": self.evaluation.field.area_m2,
            "site": _SITES[site],
        } | self._ports(layout)

    def _ports(self, layout: Layout) -> dict[str, Any]:
        if not self.run.width_m:
            return {}
        return {"ports_at_m": traverse.ports_along_m(self.method, self.run)[: layout.ports]}

    def _nozzle(self) -> dict[str, Any]:
        field, run = self.evaluation.field, self.run
        if not (field.stack and field.dp_pa and field.velocity_m_s and run.pitot_cp):
            if run.readings:
                keys = needs.for_velocity(run, field) or ["a dp above zero"]
                self.notes.append(needs.sentence("nozzle or K factor", keys))
            return {}
        out: dict[str, Any] = {"velocity_m_s": field.velocity_m_s}
        if self.method.samples and run.kind == "isokinetic":
            ideal_m = isokinetic.ideal_nozzle_m(field.stack, run.pitot_cp, field.dp_pa)
            out["nozzle_ideal_mm"] = ideal_m * 1000
            out |= self._choose(field.stack, ideal_m)
            if run.nozzle_m:
                out |= self._settings(field.stack, run.nozzle_m, field.dp_pa)
        return out

    def _choose(self, stack: Stack, ideal_m: float) -> dict[str, Any]:
        area_m2 = planning.filter_area_m2(self.sheet.records)
        fastest = self.evaluation.rules.face_velocity_m_s
        filter_m3_s = area_m2 * fastest if area_m2 and fastest else None
        bores = sorted({*self.wishes.nozzles_m, *filter(None, [self.run.nozzle_m])})
        against = {
            bore: sizing.objections(self.method, self.run, stack, bore, self.wishes, filter_m3_s)
            for bore in bores
        }
        best_m = sizing.best_nozzle_m([bore for bore in bores if not against[bore]], ideal_m)
        self.run.nozzle_m = self.run.nozzle_m or best_m
        if not bores:
            self.notes.append(needs.sentence("K factor", ["train.nozzle or sampling.nozzles"]))
        elif not self.run.nozzle_m:
            self.notes.append("None of the nozzles is within every limit.")
        elif against[self.run.nozzle_m]:
            reasons = ", ".join(against[self.run.nozzle_m]).replace("_", " ")
            self.notes.append(f"The chosen nozzle is outside these limits: {reasons}.")
        if not self.wishes.nozzles_m:
            return {}
        listed = [{"mm": bore * 1000, "objections": against[bore]} for bore in bores]
        return {"nozzles": listed} | ({"nozzle_best_mm": best_m * 1000} if best_m else {})

    def _settings(self, stack: Stack, nozzle_m: float, dp_pa: float) -> dict[str, Any]:
        mean = self._setting(stack, nozzle_m, dp_pa)
        if "k_factor" not in mean:
            keys = [] if self.run.orifice_dh_at_pa else ["train.orifice_dh_at"]
            keys += [] if "meter_l_min" in mean else ["gas.meter_temperature"]
            self.notes.append(needs.sentence("K factor", keys))
        each = [self._setting(stack, nozzle_m, dp) for dp in self.run.column("dp_pa") or ()]
        return {"nozzle_mm": nozzle_m * 1000, **mean, "settings": each}

    def _setting(self, stack: Stack, nozzle_m: float, dp_pa: float) -> dict[str, float]:
        one = sizing.Setting(self.method, self.run, stack, nozzle_m, dp_pa)
        out = {
            "dp_pa": dp_pa,
            "standard_l_min": one.standard_m3_s * self.evaluation.field.reference_scale * _L_MIN,
        }
        if one.k_factor is not None and one.dh_pa is not None:
            out |= {"k_factor": one.k_factor, "dh_pa": one.dh_pa}
        meter_c = sizing.meter_temperature_c(self.run)
        if one.meter_m3_s is not None and one.meter_pa and meter_c is not None:
            out["meter_l_min"] = one.meter_m3_s * _L_MIN
            if self.evaluation.rules.rotameter:
                state = (stack, one.velocity_m_s, nozzle_m, meter_c, one.meter_pa)
                out["rotameter_l_min"] = volumes.rotameter_setting_m3_s(*state) * _L_MIN
                if volumes.like_air(stack.dry_molar_mass):
                    simple = volumes.rotameter_setting_m3_s(*state, as_air=True)
                    out["rotameter_simple_l_min"] = simple * _L_MIN
        return out

    def _times(self, standard_l_min: float | None) -> dict[str, Any]:
        count = self.layout.count
        wanted_m3 = planning.wanted_volume_m3(self.method, self.evaluation.field, self.wishes)
        total_s = wanted_m3 / standard_l_min * _L_MIN if wanted_m3 and standard_l_min else 0.0
        least_s = sizing.time_per_point_s(self.method, count, total_s)
        each_s = self.run.time_per_point_s or least_s
        if wanted_m3 and not standard_l_min:
            self.notes.append(
                f"The time does not allow for a volume of {wanted_m3:.3g} m3:"
                " that needs a preliminary traverse and a nozzle."
            )
        if not each_s:
            return {}
        out = {"time_per_point_s": each_s, "duration_min": each_s * count / 60}
        if least_s and each_s < least_s:
            self.notes.append(
                f"The method's minimums and the wanted volume need {least_s / 60:g} min a point."
            )
        if standard_l_min:
            out["sample_volume_std_m3"] = standard_l_min * each_s * count / _L_MIN
        return out

    def _checks(self) -> list[limits.Check]:
        rules = self.evaluation.rules
        planned = Findings(rules.limits | self.method.limits)
        least = traverse.point_counts(self.method, self.run)[0]
        planned.against("point_count", self.layout.count, least, None)
        flow.judge_cells(self.method, rules, self.run, planned)
        self.notes += planned.notes
        if self.run.time_per_point_s:
            planned.add("point_time", self.run.time_per_point_s)
        site = [check for check in self.evaluation.checks if check.id.startswith(_OF_THE_SITE)]
        return site + planned.checks


def file_name(name: str) -> str:
    """An ASCII name that a FAT card takes. Names that lose letters to it still differ."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", letters).strip("-")
    if stem and name.isascii() and not _WINDOWS_DEVICES.fullmatch(stem):
        return stem
    return f"{stem or 'job'}-{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:6]}"
