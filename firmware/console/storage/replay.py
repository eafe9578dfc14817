"""Brings the journal of an interrupted log back to where it stood, from the card or the spool."""

from console.storage import card_files, checkpoint, folders
from isocalc import ledger, record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from console.storage.card import Card
    from console.storage.journal import Journal
    from console.storage.spool import Spool

_LONGEST_LINE = 600
_PIECE = 512
# What a minute can bring. Events are sealed at once.
_MOST_UNSEALED = 200
_MOST_UNSEALED_MS = 75_000


class Replay:
    """`run` raises OSError if the log's card is not there, and ValueError if the log is changed."""

    def __init__(self, journal: "Journal", spool: "Spool") -> None:
        self.size = spool.start()
        """Of the card's file, as far as it has been replayed."""
        self.t_ms = 0
        self.unsealed = 0
        self.ended = bool(spool.head) and "seal" not in spool.head
        self.sampling = spool.head.get("sampling")
        self.gap: "str | None" = spool.head.get("gap")
        """What the console was doing before an earlier gap, if the dial has yet to close that."""
        self._journal = journal
        self._spool = spool
        self._sealed_ms = 0

    def run(self, card: "Card", marked: int) -> "Iterator[float]":
        """Yields the part that is done. A card is known to have been given `marked` lines."""
        if self.ended:
            return
        if self._spool.head:
            self._restore(self._spool.head["seal"].encode())
        if self._spool.has_lines():
            yield from self._from_spool()
        else:
            yield from self._from_card(card, marked)

    def _restore(self, seal: bytes) -> None:
        journal = self._journal
        checkpoint.load(journal.ledger, self._spool.checkpoint())
        _, number, t_s, _ = seal.split(b",", 3)
        journal.chain = record.Chain(int(number), int(seal[-9:-1], 16))
        journal.sealer.add(seal)
        self.t_ms = _ms(t_s.decode())
        self._sealed_ms = journal.ledger.sampled_ms

    def _from_spool(self) -> "Iterator[float]":
        chain, reader = self._journal.chain, self._spool.reader()
        while lines := reader.read(_PIECE):
            for line in lines:
                if int(line.split(b",", 2)[1]) > chain.count:  # the rest is in the checkpoint
                    self._take(line, chain.follow(line))
            yield reader.at / self._spool.size

    def _from_card(self, card: "Card", marked: int) -> "Iterator[float]":
        journal, start = self._journal, self.size
        volume = card_files.volume(card)
        entry = folders.find(volume, card_files.LOGS + self._spool.name)
        if entry and not entry.size:
            entry.drop()  # its first cluster may be half written
        if not (entry and entry.size):
            if not marked:
                volume.settle()
            raise OSError("card_swapped")
        if start and entry.read(start - 9, 8) != ("%08x" % journal.chain.check).encode():
            raise ValueError("changed before the checkpoint")
        scout, held, at = record.Chain(journal.chain.count, journal.chain.check), [], start
        # A half-written size is too small, so the checksums say where the log ends.
        for line in _lines(entry.pieces(start)):
            fields = scout.follow(line)
            if not fields:
                break
            at += len(line)
            held.append((line, fields))
            if fields[0] == "seal" or (len(held) == 1 and fields[0] in ("reading", "point")):
                for one in held:
                    self._take(*one)
                held, self.size = [], at
                journal.chain = record.Chain(scout.count, scout.check)
            unsealed_ms = journal.ledger.sampled_ms - self._sealed_ms
            if self.unsealed + len(held) > _MOST_UNSEALED or unsealed_ms > _MOST_UNSEALED_MS:
                raise ValueError("seals are missing")
            yield (at - start) / max(entry.size - start, at - start)
        # Only the last line can be torn.
        rest = entry.read(at, min(entry.size - at, _LONGEST_LINE)) if at < entry.size else b""
        if journal.chain.count < marked or b"\n" in rest:
            raise ValueError("changed or cut short")
        if self.size:
            entry.end_at(self.size)

    def _take(self, line: bytes, fields: "list[str] | None") -> None:
        if not fields:
            raise ValueError("damaged")
        journal, kind = self._journal, fields[0]
        self.t_ms = _ms(fields[2])
        self.unsealed += 1
        if kind == "seal":
            if fields[3] != "hmac-sha256=" + journal.sealer.seal():
                raise ValueError("a seal does not fit")
            self.unsealed, self._sealed_ms = 0, journal.ledger.sampled_ms
        journal.sealer.add(line)
        if kind == "reading":
            self._reading(fields)
            return
        journal.ledger.take(kind, fields[3:])
        if kind == "end":
            self.ended = True
        elif kind == "event":
            if fields[3] in ("sampling", "paused", "gap"):
                self.sampling = fields[3] == "sampling"
            if fields[3] in ("gap", "gap_closed"):
                self.gap = ledger.details(fields[4:]).get("was")

    def _reading(self, fields: "list[str]") -> None:
        reading = record.Reading()
        for at, (name, _) in enumerate(record.READING_COLUMNS):
            text = fields[3 + at]
            if text:
                setattr(reading, name, int(text) if at < 4 else float(text))
        if reading.point:
            self.sampling = bool(reading.pump)
        elif self._journal.ledger.last.point:
            self.sampling = False
        self._journal.ledger.add(reading)


def _lines(pieces: "Iterator[bytes]") -> "Iterator[bytes]":
    rest = b""
    for piece in pieces:
        *lines, rest = (rest + piece).split(b"\n")
        for line in lines:
            yield line + b"\n"
        if len(rest) > _LONGEST_LINE:
            return


def _ms(t_s: str) -> int:
    return 10 * int(t_s.replace(".", ""), 10)
