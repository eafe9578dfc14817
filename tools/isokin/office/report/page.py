"""The report as one self-contained HTML page."""

from importlib import metadata
from typing import Any

import jinja2

from isocalc import methods
from isocalc.checks import moisture_found
from isokin.office import site
from isokin.office.language import Language
from isokin.office.quantities import format_quantity
from isokin.office.report import log_view, overview, wording
from isokin.office.report.entry import Entry
from isokin.office.report.gather import Report
from isokin.office.report.run_view import RunView, check_rows
from isokin.office.report.series import Series

_RUNS_ACROSS = 5


def render(template: str, say: Language, **values: Any) -> str:  # noqa: ANN401
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("isokin.office.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        say=say,
        figure=wording.figure,
        unit_sign=lambda unit: wording.unit_sign(unit, say),
        version=metadata.version("isokin"),
    )
    return environment.get_template(template).render(values)


def report_page(report: Report, say: Language) -> str:
    entries = report.entries
    views = (
        RunView(entry, site.describe(report.sites, test.name), say)
        for test in report.tests
        for entry in (test.entries if report.detailed else ())
    )
    return render(
        "report.html",
        say,
        report=report,
        tests=[_test(test, report, say) for test in report.tests],
        views=views,
        anchors={entry: number for number, entry in enumerate(entries, 1)},
        simulated=any(entry.simulated for entry in entries),
    )


def title_of(test: Series, say: Language) -> str:
    procedure, method = test.document["procedure"], test.document["method"]
    log = test.entries[0].log
    item = log.facts.get("item", "") if log else ""
    parts = [test.name, say.get("procedure." + procedure, procedure), say.get("item." + item, item)]
    return " · ".join(filter(None, [*parts, method and methods.load(method).edition]))


def reference_of(test: Series, say: Language) -> str:
    """The state that the test's standard volumes are at."""
    for entry in test.entries:
        if entry.evaluation:
            state, run = entry.document["reference"], entry.run
            pressure = format_quantity(state["pressure_pa"], entry.evaluation.method.pressure_unit)
            text = say("page.reference", f"{state['temperature_k']:g}", pressure)
            if run.reference_o2_frac is not None:
                text += " " + say("page.reference_o2", f"{run.reference_o2_frac * 100:g}")
            return text
    return ""


def _moisture_assumed(entry: Entry) -> bool:
    found = entry.evaluation
    if not found or found.field.moisture_frac is None:
        return False
    return found.field.measured_moisture_frac is None and not moisture_found(
        found.method, found.run
    )


def _test(test: Series, report: Report, say: Language) -> dict[str, Any]:
    first = test.entries[0]
    reasons = [
        (entry, [row for row in check_rows(entry, say) if row["holds"] or row["status"] == "warn"])
        for entry in test.entries
    ]
    return {
        "series": test,
        "title": title_of(test, say),
        "site": site.describe(report.sites, test.name),
        "reference": reference_of(test, say),
        "rows": overview.of_test(test, say),
        "slices": [
            slice(at, at + _RUNS_ACROSS) for at in range(0, len(test.entries), _RUNS_ACROSS)
        ],
        "assumed": [entry.sample for entry in test.entries if _moisture_assumed(entry)],
        "stored": log_view.stored_rows(first.log, say)
        if first.log and not first.evaluation
        else [],
        "reasons": [(entry, rows) for entry, rows in reasons if rows],
    }
