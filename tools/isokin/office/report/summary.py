"""One CSV row for each run and each test's mean, for a laboratory system."""

import csv
import io
from typing import Any

from isokin.office.report.gather import Report
from isokin.office.report.overview import RESULTS
from isokin.office.report.series import FIGURES

_IDENTITY = (
    "name",
    "sample",
    "procedure",
    "method",
    "started",
    "verdict",
    "integrity",
    "simulated",
)
_COLUMNS = ("row", "test", *_IDENTITY, "averaged", "amended", "failed_checks", *RESULTS)


def summary_csv(report: Report) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel misreads Chinese."""
    rows = []
    for number, test in enumerate(report.tests, 1):
        for entry in test.entries:
            failed = dict.fromkeys(check.id for check in entry.checks if check.status == "fail")
            own = {"averaged": entry in test.counted, "amended": bool(entry.amendments)}
            own |= {"row": "run", "test": number, "failed_checks": " ".join(failed)}
            rows.append(_row(entry.document) | own)
        if len(test.entries) > 1 and test.counted:
            rows.append(_row(test.document) | {"row": "mean", "test": number})
    columns = list(dict.fromkeys([*_COLUMNS, *(key for row in rows for key in row)]))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def _row(document: dict[str, Any]) -> dict[str, Any]:
    row = {key: document.get(key) for key in _IDENTITY}
    row |= {key: document["results"].get(key) for key in RESULTS}
    for name, found in document["pollutants"].items():
        row |= {f"{name}_{key}": found.get(key) for key in ("reported", *FIGURES)}
    return row


def _cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from taking a user's text for a formula."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@＝＋－＠")):
        return "'" + value
    return value
