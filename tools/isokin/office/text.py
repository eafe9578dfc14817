"""Text files as people save them: UTF-8, UTF-16, Big5, GBK or Windows-1252, with any line end."""

import codecs
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from charset_normalizer import from_bytes

from isokin.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp950", "gb18030", "cp1252")
# Most byte pairs are valid in several legacy encodings. These appear only in the right one.
_TELLTALES = (
    *("℃", "℉", "°C", "°F", "µg", "μg", "m³", "Δ", "（", "）", "，"),
    *"測测點点壓压溫温煙烟囪囱爐炉鍋锅廠厂排氣气樣样採采號号度量管道",
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u2060\u00ad\u200e\u200f"))
_SIGNS = str.maketrans({"−": "-", "–": "-", "º": "°", "˚": "°", "∆": "Δ", "△": "Δ"})


def read_bytes(path: Path, max_bytes: int) -> bytes:
    """The bytes of `path`. Raises InputError if it is unreadable or over `max_bytes`."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(path, None, "is not a file")
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(path, None, f"cannot be read: {cause}") from error
    if len(data) > max_bytes:
        raise InputError(path, None, f"is larger than the limit of {max_bytes / 2**20:g} MiB")
    return data


def read_text(path: Path, max_bytes: int, words: Iterable[str] = ()) -> str:
    """The text of `path`, as `decode` gives it."""
    return decode(read_bytes(path, max_bytes), path, words)


def decode(data: bytes, source: object, words: Iterable[str] = ()) -> str:
    """`data` as text with "\\n" line ends. `words` that it may hold help tell Big5 from GBK."""
    try:
        text = _decode(data, words)
    except UnicodeError:
        text = None
    if text is None or "\0" in text:
        raise InputError(source, None, "is not text in UTF-8, UTF-16, Big5, GBK or Windows-1252")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def plain(text: str) -> str:
    """`text` with full-width forms, subscripts and look-alike signs made ordinary, and trimmed."""
    return unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_INVISIBLE).strip()


def _decode(data: bytes, words: Iterable[str]) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:4096]
    if head.count(0) * 5 > len(head):
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    readings = {}
    for encoding in ("utf-8", *_LEGACY):
        try:
            readings[encoding] = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding == "utf-8":
            return readings[encoding]
    known = [word for word in (*_TELLTALES, *words) if not word.isascii()]
    scores = {name: sum(word in text for word in known) for name, text in readings.items()}
    likely = [name for name in readings if scores[name] == max(scores.values())]
    if len(likely) > 1 and (guess := from_bytes(data, cp_isolation=likely).best()):
        return str(guess)
    return readings[likely[0]] if likely else None
