"""Everything that the page says about one run, ready for its template."""

from typing import Any

from isocalc.checks import EQUIPMENT
from isocalc.methods.base import Method
from isokin.office import site
from isokin.office.language import Language
from isokin.office.quantities import format_number
from isokin.office.report import (
    drawing,
    field_sheet,
    formulas,
    log_view,
    overview,
    run_charts,
    wording,
    working,
)
from isokin.office.report.entry import Entry
from isokin.office.report.formulas import Term
from isokin.office.report.wording import figure, unit_sign

_WORST_FIRST = ("fail", "missing", "warn", "pass")
_OF_THE_FLOW = (
    *("port_i", "wall_i", "time_i", "start_i", "end_i", "volume_i", "rotameter_i", "dp_i", "dh_i"),
    *("yaw_i", "pitch_i", "cp_i", "v_i", "q_i", "iso_i"),
)
_DECIMALS = {"C": 1, "cm": 1, "%": 1, "deg": 1, "mmHg": 1, "Pa": 1}


def check_rows(entry: Entry, say: Language) -> list[dict[str, Any]]:
    """Failures first. `holds` marks those that keep the run from being valid."""
    method = entry.evaluation.method if entry.evaluation else Method()
    rows = [
        wording.check_row(check, method, say)
        | {"holds": check.status == "fail" or (check.status == "missing" and check.required)}
        for check in entry.checks
    ]
    for row in rows:
        row["status"] = (
            "optional" if row["status"] == "missing" and not row["holds"] else row["status"]
        )
    return sorted(rows, key=lambda row: (*_WORST_FIRST, "optional").index(row["status"]))


def term_label(term: Term, say: Language) -> str:
    label = say(term.label)
    return say("text.pair", say("word", term.subject), label) if term.subject else label


class RunView:
    def __init__(self, entry: Entry, described: site.Site, say: Language) -> None:
        self.entry, self._site, self._say = entry, described, say
        self.checks = check_rows(entry, say)
        self.notes = [wording.note(text, say) for text in entry.document["notes"]]
        self.charts = run_charts.over_time(entry, say)
        self.events = log_view.event_rows(entry.log, say) if entry.log else []
        self.readings = log_view.reading_tables(entry.log, say) if entry.log else []
        self.settings = log_view.setting_rows(entry.log, say) if entry.log else []
        self.terms: dict[str, Term] = {}
        self.drawing = self.profile = None
        if entry.evaluation:
            terms = working.work(entry, entry.evaluation)
            self.terms = terms.by_key
            self.profile = run_charts.profile(terms, say)
            layout = field_sheet.layout_of(terms)
            if layout:
                self.drawing = drawing.draw(terms.method, terms.run, layout)

    def facts(self) -> list[tuple[str, str]]:
        """What the site file leaves out stays blank, to be filled in by hand."""
        entry, say = self.entry, self._say
        told = {
            "job": entry.run.name,
            "started": entry.started.replace("T", " ") or say("answer.no data"),
            "file": ", ".join(path.name for path in entry.paths),
            "lab_file": ", ".join(path.name for path in entry.lab_paths),
            "witness_code": entry.document.get("witness_code"),
            "integrity": entry.log and say("word", entry.log.integrity),
        }
        if entry.procedure == "isokinetic" and entry.evaluation:
            told["train"] = say(
                "fact.in_stack" if entry.run.filter_in_stack else "fact.out_of_stack"
            )
        others = entry.log.facts if entry.log else {}
        told |= {
            k: text for k, text in others.items() if k not in ("sample", "procedure", "started")
        }
        rows = [
            (say.get("fact." + key, key), say.get("item." + text, text) if key == "item" else text)
            for key, text in told.items()
            if text
        ]
        if entry.evaluation:
            rows += [(say("site." + key), self._site.get(key, "")) for key in site.KEYS]
        return rows

    def as_recorded(self) -> list[overview.Row]:
        """The results that the amendments change: before them in `cells`, after in `mean`."""
        document = self.entry.document
        before = overview.rows([document["as_recorded"], document], document, self._say)
        return [row for row in before if row.cells[0] != row.mean]

    def point_tables(self) -> list[dict[str, Any]]:
        """Two tables, as one would not fit across the page."""
        columns = [term for term in self.terms.values() if term.is_column and term.key != "root_i"]
        halves = [
            [term for term in columns if (term.key in _OF_THE_FLOW) == first]
            for first in (True, False)
        ]
        return [
            {
                "heads": [
                    (self._say(term.label), unit_sign(term.unit, self._say)) for term in half
                ],
                "rows": list(zip(*(_cells(term) for term in half), strict=True)),
            }
            for half in ([columns] if len(columns) <= len(_OF_THE_FLOW) - 3 else halves)
            if half
        ]

    def givens(self) -> list[dict[str, str]]:
        given = [term for term in self.terms.values() if not (term.formula or term.is_column)]
        return [self._term(term) | {"value": format_number(term.value, 6)} for term in given]

    def equations(self) -> list[dict[str, str]]:
        return [
            self._term(term)
            | {
                "symbols": formulas.in_symbols(term, self.terms),
                "numbers": formulas.in_numbers(term, self.terms),
                "value": figure(term.value, 5),
                "clause": term.clause,
            }
            for term in self.terms.values()
            if term.formula
        ]

    def calibrations(self) -> list[tuple[str, str]]:
        evaluation = self.entry.evaluation
        dates = (evaluation.run if evaluation else self.entry.run).calibrated or {}
        return [
            (
                self._say(f"setting.{item}_calibrated"),
                "{:04d}-{:02d}-{:02d}".format(*dates[item])
                if item in dates
                else self._say("answer.no data"),
            )
            for item in EQUIPMENT
        ]

    def other_results(self) -> list[tuple[str, str]]:
        """What a sheet's further tables gave, such as a calibration."""
        found = self.entry.evaluation.found.values if self.entry.evaluation else {}
        return [
            wording.labelled(key, value, self._say)
            for key, value in found.items()
            if key != "density_kg_m3"  # which is among the equations
        ]

    def _term(self, term: Term) -> dict[str, str]:
        say = self._say
        label = term_label(term, say)
        return {
            "label": say("text.bracket", label, say("text.first_point"))
            if term.is_column
            else label,
            "symbol": term.symbol,
            "unit": unit_sign(term.unit, say),
            "source": say.get("source." + term.source, term.source),
        }


def _cells(term: Term) -> list[str]:
    decimals = 0 if term.key == "port_i" else _DECIMALS.get(term.unit, 2)
    return ["–" if value is None else f"{value:.{decimals}f}" for value in term.values]
