"""What storage needs of the station. For the type checker only; it never goes to a board."""

from typing import Protocol

from console.control.instrument import Instrument
from console.storage.backlog import Backlog
from console.storage.card import Card

class Alarms(Protocol):
    active: list[str]

    def watch(self, name: str, condition: object) -> None: ...

class Host(Protocol):
    card: Card
    instrument: Instrument
    resumed: str | None
    backlogs: list[Backlog]

    @property
    def alarms(self) -> Alarms: ...
