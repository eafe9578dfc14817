"""Whether logs are as their console wrote them, and whether any is missing. See docs/verify.md."""

import hashlib
import hmac
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from isocalc.seal import KEY_BYTES, Sealer, witness_code
from isokin.errors import InputError
from isokin.office.language import Phrase
from isokin.office.logs.checks import fault_phrases
from isokin.office.logs.lines import Lines, number_of
from isokin.office.logs.log import Log
from isokin.office.logs.parts import read_parts
from isokin.office.text import read_text

_MAX_KEY_BYTES = 4096


@dataclass
class Finding:
    """`status` is "sealed", "unsealed", "resaved", "changed", "damaged", "forged" or "other_key".

    `key` says what the seals were checked with: "given", "card" or None. `line` is the first
    that is changed or gone, or of the stretch that fails its seal.
    """

    paths: list[Path]
    status: str
    phrases: list[Phrase] = field(default_factory=list)
    line: int | None = None
    key: str | None = None
    console: str | None = None
    number: int | None = None
    code: str | None = None


def read_key(path: Path) -> bytes:
    digits = "".join(read_text(path, _MAX_KEY_BYTES).split())
    if not re.fullmatch(f"[0-9a-fA-F]{{{2 * KEY_BYTES}}}", digits):
        raise InputError(path, None, f"is not a console's key, which is {2 * KEY_BYTES} hex digits")
    return bytes.fromhex(digits)


def examine(paths: list[Path], keys: Sequence[bytes]) -> Finding:
    """With `keys`, one of them must fit, whichever console the log claims to be from."""
    try:
        lines = read_parts(paths)
    except InputError as error:
        return Finding(paths, "damaged", [Phrase("notice.unread", error.cause)])
    log = Log(lines)
    number = log.facts.get("number", "")
    found = Finding(paths, "sealed", console=log.facts.get("console"))
    found.number = int(number) if re.fullmatch(r"[0-9]{1,9}", number) else None
    found.code = log.last_seal and witness_code(log.last_seal)
    # A power cut may tear the last line, and that is no fault of the lines before it.
    last = number_of(lines.kept[-1])
    faults = [one for one in log.faults if log.last_seal or one.first <= last or one.kind != "lost"]
    if faults:
        found.status = "changed" if log.tampered or not log.lost_lines else "damaged"
        found.line, found.phrases = faults[0].first, fault_phrases(faults)
        return found
    keys, origin = (keys, "given") if keys else (_key_on_card(paths[0], found.console), "card")
    found.key = origin if keys else None
    found.status, found.line, found.phrases = _seals(lines, log, keys)
    late = [event["unsealed"] for event in log.events_of("gap") if event.get("unsealed")]
    found.phrases += [Phrase("verify.sealed_late", count) for count in late]
    return found


def _seals(lines: Lines, log: Log, keys: Sequence[bytes]) -> tuple[str, int | None, list[Phrase]]:
    """Status, line and reasons for a log whose checksums are all right."""
    broken = [_broken_seal(lines, key) for key in keys]
    if broken and None not in broken:
        first, end = max(filter(None, broken))
        named = log.facts.get("key")
        if first == 1 and named and named not in map(_fingerprint, keys):
            return "other_key", first, [Phrase("verify.names_key", named)]
        doubt = [Phrase("verify.other_key")] if first == 1 and not named else []
        return "forged", first, [Phrase("verify.forged", first, end), *doubt]
    if not log.last_seal:
        last = number_of(lines.kept[-1])
        sealed = max(
            (number_of(line) for line in lines.kept if line.startswith(b"seal,")), default=0
        )
        return "unsealed", last + 1, [Phrase("verify.unsealed", last, sealed)]
    if line := lines.first_rewritten:
        return "resaved", line, [Phrase("log.resaved"), Phrase("verify.from", line)]
    return "sealed", None, [Phrase("verify.code", witness_code(log.last_seal))]


def _fingerprint(key: bytes) -> str:
    return hashlib.sha256(key).hexdigest()[:8]


def numbers_by_console(findings: Sequence[Finding]) -> dict[str, list[int]]:
    numbers: dict[str, set[int]] = {}
    for one in findings:
        if one.console and one.number is not None:
            numbers.setdefault(one.console, set()).add(one.number)
    return {console: sorted(each) for console, each in sorted(numbers.items())}


def gaps(numbers: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last number of each stretch that is missing."""
    return [(low + 1, high - 1) for low, high in pairwise(numbers) if high > low + 1]


def twins(findings: Sequence[Finding]) -> Iterator[Finding]:
    """Logs that bear the number of an earlier one, and another seal."""
    codes: dict[tuple[str | None, int | None], str] = {}
    for one in findings:
        if one.code and codes.setdefault((one.console, one.number), one.code) != one.code:
            yield one


def _key_on_card(log: Path, console: str | None) -> list[bytes]:
    if not console or not re.fullmatch("[0-9A-Za-z]{1,40}", console):
        return []
    folder = log.resolve().parent
    paths = [place / "keys" / f"{console}.key" for place in (folder.parent, folder)]
    return [read_key(path) for path in paths if path.is_file()][:1]


def _broken_seal(lines: Lines, key: bytes) -> tuple[int, int] | None:
    """The first stretch of lines that its seal does not fit."""
    sealer, first = Sealer(key), 1
    for line in lines.kept:
        if line.startswith(b"seal,"):
            written = line.rpartition(b",#")[0].rpartition(b"=")[2]
            if not hmac.compare_digest(sealer.seal().encode(), written):
                return first, number_of(line)
            first = number_of(line)
        sealer.add(line)
    return None
