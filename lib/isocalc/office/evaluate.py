"""All that the office can say about one run."""

from isocalc import checks, field, methods
from isocalc.office import combustion, pollutants, rules
from isocalc.office.findings import Findings
from isocalc.office.records import Records
from isocalc.office.samples import Lab

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.office.pollutants import Pollutant
    from isocalc.run import Run


class Evaluation:
    """`samples` is the number of runs in the test that this one belongs to."""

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
        self.found = Findings(self.rules.limits)
        self.run = run
        self.field = field.results(self.method, run)
        self.pollutants = self._pollutants(lab, records)
        weighed = self.pollutants.get("particulate")
        catch_kg = weighed and (0.0 if weighed.upper_bound else weighed.catch.mass_kg)
        self._judge_results(lab, max(samples, len(records.series)))
        self.checks = checks.judge(self.method, run, self.field, catch_kg)[1] + self.found.checks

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
        if kind in ("isokinetic", "gas"):
            given = any(getattr(lab, name) for name in self.rules.analytes)
            if not any(pollutant.catch.lacks for pollutant in self.pollutants.values()):
                found.confirm("lab_results", given or None)
        limit = found.limits.get("sample_count")
        if limit and kind == "isokinetic":
            # The other samples may be on other sheets, so too few is missing, not failed.
            found.record("sample_count", samples >= (limit[0] or 0) or None, samples, limit)
