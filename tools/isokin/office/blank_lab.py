"""A workbook for the laboratory to fill in: a row for each analyte of each sample."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from isocalc.office import rules
from isocalc.office.samples import HALIDES
from isokin.office.lab_table import ANALYTES
from isokin.office.language import Language
from isokin.office.report.workbook import new_workbook
from isokin.office.schema import Many

_KEYS = {
    "particulate": (
        *("mass", "filter_before", "filter_after", "rinse_before", "rinse_after"),
        *("field_blank", "lab_blank"),
    ),
    "h2so4": ("normality", "titrant", "blank", "aliquot", "volume"),
    **dict.fromkeys(HALIDES, ("volume", "ion", "blank", "dilution", "r", "recovery")),
}
_LABELS = ("sample", "job", "sampled", "analyte", "date")


class Sample(NamedTuple):
    """`gas` is the pollutant of a sample at constant flow."""

    sample: str
    job: str
    sampled: str
    method: str
    gas: str | None = None


def blank_workbook(samples: Sequence[Sample], say: Language) -> bytes:
    rows = [
        (sample, name, _headings(name, bool(sample.gas), say))
        for sample in samples
        for name in ([sample.gas] if sample.gas else rules.load(sample.method).analytes)
        if sample.gas or name in _KEYS
    ]
    columns = list(dict.fromkeys(heading for _, _, headings in rows for heading in headings))
    data = io.BytesIO()
    with new_workbook(data) as book:
        sheet = book.add_worksheet(say("site.laboratory"))
        head = book.add_format({"bold": True, "bg_color": "#eef1f4", "text_wrap": True})
        text = book.add_format({"num_format": "@"})  # or Excel makes a number of 1E27-0001
        wanted = book.add_format({"bg_color": "#fff8dc", "border": 4})
        sheet.write(0, 0, say("new.lab_hint"))
        headings = [*(say("lab." + key) for key in _LABELS), *columns, say("lab.note")]
        sheet.write_row(1, 0, headings, head)
        for row, (sample, name, own) in enumerate(rows, 2):
            sheet.write_row(row, 0, [*sample[:3], say("word", name)], text)
            for heading in (say("lab.date"), *own):
                sheet.write_blank(row, headings.index(heading), None, wanted)
        sheet.set_column(0, len(headings), 14)
        sheet.freeze_panes(2, 1)
    return data.getvalue()


def _headings(analyte: str, as_mass: bool, say: Language) -> list[str]:
    """Weighings and injections are made twice."""
    if as_mass:
        return [f"{say('lab.mass')} (mg)"]
    headings = []
    for key in _KEYS[analyte]:
        field = ANALYTES[analyte][key]
        unit = getattr(field.item if isinstance(field, Many) else field, "unit", "")
        numbers = (" 1", " 2") if isinstance(field, Many) else ("",)
        headings += [say("lab." + key) + n + (f" ({unit})" if unit else "") for n in numbers]
    return headings
