"""Laboratory results as people save them, and the blank files that `isokin new` writes."""

import contextlib
import datetime
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isocalc import methods
from isokin.errors import InputError
from isokin.office.lab_table import read_lab_rows
from isokin.office.language import LANGUAGES
from support import logs, sheets
from support.logs import card, checks, isokin, refusal, report, stack_test

WIDE = """sample,date,HCl volume (mL),HCl ion (ug/mL),HCl blank (ug/mL)
5A27-0001,2026-03-15,250,20.1,0.1
"""
TAIWAN = """檢驗報告

樣品編號,分析日期,檢測項目,溶液體積（mL）,離子濃度(mg/L),空白(mg/L)
5A27-0001,115/3/15,氯化氫,250,20.1,0.1
"""
CHINA = """样品编号,分析日期,氯化氢体积/mL,氯化氢浓度(μg/mL),氯化氢空白(μg/mL)
5A27-0001,2026年3月15日,２５０,２０．１,0.1
"""
UNITS_BELOW = """sample,date,hcl_volume,hcl_ion,hcl_blank
,,L,µg/mL,µg/mL
5A27-0001,2026/3/15,0.25,20.1,0.1"""
FORMS = {
    "plain": WIDE.encode(),
    "bom and crlf": WIDE.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 and tabs": WIDE.replace(",", "\t").encode("utf-16"),
    "decimal commas": WIDE.replace(",", ";").replace(".", ",").encode(),
    "titles and padding": ("Results,,\n,,\n" + WIDE.replace("\n", ",,\r")).encode(),
    "letter case": WIDE.swapcase().encode(),
    "excel's date": WIDE.replace("2026-03-15", "3/15/2026").encode(),
    "date as days, and a total": (WIDE.replace("2026-03-15", "46096") + "Total,,250").encode(),
    "big5": TAIWAN.encode("cp950"),
    "gbk": CHINA.encode("gbk"),
    "units below": UNITS_BELOW.encode("cp1252"),
    "two injections": (WIDE.replace("20.1", "20.0") + "5A27-0001,,250,20.2,0.1\n").encode(),
}


@pytest.fixture
def lab(tmp_path):
    return card(tmp_path, stack_test(), hcl=False) / "results.csv"


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_result(lab, form):
    lab.write_bytes(FORMS[form])
    (run,) = report(lab.parent)["runs"]
    assert run["pollutants"]["hcl"]["mg_m3"] == pytest.approx(logs.HCL_MG_M3, rel=1e-4)
    assert checks(run, "holding_time")[0]["value"] == 13


@pytest.mark.parametrize(
    ("cell", "limit_ug_ml"), [("<0.5", 0.5), ("＜ 0.5", 0.5), ("ND", 0.1), ("未檢出", 0.1)]
)
def test_not_detected_is_never_a_zero(lab, cell, limit_ug_ml):
    lab.write_text(WIDE.replace("20.1", cell), encoding="utf-8")
    hcl = report(lab.parent)["runs"][0]["pollutants"]["hcl"]
    assert hcl["reported"].startswith("<")
    assert hcl["mg_m3"] == pytest.approx(logs.HCL_MG_M3 * limit_ug_ml / 20, rel=1e-4)


def test_a_list_of_results_with_their_units(lab):
    lab.write_text(
        "Sample ID,Parameter,Result,Unit\n"
        "5A27-0001,PM,0.012,g\n5A27-0001,HCl,5,mg\n5A27-0001,Pb,ND,ug\n"
    )
    found = report(lab.parent)["runs"][0]["pollutants"]
    assert found["particulate"]["mg_m3"] == pytest.approx(12 / logs.STANDARD_M3, rel=1e-4)
    assert found["hcl"]["ppm"] == pytest.approx(5 / logs.STANDARD_M3 * 22.4 / 36.461, rel=1e-4)
    assert found["Pb"]["reported"] == "ND"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2026-03-15", "3/4/2026", "line 2, date: '3/4/2026' has two readings"),
        (",250,20.1,0.1", ',"1,250",20,1', "line 2, HCl volume (mL): '1,250' is ambiguous"),
        ("20.1", "20,1", "line 2: has a value under no heading"),
        ("20.1", "twenty", "line 2, HCl ion (ug/mL): 'twenty' does not start with a number"),
        ("20.1", "-3", "line 2, HCl ion (ug/mL): must be from 0"),
        ("ion (ug/mL)", "ion", "line 2, HCl ion: needs a unit"),
        ("HCl blank", "HCl blnak", "did you mean hcl blank"),
        ("HCl blank", "blank", "names no analyte"),
        ("5A27-0001", "", "line 2: has results but no sample id"),
        ("0.1\n", "0.1\n5A27-0001,,100,20,0.1\n", "line 3, HCl volume (mL): differs"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_by_name(lab, old, new, message):
    lab.write_text(WIDE.replace(old, new))
    said = refusal("report", lab.parent, "--json")
    assert "results.csv" in said
    assert message in said


def test_missing_and_unmatched_samples_are_named(lab):
    lab.write_text(WIDE.replace("0001", "0007"))
    document = report(lab.parent)
    assert (document["missing_samples"], document["unmatched_samples"]) == (
        ["5A27-0001"],
        ["5A27-0007"],
    )
    assert document["runs"][0]["verdict"] == "incomplete"


def test_files_add_up_but_may_not_disagree(lab):
    lab.write_text(WIDE)
    second = lab.with_name("dust.toml")
    second.write_text('[lab]\nparticulate = "5 mg"\n')
    assert set(report(lab.parent)["runs"][0]["pollutants"]) == {"hcl", "particulate"}
    second.write_text(f"[lab]\nhcl = {logs.HCL.replace('20.1', '40.1')}\n")
    assert "has hcl a second time" in refusal("report", lab.parent, "--json")
    (run,) = report(lab.parent, "--lab", second)["runs"]
    assert run["pollutants"]["hcl"]["mg_m3"] == pytest.approx(2 * logs.HCL_MG_M3, rel=1e-4)


def test_a_file_next_to_a_log_must_name_its_sample(lab):
    lab.with_name("dust.toml").write_text('[lab]\nparticulate = "5 mg"\n')
    lab.write_text(WIDE)
    (log,) = (lab.parent / "logs").iterdir()
    assert set(report(log)["runs"][0]["pollutants"]) == {"hcl"}


def test_a_sheet_is_matched_by_its_name(tmp_path):
    sheet = sheets.edited(
        sheets.valid(sheets.A450),
        {"lab": None, "name": "5A27-0001", "date": datetime.date(2026, 3, 2)},
    )
    (tmp_path / "run.toml").write_text(sheets.toml(sheet))
    (tmp_path / "lab.csv").write_text(WIDE)
    (run,) = report(tmp_path / "run.toml", "--lab", tmp_path / "lab.csv")["runs"]
    assert run["pollutants"]["hcl"]["mass_mg"] == pytest.approx(5.14)


def test_a_table_past_the_limits_is_refused(lab):
    lab.write_text(WIDE + "5A27-0001,,250,20.1,0.1\n" * 6000)
    assert "limit of 5000 rows" in refusal("report", lab.parent, "--json")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_blank_workbook_comes_back_filled_in(tmp_path, language):
    card(
        tmp_path,
        stack_test(),
        stack_test(number=2, method="niea-a101"),
        stack_test(number=3, method="niea-a441"),
        hcl=False,
    )
    assert isokin("new", "--card", tmp_path, "--language", language).exit_code == 0
    assert report(tmp_path)["missing_samples"] == ["5A27-0001", "5A27-0002", "5A27-0003"]
    book = openpyxl.load_workbook(tmp_path / "lab.xlsx")
    rows = list(book.active.iter_rows(min_row=3))
    assert [row[0].value[-1] for row in rows] == list("1111123")
    day = datetime.datetime(2026, 3, 5)
    for row, values in (
        (rows[0], [day, 250, 20.0, 20.2, 0.1]),
        (rows[5], [day, None, 0.5, 0.5, 0.512, 0.512]),
        (rows[6], [day, 250, 0.01, 4.05, 0.05, 100]),
    ):
        for cell, value in zip([cell for cell in row if cell.fill.fill_type], values, strict=False):
            cell.value = value
    book.save(tmp_path / "lab.xlsx")
    found = {
        n: x["mass_mg"] for run in report(tmp_path)["runs"] for n, x in run["pollutants"].items()
    }
    assert found == pytest.approx({"hcl": 5.14, "particulate": 12, "h2so4": 4.904})
    assert "exists already" in refusal("new", "--card", tmp_path)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("method", methods.NAMES)
def test_a_new_sheet_guesses_nothing_and_asks_for_all_that_the_verdict_needs(
    tmp_path, method, language
):
    path = tmp_path / "sheet.toml"
    assert isokin("new", method, "--out", path, "--language", language).exit_code == 0
    assert sheets.document("calc", path)["results"] == {}
    filled = re.sub(
        r'^# (?=\w+ = |dp \(|[\d.]+,|""")', "", path.read_text("utf-8"), flags=re.MULTILINE
    )
    path.write_text(filled, encoding="utf-8")
    waiting = [
        check["id"]
        for check in sheets.document("calc", path)["checks"]
        if check["status"] == "missing" and check["required"]
    ]
    assert waiting == (["sample_count"] if method == sheets.GBT else [])


HEADINGS = [
    "sample",
    "analyte",
    "date",
    "unit",
    "result",
    "hcl (mg)",
    "hcl ion (ug/mL)",
    "mass",
    "pm (g)",
]
HEADINGS += [
    "volume (mL)",
    "blank (mL)",
    "hcl standards",
    "filter before 1 (g)",
    "r",
    "molar mass",
    "",
]
CELLS = [
    "A",
    "hcl",
    "Pb",
    "h2so4",
    "1",
    "0",
    "-1",
    "1e400",
    "nan",
    "<",
    "<0",
    "ND",
    "1,000",
    "mg",
    "ppm",
    "",
]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.lists(st.sampled_from(HEADINGS), max_size=5),
    st.lists(st.lists(st.sampled_from(CELLS) | st.text(max_size=4), max_size=7), max_size=3),
    st.sampled_from(",;\t"),
    st.binary(max_size=2),
)
def test_any_table_is_read_or_refused(tmp_path_factory, headings, rows, separator, tail):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    table = [["sample", "analyte", *headings], *(["S1", *row] for row in rows)]
    path.write_bytes("\n".join(map(separator.join, table)).encode(errors="replace") + tail)
    with contextlib.suppress(InputError):
        assert all(one.sample for one in read_lab_rows(path))


@pytest.mark.parametrize(
    ("held", "style"), [(0.98, "0%"), (98, "General"), (98, '0" %"'), (98, r"0\%")]
)
def test_a_percentage_in_a_workbook_is_read_as_it_is_shown(tmp_path, held, style):
    book = openpyxl.Workbook()
    book.active.append(["sample", "HCl recovery (%)"])
    book.active.append(["A1", held])
    book.active["B2"].number_format = style
    book.save(tmp_path / "lab.xlsx")
    (lab,) = read_lab_rows(tmp_path / "lab.xlsx")
    assert lab.hcl.recovery_frac == pytest.approx(0.98)
