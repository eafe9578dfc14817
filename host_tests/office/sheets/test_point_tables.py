"""Point tables as spreadsheets save them give the result of the clean one."""

import zipfile

import openpyxl
import pytest

from isokin.errors import InputError
from isokin.office.points import read_points

CLEAN = "dp (mmH2O),stack (C),meter (C)\n12.5,151,24.25\n9,149.5,25\n"
EXPECTED = [
    {"dp_pa": 122.583125, "stack_c": 151, "meter_c": 24.25},
    {"dp_pa": 88.25985, "stack_c": 149.5, "meter_c": 25},
]
BODY = CLEAN.split("\n", 1)[1]


def read(folder, name="points.csv"):
    return [
        pytest.approx(vars(point)) for point in read_points(name, folder / "s.toml", "run.points")
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CLEAN.replace(",", ";").replace(".", ","), "ascii"),
        ("sep=;\n" + CLEAN.replace(",", ";"), "ascii"),
        ("Boiler 2, run 1\n,,\n" + CLEAN.replace("\n", ",,\n\n"), "ascii"),
        (CLEAN.upper().replace("(C)", "[°C]"), "cp1252"),
        ('"dp (mmH2O)","stack (C)","meter (C)"\n"12,5",151,"24,25"\n9,"149,5",25', "ascii"),
        ("dp,stack,meter\nmm H₂O,℃,℃\n" + BODY, "utf-8"),
        ("dp,stack,meter\n12.5 mmH2O,151 C,24.25 C\n9 mmH2O,301.1 F,25 C", "ascii"),
        (
            "Point,Δp (mmH2O),Stack temp. (C),Tm/C\nA1,12.5,151,24.25\nA2,9,149.5,25\nMean,1,2,3",
            "utf-8",
        ),
        ("動壓（mmH2O）,排氣溫度（℃）,流量計溫度（℃）\n" + BODY, "cp950"),
        ("动压(mmH2O)，烟温(℃)，计前温度(℃)\n１２．５，１５１，２４．２５\n9，149.5，25", "gbk"),
    ],
)
def test_csv(tmp_path, text, encoding):
    (tmp_path / "points.csv").write_bytes(text.encode(encoding))
    assert read(tmp_path) == EXPECTED


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)


TABLE = [
    ["Run 1"],
    [],
    [None, "dp (mmH2O)", "stack (C)", "meter (C)"],
    [None, 12.5, "151", 24.25],
    [None, 9, 149.5, 25],
]


def test_xlsx(tmp_path):
    workbook(tmp_path / "p.xlsx", [["Read me"]], TABLE)
    assert read(tmp_path, "p.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ([TABLE, TABLE], "several worksheets"),
        ([[*TABLE, [None, "=B4*2", 150, 25]]], "line 6, dp: is empty"),
        ([[*TABLE, [None, "#DIV/0!", 150, 25]]], "line 6, dp"),
        ([[["nothing"]]], "no header"),
    ],
)
def test_bad_workbook(tmp_path, sheets, message):
    workbook(tmp_path / "p.xlsx", *sheets)
    with pytest.raises(InputError, match=message):
        read(tmp_path, "p.xlsx")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"dp (Pa);stack (C)\n1,250;150", "ambiguous"),
        (b"dp (Pa);stack (C)\n1.250;150,5", "ambiguous"),
        (b"dp (Pa),stack (C)\n#N/A,150\n3,150", "line 2, dp"),
        (b"dp (Pa),,stack (C)\n1,2,150", "no heading"),
        (b"dp (Pa)\n" + b"1\n" * 6000, "limit of 5000 rows"),
        (b"PK\x03\x04 cut short", "not a readable XLSX"),
        (b"\xd0\xcf\x11\xe0", "save it as XLSX"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_file(tmp_path, content, message):
    (tmp_path / "points.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path)


def test_other_numbers_settle_what_a_comma_means(tmp_path):
    (tmp_path / "points.csv").write_text("dp (Pa);stack (C)\n1,250;150,5")
    assert read(tmp_path) == [{"dp_pa": 1.25, "stack_c": 150.5}]
    (tmp_path / "points.csv").write_text("dp (Pa);stack (C)\n1,250;150.5")
    assert read(tmp_path) == [{"dp_pa": 1250, "stack_c": 150.5}]


def test_a_workbook_that_unpacks_too_large(tmp_path):
    with zipfile.ZipFile(tmp_path / "p.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(31 * 2**20))
    with pytest.raises(InputError, match="unpacks to more"):
        read(tmp_path, "p.xlsx")
