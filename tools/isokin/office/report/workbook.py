"""The report as a workbook, in which every result is a live formula over the point data."""

import io
import re
from itertools import groupby
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from isokin.office.language import Language
from isokin.office.report import formulas, overview, working
from isokin.office.report.entry import Entry
from isokin.office.report.formulas import Term
from isokin.office.report.gather import Report
from isokin.office.report.page import reference_of, title_of
from isokin.office.report.run_view import check_rows, term_label
from isokin.office.report.series import Series, at_limit
from isokin.office.report.wording import unit_sign

_VALUE_COLUMN = 2
_FIRST_TERM_ROW = 4
_A4 = 9
# From a term of the working to the unit of the summary.
_CONVERSIONS = {"bws": "*100", "ts": "-273"}


def new_workbook(data: io.BytesIO) -> xlsxwriter.Workbook:
    """One in which text stays text, whatever it starts with."""
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    book = xlsxwriter.Workbook(data, options)
    book.worksheet_class = _Sheet
    return book


class _Sheet(Worksheet):
    def __init__(self) -> None:
        super().__init__()
        # Left to itself, write() takes "{=...}" for an array formula.
        self.add_write_handler(str, Worksheet.write_string)
        self.set_paper(_A4)
        self.set_landscape()
        self.fit_to_pages(1, 0)


def report_workbook(report: Report, say: Language) -> bytes:
    data = io.BytesIO()
    with new_workbook(data) as book:
        _Writer(book, say).write(report)
    return data.getvalue()


class _Writer:
    def __init__(self, book: xlsxwriter.Workbook, say: Language) -> None:
        self._book, self._say = book, say
        self._bold = book.add_format({"bold": True})
        self._head = book.add_format({"bold": True, "bg_color": "#eef1f4", "text_wrap": True})
        self._given = book.add_format({"font_color": "#0000c0"})
        self._below = book.add_format({"num_format": '"<"General'})
        self._summary = book.add_worksheet(say("book.summary"))
        self._checks = book.add_worksheet(say("page.checks"))
        # By run, the address of each term by its label and pollutant.
        self._addresses: dict[Entry, dict[tuple[str, str], str]] = {}

    def write(self, report: Report) -> None:
        for number, entry in enumerate(report.entries, 1):
            if entry.evaluation and report.detailed:
                self._run(number, entry, working.work(entry, entry.evaluation).by_key)
        row = 0
        for notice in report.notices:
            self._summary.write(row, 0, self._say.say(notice))
            row += 1
        for test in report.tests:
            row = self._test(row + bool(row), test)
        self._summary.set_column(0, 0, 44)
        self._summary.set_column(1, 1 + max(len(test.entries) for test in report.tests) + 1, 16)
        self._list_checks(report)

    def _run(self, number: int, entry: Entry, terms: dict[str, Term]) -> None:
        say = self._say
        name = re.sub(
            r"[\[\]:*?/\\'\x00-\x1f\U00010000-\U0010ffff]", "_", f"{number} {entry.sample}"
        )[:31]
        sheet = self._book.add_worksheet(name)
        simulated = say("page.simulated") if entry.simulated else ""
        sheet.write_row(0, 0, [entry.sample, say("word", entry.verdict), simulated], self._bold)
        sheet.write(1, 0, say("book.colours"))
        heads = ["", say("head.symbol"), say("head.value"), say("lab.unit"), say("head.source")]
        sheet.write_row(_FIRST_TERM_ROW - 1, 0, heads, self._head)
        singles = [term for term in terms.values() if not term.is_column]
        columns = [term for term in terms.values() if term.is_column]
        top = _FIRST_TERM_ROW + len(singles) + 3
        places = {
            term.key: (row, _VALUE_COLUMN) for row, term in enumerate(singles, _FIRST_TERM_ROW)
        }
        places |= {term.key: (top, column) for column, term in enumerate(columns, 1)}
        for term in singles:
            row = places[term.key][0]
            source = say.get("source." + term.source, term.source)
            origin = formulas.in_symbols(term, terms) if term.formula else source
            sheet.write_row(
                row,
                0,
                [term_label(term, say), term.symbol, None, unit_sign(term.unit, say), origin],
            )
        if columns:
            heads = [f"{say(term.label)} {term.symbol}".strip() for term in columns]
            sheet.write_row(top - 2, 0, [say("head.point"), *heads], self._head)
            sheet.write_row(
                top - 1, 0, ["", *(unit_sign(t.unit, say) for t in columns)], self._head
            )
            sheet.write_column(top, 0, range(1, len(columns[0].values) + 1))
        for term in terms.values():
            self._values(sheet, term, terms, places)
        self._amendments(sheet, top + len(entry.run.readings) + 1, entry)
        sheet.set_column(0, 0, 44)
        sheet.set_column(1, len(columns) + 4, 13)
        self._addresses[entry] = {
            (
                term.label,
                term.subject,
            ): f"{quote_sheetname(name)}!{xl_rowcol_to_cell(*places[term.key])}"
            for term in singles
        }

    def _values(
        self,
        sheet: Worksheet,
        term: Term,
        terms: dict[str, Term],
        places: dict[str, tuple[int, int]],
    ) -> None:
        def address(key: str, point: int) -> str:
            row, column = places[key]
            if not terms[key].is_column:
                return xl_rowcol_to_cell(row, column, True, True)
            if term.is_column:
                return xl_rowcol_to_cell(row + point, column)
            return xl_range_abs(row, column, row + len(terms[key].values) - 1, column)

        row, column = places[term.key]
        for point, value in enumerate(term.values):
            if term.formula and value is not None:
                formula = formulas.fill(term.formula, lambda key, at=point: address(key, at))
                sheet.write_formula(row + point, column, "=" + formula, None, value)  # pyright: ignore[reportArgumentType]
            elif value is not None:
                sheet.write_number(row + point, column, value, self._given)

    def _amendments(self, sheet: Worksheet, top: int, entry: Entry) -> None:
        say = self._say
        if entry.amendments:
            heads = ("page.amendments", "head.recorded", "head.amended", "lab.unit", "head.reason")
            sheet.write_row(top, 0, [say(key) for key in heads], self._head)
        for row, one in enumerate(entry.document.get("amendments", ()), top + 1):
            name = say.get("setting." + one["key"], one["key"])
            sheet.write_row(
                row, 0, [name, one["recorded"], one["amended"], one["unit"], one["reason"]]
            )

    def _test(self, top: int, test: Series) -> int:
        """Returns the first free row."""
        say, sheet, entries = self._say, self._summary, test.entries
        simulated = say("page.simulated") if test.document["simulated"] else ""
        sheet.write(top, 0, f"{title_of(test, say)} {simulated}".strip(), self._bold)
        sheet.write(top + 1, 0, reference_of(test, say))
        samples = [entry.sample for entry in entries]
        heads = [
            say("lab.sample"),
            say("lab.unit"),
            *samples,
            say("head.mean_of", len(test.counted)),
        ]
        sheet.write_row(top + 2, 0, heads, self._head)
        verdicts = [
            say("word", one["verdict"]) for one in (*(e.document for e in entries), test.document)
        ]
        sheet.write_row(top + 3, 0, [say("head.verdict"), None, *verdicts])
        row = top + 4
        for line in overview.of_test(test, say):
            label = f"{say('word', line.pollutant)} {line.label}".strip()
            sheet.write_row(row, 0, [label, line.unit])
            self._figures(row, test, line)
            row += 1
        for one in test.document["limits"]:
            label = f"{say('word', one['pollutant'])} {say('head.emission_limit')}"
            sheet.write_row(row, 0, [label, unit_sign(one["unit"], say)])
            sheet.write_row(row, 2 + len(entries), [one["limit"], say("limit." + one["status"])])
            row += 1
        return row

    def _figures(self, row: int, test: Series, line: overview.Row) -> None:
        term = (overview.POLLUTANT if line.pollutant else overview.RESULTS)[line.key][0]
        counted = []
        for column, entry in enumerate(test.entries, 2):
            found = _figures_of(entry.document, line.pollutant)
            value = at_limit(found).get(line.key)
            addresses = self._addresses.get(entry, {})
            address = addresses.get(("term.vref", "")) if term == "vstd" else None
            address = address or addresses.get(("term." + term, line.pollutant))
            style = self._below if found.get("below_detection") else None
            if value is None:
                self._summary.write(row, column, line.cells[column - 2] or None)
            elif address and value == found[line.key]:
                formula = f"={address}{_CONVERSIONS.get(term, '')}"
                self._summary.write_formula(row, column, formula, style, value)
            else:
                self._summary.write_number(row, column, value, style)
            if value is not None and entry in test.counted:
                counted.append(column)
        means = _figures_of(test.document, line.pollutant)
        if line.key in means:
            style = self._below if means.get("upper_bound") else self._bold
            formula = f"=AVERAGE({_ranges(row, counted)})"
            self._summary.write_formula(row, 2 + len(test.entries), formula, style, means[line.key])

    def _list_checks(self, report: Report) -> None:
        """Of a large batch, only those that did not pass."""
        say, keys = self._say, ("name", "value", "limit", "clause")
        heads = (
            "lab.sample",
            "head.check",
            "head.value",
            "head.limit",
            "head.clause",
            "head.status",
        )
        self._checks.write_row(0, 0, [say(key) for key in heads], self._head)
        rows = [
            [entry.sample, *(one[key] for key in keys), say("status." + one["status"])]
            for entry in report.entries
            for one in check_rows(entry, say)
            if report.detailed or one["status"] not in ("pass", "optional")
        ]
        for row, cells in enumerate(rows, 1):
            self._checks.write_row(row, 0, cells)
        for column, width in enumerate((16, 50, 28, 22, 20, 14)):
            self._checks.set_column(column, column, width)
        self._checks.freeze_panes(1, 0)


def _figures_of(document: dict[str, Any], pollutant: str) -> dict[str, Any]:
    return document["pollutants"].get(pollutant, {}) if pollutant else document["results"]


def _ranges(row: int, columns: list[int]) -> str:
    """Neighbouring cells as one range, since a function takes at most 255 arguments."""
    stretches = [
        [column for _, column in stretch]
        for _, stretch in groupby(enumerate(columns), lambda pair: pair[1] - pair[0])
    ]
    return ",".join(xl_range(row, one[0], row, one[-1]) for one in stretches)
