"""A check that is told in words, in place of a value and a limit."""

from isocalc.limits import Check
from isokin.office.language import Phrase


class RecordCheck(Check):
    def __init__(self, check_id: str, status: str, *finding: Phrase, subject: str = "") -> None:
        super().__init__(check_id, status, None, (None, None, "", 0))
        self.finding = finding
        self.subject = subject
