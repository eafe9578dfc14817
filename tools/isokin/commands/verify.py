"""`isokin verify`."""

from pathlib import Path
from typing import Any

import click

from isokin.errors import InputError
from isokin.office import inputs, terminal
from isokin.office.language import Language
from isokin.office.logs import verify
from isokin.office.logs.verify import Finding
from isokin.office.options import PATH, json_option, language_option, paths_argument
from isokin.progress import progress_bar


@click.command()
@paths_argument
@click.option(
    "--key",
    "key_files",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="A console's key, to check the seals too.",
)
@language_option
@json_option
def command(
    paths: tuple[Path, ...], key_files: tuple[Path, ...], language: Language, as_json: bool
) -> None:
    """Check that logs are sealed, unchanged and all there. Exit status 1 if not."""
    keys = [verify.read_key(path) for path in key_files]
    logs = inputs.find_logs(paths).logs
    if not logs:
        raise InputError(", ".join(map(str, paths)), None, "holds no log")
    findings = []
    with progress_bar(language("verify.title")) as progress:
        for done, files in enumerate(logs):
            progress(done / len(logs), f"{done + 1}/{len(logs)}")
            findings.append(verify.examine(files, keys))
    document = _document(findings, language)
    if as_json:
        terminal.print_json(document)
    else:
        _print(document, language)
    click.get_current_context().exit(0 if document["verified"] else 1)


def _document(findings: list[Finding], say: Language) -> dict[str, Any]:
    consoles = [
        {
            "console": console,
            "first": numbers[0],
            "last": numbers[-1],
            "missing": verify.gaps(numbers),
        }
        for console, numbers in verify.numbers_by_console(findings).items()
    ]
    twins = [str(one.paths[0]) for one in verify.twins(findings)]
    sealed = all(one.status == "sealed" for one in findings)
    logs = [
        {"files": list(map(str, one.paths)), "status": one.status, "line": one.line, "key": one.key}
        | {"console": one.console, "number": one.number, "witness_code": one.code}
        | {"message": say.say(*one.phrases)}
        for one in findings
    ]
    return {
        "verified": sealed and not twins and not any(one["missing"] for one in consoles),
        "logs": logs,
        "consoles": consoles,
        "repeated_numbers": twins,
    }


def _print(document: dict[str, Any], say: Language) -> None:
    for log in document["logs"]:
        colour = "green" if log["status"] == "sealed" else "red"
        status = click.style(say("verify.is_" + log["status"]), colour)
        click.echo(f"{say('text.pair', ' + '.join(log['files']), status)} {log['message']}")
    for one in document["consoles"]:
        click.echo(say("verify.numbers", one["console"], one["first"], one["last"]))
        for first, last in one["missing"]:
            click.secho(
                say("verify.missing", first if first == last else f"{first}-{last}"), fg="red"
            )
    for path in document["repeated_numbers"]:
        click.secho(say("verify.twin", path), fg="red")
    reached = {log["key"] for log in document["logs"] if log["key"] or log["status"] == "sealed"}
    for key in sorted(reached, key=str):
        click.echo(say(f"verify.key_{key or 'none'}"))
