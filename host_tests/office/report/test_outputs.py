"""The page, the workbook, the summary and the printable plan."""

import csv
import html
import io
import re
import shutil
import string
import subprocess

import ironcalc
import openpyxl
import pytest

from isokin.office import wording
from isokin.office.language import LANGUAGES, Language, catalogue
from isokin.office.report import gather
from isokin.office.report.wording import note
from support import logs, sheets
from support.logs import card, isokin, report, stack_test

HOSTILE = "=1+1<script>alert('{x}')</script>"


def page_text(path):
    page = re.sub(r"<style>.*?</style>", "", path.read_text("utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page)).split())


def recalculated(path, changes=None):
    """Each formula's cell, the value stored beside it, and IronCalc's own. `changes` are inputs."""
    formulas, stored = (openpyxl.load_workbook(path, data_only=flag) for flag in (False, True))
    for (sheet, cell), value in (changes or {}).items():
        formulas[sheet][cell] = value
    formulas.save(path.with_name("bare.xlsx"))  # which drops every stored result
    model = ironcalc.load_from_xlsx(str(path.with_name("bare.xlsx")), "en", "UTC")
    model.evaluate()
    return [
        (
            cell,
            stored[sheet.title][cell.coordinate].value,
            model.get_cell_value(index, cell.row, cell.column),
        )
        for index, sheet in enumerate(formulas)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]


def assert_formulas_give_the_results(path, least):
    cells = recalculated(path)
    assert len(cells) >= least
    for cell, stored, computed in cells:
        assert computed == pytest.approx(stored, rel=1e-5, abs=1e-12), (cell, cell.value)


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three")

    def change(log):
        log.event("leak_check", stage="change", rate_l_min=1.57, vacuum_pa=51000, passed="no")
        log.event("alarm", name="card")

    runs = [stack_test(), stack_test(change, number=2), stack_test(number=3, meter_y="1.02")]
    (card(folder, *runs) / "site.toml").write_text('[site]\nplace = "North yard"\n')
    for language in LANGUAGES:
        report(folder, "--out", folder / language, "--language", language, "--limit", "hcl=5 mg/m3")
    return folder


def test_the_page_is_self_contained_and_leads_with_the_verdict(out):
    assert not re.search(
        r"<script|<link|<img|url\(|https?:", (out / "en/report.html").read_text("utf-8")
    )
    text = page_text(out / "en/report.html")
    parts = [
        "valid",
        "North yard",
        "OVER THE LIMIT",
        "Mean of 2",
        "Approved by",
        "Checks",
        "Field sheet",
    ]
    parts += ["Traverse points ⌀ 1.2 m", "Readings over time", "Events", "Equipment", "Equations"]
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)
    assert "Isokinetic rate 100.9 % 90 to 110 % 6(1)5(12) pass" in text
    assert "= 0.3594 × 1 × max(0.6912 − 0, 0) × 762.942 / 300 0.63176 m³" in text
    # The second point: port, wall, time, the meter's start, end and volume, dp and dH.
    assert " 2 1 17.5 2.00 57.60 115.20 57.60 16.00 40.00 " in text
    assert "Nozzle bore Dn 7.6 mm typed, in the job" in text
    assert "Simulated" not in text


@pytest.mark.parametrize(
    ("language", "own", "other"), [("zh-TW", "吸氣嘴", "采样"), ("zh-CN", "采样嘴", "採樣")]
)
def test_a_chinese_page_has_its_regions_terms_and_no_english(out, language, own, other):
    text = page_text(out / language / "report.html")
    assert own in text
    assert other not in text
    words = set(re.findall(r"\b[a-z]{4,}\b", text))
    assert words <= {"mean", "toml", "yard"}


def test_every_text_is_in_every_language_with_the_same_blanks():
    for key, texts in catalogue().items():
        assert len(texts) == 3, key
        assert all(texts), key
        blanks = {
            sum(name is not None for _, name, _, _ in string.Formatter().parse(t)) for t in texts
        }
        assert len(blanks) == 1, key
    assert [key for key in wording.catalogue() if catalogue()["check." + key][1].isascii()] == []


def test_the_workbook_recalculates_to_the_reported_results(out):
    assert_formulas_give_the_results(out / "zh-TW/report.xlsx", 250)


def test_the_workbooks_mean_follows_the_point_data(out):
    path = out / "en/report.xlsx"
    sheet = openpyxl.load_workbook(path)["1 5A27-0001"]
    head = next(cell for row in sheet.iter_rows() for cell in row if cell.value == "Pitot Δp Δpᵢ")
    heads = {(sheet.title, head.offset(2 + n).coordinate): 64 for n in range(12)}
    speeds = [
        computed
        for cell, _, computed in recalculated(path, heads)
        if cell.parent.title == "Summary" and cell.parent.cell(cell.row, 1).value == "Velocity"
    ]
    assert speeds[0] == pytest.approx(2 * logs.VELOCITY_M_S, rel=1e-4)
    assert speeds[3] == pytest.approx((speeds[0] + speeds[2]) / 2)  # the second run is invalid


VARIANTS = {
    "wet meter": (sheets.A101, {"train.meter": "wet", "run.points": sheets.points(volume=100)}),
    "condenser": (sheets.GBT, {"water": {"condensed": "90 g", "condenser": "12 C"}}),
    "25 C": (sheets.A450, {"reference_temperature": "25 C", "reference_o2": "6 %"}),
    "saturated": (sheets.A450, {"run.points": sheets.points(stack=40, volume=100)}),
    "leak": (sheets.EPA, {"run.leak_after": "2 L/min"}),
    "rectangle": (sheets.A441, {"duct": {"width": "2 m", "depth": "1 m"}}),
    "side b": (
        sheets.A103,
        {"train.pitot_cp_b": 0.83, "run.points": sheets.points(yaw=[5, -12], face=["A", "B"])},
    ),
    "diluted": (sheets.A450, {"lab.hcl.dilution": 5, "lab.hf": sheets.HCL | {"ion": "ND"}}),
    "weighed": (
        sheets.A101,
        {
            "lab.particulate": {
                "filter_before": "1 g",
                "filter_after": "1.02 g",
                "sulfuric_acid": "2 mg",
            }
        },
    ),
}


@pytest.mark.parametrize(
    "name", [*VARIANTS, *(path.stem for path in sorted(sheets.CASES.glob("*.toml")))]
)
def test_a_sheets_report_is_its_calculation_and_its_workbook_agrees(tmp_path, name):
    path = sheets.CASES / f"{name}.toml"
    if name in VARIANTS:
        method, changes = VARIANTS[name]
        path = tmp_path / "sheet.toml"
        path.write_text(sheets.toml(sheets.edited(sheets.valid(method), changes)), encoding="utf-8")
    (run,) = report(path, "--out", tmp_path, "--language", "zh-CN")["runs"]
    calculated = sheets.document("calc", path)
    assert {key: run[key] for key in calculated} == calculated
    assert_formulas_give_the_results(tmp_path / "report.xlsx", 1)
    assert not [text for text in run["notes"] if note(text, Language("zh-CN")) == text]


def test_the_summary_has_a_row_for_each_run_and_the_mean(out):
    rows = list(csv.DictReader(io.StringIO((out / "en/summary.csv").read_text("utf-8-sig"))))
    assert [(row["row"], row["verdict"]) for row in rows] == [
        ("run", "valid"), ("run", "invalid"), ("run", "valid"), ("mean", "valid"),
    ]  # fmt: skip
    assert rows[1]["failed_checks"] == "leak_change"
    assert float(rows[3]["hcl_mg_m3"]) == pytest.approx(
        logs.HCL_MG_M3 * (1 + 1 / 1.02) / 2, rel=1e-4
    )


def test_users_text_stays_text(tmp_path):
    sheet = sheets.valid(sheets.A450) | {"name": HOSTILE}
    sheet["lab"]["other"] = {"name": "{=2+2}", "mass": "1 mg"}
    (tmp_path / "sheet.toml").write_text(sheets.toml(sheet))
    report(card(tmp_path, stack_test(name=HOSTILE)), "--out", tmp_path / "out")
    assert "<script" not in (tmp_path / "out/report.html").read_text("utf-8")
    assert HOSTILE in page_text(tmp_path / "out/report.html")
    rows = list(csv.reader(io.StringIO((tmp_path / "out/summary.csv").read_text("utf-8-sig"))))
    assert [row[2] for row in rows[1:]] == ["'" + HOSTILE] * 2
    assert isokin("new", "--card", tmp_path, "--out", tmp_path / "out/lab.xlsx").exit_code == 0
    for name in ("report.xlsx", "lab.xlsx"):
        book = openpyxl.load_workbook(tmp_path / "out" / name)
        cells = [
            c for sheet in book for row in sheet.iter_rows() for c in row if c.value == HOSTILE
        ]
        assert {cell.data_type for cell in cells} == {"s"}
    assert_formulas_give_the_results(tmp_path / "out/report.xlsx", 100)


def test_a_simulated_run_says_so_everywhere(tmp_path):
    done = isokin(
        "report",
        card(tmp_path, stack_test(name="Simulated stack")),
        "--out",
        tmp_path / "out",
        "--language",
        "zh-TW",
    )
    assert "模擬資料" in done.stdout
    assert "未實際採樣" in page_text(tmp_path / "out/report.html")
    assert "未實際採樣" in openpyxl.load_workbook(tmp_path / "out/report.xlsx").active["A1"].value


def test_a_large_batch_is_a_summary_unless_asked_in_full(tmp_path, monkeypatch):
    monkeypatch.setattr(gather, "MAX_DETAILED_RUNS", 1)
    card(tmp_path, stack_test(), stack_test(number=2))
    for options, sheets_of_runs in (((), 0), (("--full",), 2)):
        report(tmp_path, "--out", tmp_path / "out", *options)
        text = page_text(tmp_path / "out/report.html")
        assert (text.count("Field sheet"), "Mean of 2" in text) == (sheets_of_runs, True)


@pytest.mark.parametrize(
    "method", [sheets.A101, sheets.A103, sheets.A441, sheets.A450, sheets.GBT, sheets.EPA]
)
def test_the_plan_prints_its_marks_and_checklist(tmp_path, method):
    changes = {"duct.port_length": "10 cm", "sampling": {"time_per_point": "150 s"}}
    sheet = sheets.edited(sheets.valid(method), changes)
    plan = sheets.document("plan", sheet, "--out", str(tmp_path / "plan.html"))
    text = page_text(tmp_path / "plan.html")
    wall_cm = plan["from_wall_m"][1] * 100
    assert f" 2 1 {wall_cm:.1f} {wall_cm + 10:.1f} 5:00 " in text
    assert (tmp_path / "plan.html").read_text("utf-8").count('class="point"') == plan["points"]
    assert "☐" in text
    assert not [line for line in plan["notes"] if note(line, Language("zh-TW")) == line]


def test_the_page_prints_on_a4(out, tmp_path):
    browser = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not browser or not shutil.which("pdftotext"):
        pytest.skip("needs Chromium and pdftotext")
    pdf = tmp_path / "report.pdf"
    flags = [
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        f"--user-data-dir={tmp_path}",
    ]
    page = (out / "en/report.html").as_uri()
    subprocess.run(
        [browser, *flags, f"--print-to-pdf={pdf}", page],
        check=True,
        capture_output=True,
        timeout=120,
    )
    boxes = subprocess.run(
        ["pdftotext", "-bbox", pdf, "-"], check=True, capture_output=True, encoding="utf-8"
    ).stdout
    first, *_ = pages = boxes.split("<page ")[1:]
    assert all(re.match(r'width="59[45]\.\d+" height="84[12]\.', page) for page in pages)
    assert ">Approved<" in first
    assert ">Field<" not in first
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < 595 - 30
