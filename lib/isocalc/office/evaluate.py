"""All that the office can say about one run."""

from isocalc import checks, combustion, field, isokinetic, methods, stats
from isocalc.office import calibration, derive, flow, planning, pollutants, rules
from isocalc.office.findings import Findings
from isocalc.office.records import Records
from isocalc.office.samples import Lab
from isocalc.run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.office.pollutants import Pollutant


class Evaluation:
    """`samples` is the number of runs in the test that this one belongs to.

    The attribute `run` is a copy, completed from `records`. Raises derive.ImpossibleError where
    those contradict each other.
    """

    def __init__(
        self,
        run: "Run",
        lab: "Lab | None" = None,
        records: "Records | None" = None,
        samples: int = 1,
    ) -> None:
        lab, records = lab or Lab(), records or Records()
        self.method = methods.load(run.method or "", run.kind)
        self.rules = rules.load(self.method.name)
        self.found = Findings(dict(self.rules.limits, **self.rules.observed))
        self.run = run = Run(**run.__dict__)
        if records.saturated:
            self.method.caps_moisture = True
        if records.equipment:
            calibration.apply(records.equipment, run, self.found)
        derive.complete(self.method, run, records, self.found)
        self.field = field.results(self.method, run)
        self._fuel_flow(records)
        self._judge_field(records)
        self._series(records)
        self.pollutants = self._pollutants(lab, records)
        weighed = self.pollutants.get("particulate")
        catch_kg = weighed and (0.0 if weighed.upper_bound else weighed.catch.mass_kg)
        self._judge_results(lab, max(samples, len(records.series)))
        self.checks = checks.judge(self.method, run, self.field, catch_kg)[1] + self.found.checks

    def _fuel_flow(self, records: Records) -> None:
        """A101 (9) and (10). It stands in for the flow only where no traverse gives one."""
        flue, results = derive.flue_gas(self.run, records), self.field
        if not flue or not records.fuel:
            return
        self.found.values["fuel_air_ratio"] = flue.air_ratio
        if records.fuel.rate_per_s:
            scale = self.method.standard_k * results.reference_scale / 273
            wet_m3_s = flue.wet_m3 * records.fuel.rate_per_s * scale
            self.found.values["fuel_flow_wet_std_m3_h"] = wet_m3_s * 3600
            if results.flow_wet_std_m3_s is None and results.moisture_frac is not None:
                results.flow_wet_std_m3_s = wet_m3_s
                results.flow_dry_std_m3_s = wet_m3_s * (1 - results.moisture_frac)

    def _judge_field(self, records: Records) -> None:
        run, results, found = self.run, self.field, self.found
        if run.kind in ("isokinetic", "velocity"):
            flow.describe(self.method, self.rules, run, results, found)
            flow.judge(self.method, self.rules, run, results, found)
        if run.kind == "isokinetic" and self.method.samples:
            self._judge_filter(records)
        moisture = results.measured_moisture_frac or results.moisture_frac
        if moisture and results.saturated_moisture_frac and results.saturated_moisture_frac < 1:
            found.against("saturation", moisture, None, results.saturated_moisture_frac)
        for check_id, values in (records.observed or {}).items():
            for number, value in enumerate(values):
                found.add(check_id, value, str(number + 1) if len(values) > 1 else "")

    def _judge_filter(self, records: Records) -> None:
        run, results, found = self.run, self.field, self.found
        found.add("filter_diameter", records.filter_diameter_m)
        stack, area_m2 = results.stack, planning.filter_area_m2(records)
        if stack and area_m2 and results.sample_volume_std_m3 and results.duration_s:
            standard_m3 = results.sample_volume_std_m3 / results.reference_scale
            drawn_m3 = isokinetic.stack_volume_m3(self.method, stack, standard_m3)
            found.add("face_velocity", drawn_m3 / results.duration_s / area_m2)
        hottest_c = self.rules.hottest_filter_c.get(records.filter_material or "")
        if hottest_c:
            found.against(
                "filter_material", max(run.column("stack_c") or [0.0]) or None, None, hottest_c
            )

    def _series(self, records: Records) -> None:
        """GB/T (27), and (28) or (29) where every sample has its weight."""
        series, values = records.series, self.found.values
        found = [one.concentration_kg_m3 * 1e6 for one in series]
        if series:
            values["series_mean_mg_m3"] = stats.mean(found)
        for key, weights in (
            (
                "series_flow_mean_mg_m3",
                [(one.velocity_m_s or 0) * (one.area_m2 or 1) for one in series],
            ),
            ("series_time_mean_mg_m3", [one.duration_s or 0 for one in series]),
        ):
            if series and all(weights):
                values[key] = stats.weighted_mean(found, weights)

    def _pollutants(self, lab: Lab, records: Records) -> "dict[str, Pollutant]":
        method, results, factor = self.method, self.field, self._correction(records)
        out = {
            name: pollutants.from_catch(method, results, catch, factor)
            for name, catch in pollutants.catches(self.run, results, lab, self.found).items()
        }
        for other in lab.other:
            if not other.mass_kg:
                out[other.name] = pollutants.from_analyser(method, results, other, factor)
        return out

    def _correction(self, records: Records) -> "float | None":
        """The factor to the reference oxygen or excess air, where one is asked for."""
        run, air_frac = self.run, self.method.air_o2_frac
        ratio = factor = None
        if run.o2_frac is not None:
            if records.excess_air_from == "oxygen":
                ratio = combustion.excess_air(run.o2_frac, air_frac)
            elif run.co2_frac is not None:
                ratio = combustion.excess_air_by_nitrogen(
                    run.o2_frac, run.co2_frac, run.co_frac or 0
                )
            if run.reference_o2_frac is not None:
                factor = combustion.oxygen_factor(run.o2_frac, run.reference_o2_frac, air_frac)
        if ratio is not None:
            self.found.values["excess_air"] = ratio
            if records.reference_excess_air:
                factor = ratio / records.reference_excess_air
        if factor is None and (run.reference_o2_frac is not None or records.reference_excess_air):
            self.found.notes.append("No corrected concentration: it needs gas.o2, below air's.")
        return factor

    def _judge_results(self, lab: Lab, samples: int) -> None:
        found, kind = self.found, self.run.kind
        for name, pollutant in self.pollutants.items():
            if pollutant.catch.lacks:
                keys = ", ".join("lab.%s.%s" % (name, key) for key in pollutant.catch.lacks)
                found.notes.append("No result for %s: it needs %s." % (name, keys))
                found.confirm("lab_results", None, name)
        found.confirm("office_rules", None)
        if kind in ("isokinetic", "gas") and self.method.samples:
            given = any(getattr(lab, name) for name in self.rules.analytes)
            if not any(pollutant.catch.lacks for pollutant in self.pollutants.values()):
                found.confirm("lab_results", given or None)
        limit = found.limits.get("sample_count")
        if limit and kind == "isokinetic":
            # The other samples may be on other sheets, so too few is missing, not failed.
            found.record("sample_count", samples >= (limit[0] or 0) or None, samples, limit)
