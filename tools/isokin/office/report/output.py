"""Writes a report's files, and tells a person at the terminal what is in them."""

import json
from pathlib import Path

import click

from isokin.errors import InputError
from isokin.office.language import Language
from isokin.office.report import overview
from isokin.office.report.gather import Report
from isokin.office.report.page import report_page, title_of
from isokin.office.report.run_view import check_rows
from isokin.office.report.summary import summary_csv
from isokin.office.report.wording import figure
from isokin.office.report.workbook import report_workbook
from isokin.office.text import plain

_COLOURS = {"valid": "green", "invalid": "red", "incomplete": "yellow"}


def write_files(report: Report, folder: Path, say: Language) -> Path:
    """Returns the path of the page."""
    if folder.exists() and not folder.is_dir():
        raise InputError(folder, "--out", "is not a folder")
    # The workbook goes first: if Excel has it open, the other files still agree with it.
    files = {
        "report.xlsx": report_workbook(report, say),
        "summary.csv": summary_csv(report),
        "report.json": json.dumps(report.document(), indent=1, allow_nan=False).encode(),
        "report.html": report_page(report, say).encode(errors="replace"),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return folder / "report.html"


def print_report(report: Report, page: Path, say: Language) -> None:
    for notice in report.notices:
        click.echo(say.say(notice))
    for test in report.tests:
        simulated = say("page.simulated_short") if test.document["simulated"] else ""
        click.secho(
            say("text.bracket", title_of(test, say), simulated)
            if simulated
            else title_of(test, say),
            bold=True,
        )
        for row in overview.of_test(test, say):
            if row.key == "mg_m3" and row.mean:
                click.echo(
                    "  " + say("text.pair", plain(say("word", row.pollutant)), f"{row.mean} mg/m3")
                )
        for one in test.document["limits"]:
            limit = f"{plain(say('word', one['pollutant']))} {one['limit']:g} {one['unit']}"
            click.echo("  " + say("text.pair", limit, say("limit." + one["status"])))
        for entry in test.entries:
            verdict = click.style(say("word", entry.verdict), _COLOURS[entry.verdict])
            rate = entry.document["results"].get("isokinetic_pct")
            rated = "" if rate is None else say.comma + say("print.isokinetic", figure(rate))
            click.echo("  " + say("text.pair", entry.sample, verdict + rated))
            rows = check_rows(entry, say)
            for status in ("fail", "missing"):
                if names := dict.fromkeys(row["name"] for row in rows if row["status"] == status):
                    listed = say("text.pair", say("status." + status), say.comma.join(names))
                    click.echo("    " + listed)
    click.echo(say("print.report", page))
