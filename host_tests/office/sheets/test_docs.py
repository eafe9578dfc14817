"""The pages on sheets and methods name what exists, and leave nothing out."""

import pkgutil
import re
from pathlib import Path

import pytest

from isocalc import methods
from isocalc.limits import Check
from isocalc.office import rules
from isokin.office import points, schema, sheet, wording
from support.sheets import document

ROOT = Path(__file__).parents[3]
DOCS = ROOT / "docs"
PAGES = [DOCS / "calculations.md", *(DOCS / "methods" / f"{name}.md" for name in methods.NAMES)]


def quoted(page):
    return set(re.findall(r"`([\w.]+)`", page.read_text("utf-8")))


def keys(fields, prefix=""):
    for field in fields:
        yield prefix + field.key
        inner = field.item if isinstance(field, schema.Many) else field
        if isinstance(inner, schema.Table):
            yield from keys(inner.fields, f"{prefix}{field.key}.")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_function_and_test_named_exists(page):
    sources = [path.read_text("utf-8") for path in (ROOT / "host_tests").rglob("test_*.py")]
    tests = set(re.findall(r"^def (test_\w+)", "\n".join(sources), re.MULTILINE))
    named = quoted(page) - set(keys(sheet.FIELDS))
    named_tests = {name for name in named if name.startswith("test_")} - set(wording.catalogue())
    assert named_tests and named_tests <= tests
    functions = [name for name in named if "." in name]
    assert functions and all(pkgutil.resolve_name("isocalc." + name) for name in functions)


@pytest.mark.parametrize("name", methods.NAMES)
def test_each_limit_is_on_its_methods_page(name):
    method = methods.load(name)
    tables = [method.limits, rules.load(name).limits, rules.load(name).observed]
    tables += [(method.variant(kind) or {}).get("limits", {}) for kind in methods.KINDS]
    lines = (DOCS / "methods" / f"{name}.md").read_text("utf-8").splitlines()
    for check_id, limit in (item for table in tables for item in table.items()):
        unit = wording.unit_of(check_id, method)
        text = wording.limit_text(Check(check_id, "pass", None, limit), unit)
        if unit == "days":
            text = f"{limit[1]} month"
        elif check_id == "tube_flow":
            text = "for each gram"
        assert any(f"| {limit[2]} | `{check_id}` |" in line and text in line for line in lines), (
            check_id
        )


def test_each_key_and_column_is_described():
    page = DOCS / "data-sheet.md"
    known = quoted(page) | set(re.findall(r"## \[(\w+)\]", page.read_text("utf-8")))
    assert {key.rpartition(".")[2] for key in (*keys(sheet.FIELDS), *points.KEYS)} - known == set()


def test_the_example_sheet_is_valid(tmp_path):
    text = (DOCS / "data-sheet.md").read_text("utf-8")
    (tmp_path / "s.toml").write_text(re.search(r"```toml\n(.*?)```", text, re.DOTALL)[1], "utf-8")
    assert document("calc", tmp_path / "s.toml")["verdict"] == "valid"
