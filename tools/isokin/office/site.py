"""What a field sheet must say and no instrument knows: the place, the source, the filter."""

from collections.abc import Sequence
from pathlib import Path

from isokin.office import schema
from isokin.office.schema import Many, Table, Text
from isokin.office.text import plain

KEYS = ("client", "place", "source", "fuel", "port", "filter", "laboratory")

Site = dict[str, str]


def read_sites(path: Path) -> list[Site]:
    """Each [site] of a TOML file. One with a `job` is only for the test of that name."""
    table = Many(Table("site", [Text(key) for key in ("job", *KEYS)], required=True))
    return schema.read_table(schema.load_toml(path), [table], path)["site"]


def describe(sites: Sequence[Site], job: str) -> Site:
    """What is said of every job, overruled by what is said of this one."""
    general = [site for site in sites if "job" not in site]
    own = [site for site in sites if plain(site.get("job", "")).casefold() == plain(job).casefold()]
    return {key: text for site in general + own for key, text in site.items()}
