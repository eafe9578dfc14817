"""Choosing, changing and repeating a job, and advice on its nozzle. No pump runs on these days."""

import math
from datetime import date

import pytest

from isocalc import job, record, settings
from isokin.simulator import volumes
from isokin.simulator.simulate import FieldDay
from support.field_day import Log, logs, scenario, work
from support.reading import page, words

HEAD = "isokin-job = 1\n"
NEAR = HEAD + (
    "name = Kiln\nmethod = niea-a450\ndiameter = 1 m\nafter_disturbance = 5.5 m\n"
    "before_disturbance = 3 m\nport_length = 10 cm\ntime_per_point = 120 s\nnozzle = 6 mm\n"
    "pitot_cp = 0.84\no2 = 9 %\nco2 = 10 %\nmoisture = 12 %\n"
)
REFUSED = {
    "b-big": (HEAD + "#" * 5000, "Over 4096 bytes."),
    "c-big5": (HEAD + "name = 煙囪", "It is not UTF-8 text."),
    "d-empty": ("", "The file is empty."),
    "e-head": ("method = epa-5\n", "Line 1: method It must begin with isokin-job = 1."),
    "f-later": ("isokin-job = 2\n", "Line 1: isokin-job This version needs newer firmware."),
    "g-key": (HEAD + "nozle = 6 mm\n", "Line 2: nozle Not a job setting."),
    "h-twice": (HEAD + "ports = 2\nports = 2\n", "Line 3: ports Given twice."),
    "i-range": (HEAD + "nozzle = 6 m\n", "Line 2: nozzle Must be 1 to 30 mm."),
    "j-word": (HEAD + "meter = damp\n", "Line 2: meter Must be one of dry, wet."),
}
NOZZLES = [(1, 4.0, "2025-12-01"), (2, 6.35, "2026-01-05"), (3, 7.9, "2026-02-11"), (4, 12.0, None)]


def shelf(name, items, columns):
    declared, values = [], {}
    for place, item in enumerate(items, 1):
        for (key, unit), value in zip(columns, item, strict=True):
            text = isinstance(value, str)
            full = f"{place}.{key}" + ("_m" if unit else "")
            declared.append(settings.Day(full) if text else settings.Number(full, unit, 0, 99, 3))
            if value is not None:
                values[full] = value / 1000 if unit else value
    data = record.dump_settings(declared, values)
    return {f"data/{name}.{copy}.csv": data for copy in (1, 2)}


def equipped_day(card):
    day = FieldDay(scenario())
    volumes.fill_card(day.world.card, card)
    nozzles = shelf("nozzles", NOZZLES, [("id", ""), ("nozzle", "mm"), ("measured", "")])
    pitots = shelf("pitots", [(7, 0.82, 0.815)], [("id", ""), ("cp_a", ""), ("cp_b", "")])
    volumes.fill_flash(day.world, nozzles | pitots)
    return day


def line(operator, start):
    return operator.choose_line(lambda row: row.startswith(start), start)


def last_job(day):
    return Log(volumes.flash_files(day.world)["data/job.1.csv"]).values("set")


def start(operator):
    """Start the job, which then has a log of its own, and switch off."""
    yield from operator.choose("job.start")
    yield from operator.wait_for("zero.title")
    yield from operator.wait(3)


@pytest.fixture(scope="module")
def changed():
    """Bad files are tried, and then a job near a bend is loaded and changed."""
    card = {f"jobs/{name}.job": text.encode("big5") for name, (text, _) in REFUSED.items()}
    day = equipped_day(card | {"jobs/a-kiln.job": NEAR.encode()})
    operator, read = day.operator, {}

    def note(name):
        yield from page(operator, read.setdefault(name, []))

    def points(count):
        yield from line(operator, "Points")
        yield from operator.press("ok")
        yield from operator.type_number(count)

    def script():
        yield from operator.wait_for("home.title")
        yield from operator.choose("home.stack_test")
        for name in REFUSED:
            yield from line(operator, name)
            yield from note(name)
            yield from operator.press("ok")
        yield from line(operator, "a-kiln")
        yield from note("review")
        yield from line(operator, "Points")
        yield from note("marks")
        yield from operator.press("back")
        for count, name in ((21, "odd"), (12, "few")):
            yield from points(count)
            yield from operator.choose("job.start")
            yield from note(name)
            yield from operator.press("back")
        yield from points(24)
        yield from operator.choose("setting.nozzle")
        yield from line(operator, "No. 3")
        yield from operator.choose("setting.pitot_cp")
        yield from line(operator, "No. 7")
        yield from operator.choose("job.all")
        yield from operator.choose("setting.name")
        yield from operator.type_text("KILN B")
        yield from operator.choose("setting.before_disturbance")
        yield from operator.choose("job.drop")
        yield from operator.press("back")
        yield from operator.press("back")  # all the way out, which must lose nothing
        yield from operator.press("back")
        day.world.pull_card()
        yield from operator.choose("home.stack_test")
        yield from note("no card")
        day.world.insert_card()
        yield from operator.choose("job.last")
        yield from start(operator)

    operator.follow(script())
    work(day)
    return day, {name: words(rows) for name, rows in read.items()}


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_is_refused_by_name_with_its_cause(changed, name):
    assert changed[1][name] == f"Job refused {name}.job {REFUSED[name][1]}"


def test_it_says_where_the_count_is_from_epa(changed):
    read = changed[1]
    assert "Start NIEA A450 Nozzle 6.00 mm Points, by EPA 20" in read["review"]
    assert "EPA's steps stand in" in read["marks"]
    # Ten points on a diameter begin at 2.6 % and 8.2 % of it, and end at 97.4 %.
    assert "Ports 2, each of 10 Point 1 12.6 cm Point 2 18.2 cm" in read["marks"]
    assert "Point 10 107.4 cm Fewest allowed 20" in read["marks"]


def test_points_that_cannot_be_laid_out_or_are_too_few_are_objected_to(changed):
    assert changed[1]["odd"].startswith("Cannot start yet A round duct takes")
    assert changed[1]["few"].startswith("Too few points The method asks 20.")


def test_a_changed_job_is_repeated_without_its_card(changed):
    day, read = changed
    assert read["no card"] == "Choose a job Last: KILN B Enter a new job Card not readable"
    logged = logs(day)[0].values("set")
    wanted = {"name": "KILN B", "points": "24", "nozzle": "7.9", "pitot_cp": "0.82"}
    assert logged.items() >= (wanted | {"pitot_cp_b": "0.815", "diameter": "1"}).items()
    assert "before_disturbance" not in logged


def test_a_nozzle_from_the_list_brings_its_date(changed):
    assert logs(changed[0])[0].values("set")["nozzle_calibrated"] == "2026-02-11"


@pytest.fixture(scope="module")
def advised():
    """Advice from typed values. Then the office writes another job, which must take the lead."""
    day = equipped_day({})
    operator, read = day.operator, {}

    def script():
        yield from operator.wait_for("home.title")
        yield from operator.choose("home.nozzle_advice")
        yield from operator.press("ok")
        yield from operator.choose("job.start")
        for value in (147.1, 196.1, 150, -118):
            yield from operator.type_number(value)
        yield from operator.choose("advice.go")
        read["list"] = [operator.look().selected, operator.look().rows[4]]
        for name, number in (("small", 1), ("large", 4), ("best", 2)):
            yield from line(operator, f"No. {number}")
            yield from page(operator, read.setdefault(name, []))
            yield from operator.press("ok" if name == "best" else "back")
        yield from operator.choose("home.stack_test")
        read["same card"] = [operator.look().selected]
        yield from operator.press("ok")
        read["review"] = operator.look().rows
        yield from operator.press("back")
        yield from operator.press("back")
        yield from operator.choose("home.moisture")
        yield from operator.choose("water.tubes")
        yield from operator.choose("job.last")
        yield from operator.choose("job.time")
        yield from operator.type_number(600)  # of the tubes, which the stack test must not inherit
        read["tubes"] = operator.look().rows
        yield from operator.press("back")
        yield from operator.press("back")
        day.fed = last_job(day)
        day.world.pull_card()
        volumes.fill_card(day.world.card, {"jobs/kiln.job": NEAR.encode()})
        day.world.insert_card()
        yield from operator.choose("home.stack_test")
        for _ in range(2):
            yield from operator.press("ok")
        yield from operator.wait_for("zero.title")
        yield from operator.wait(3)

    operator.follow(script())
    work(day)
    return day, {name: words(rows) for name, rows in read.items()}


def after(text, label):
    return float(text.split(label + " ")[1].split()[0])


def test_the_advice_agrees_with_the_printed_equations(advised):
    # A450 8(9) and 8(11) by hand, in mmH2O and mmHg, for 6.35 mm and a meter at 25 C.
    wet, stack_mmhg, dp = 29.96 * 0.88 + 18 * 0.12, 760 - 12 / 13.6, 15
    velocity = 34.97 * 0.84 * math.sqrt(dp * 423 / (stack_mmhg * wet))
    dry_m3_s = velocity * math.pi / 4 * 0.00635**2 * 0.88 * 273 / 423 * stack_mmhg / 760
    k = 8.038e-5 * 0.84**2 * 46.7 * 6.35**4 * 0.88**2 * 29.96 / wet * 298 / 423 * stack_mmhg / 763
    # 0.6 m3 at 90 % of the rate over 8 points, rounded up to half minutes.
    point_s = 30 * math.ceil(0.6 / 0.9 / dry_m3_s / 8 / 30)
    day, read = advised
    assert read["list"].startswith("No. 2 6.35 mm = Best,")
    assert after(read["best"], "ΔH") == pytest.approx(k * dp, rel=0.005)
    assert after(read["best"], "Top ΔH") == pytest.approx(k * 20, rel=0.005)
    assert after(read["best"], "Std volume") == pytest.approx(dry_m3_s * point_s * 8, rel=0.003)
    assert (day.fed["nozzle"], day.fed["time_per_point"]) == ("6.35", str(point_s))


def test_a_nozzle_that_is_too_large_is_said_to_be(advised):
    assert "Too much for the pump. ΔH is beyond the gauge." in advised[1]["large"]
    assert advised[1]["small"].startswith("Bore 4.00 mm ΔH")


def test_the_job_with_the_results_leads_while_the_card_is_the_same(advised):
    assert advised[1]["same card"] == "Last: Simulated stack"
    assert "Nozzle 6.35 mm" in advised[1]["review"]


def test_a_moisture_run_has_its_own_time_and_asks_for_no_nozzle(advised):
    assert advised[1]["tubes"] == "Check the job Start NIEA A450 Time 10:00 All values"
    assert advised[0].fed["time_per_point"] != "600"


def test_a_newly_prepared_job_starts_in_three_presses(advised):
    assert logs(advised[0])[0].values("set")["name"] == "Kiln"


def test_the_operator_types_a_date():
    day = FieldDay(scenario())
    operator, rows = day.operator, []

    def script():
        yield from operator.wait_for("home.title")
        yield from operator.choose("home.setup")
        yield from operator.choose("setup.clock")
        yield from operator.type_value(date(2028, 2, 29))
        for _ in range(2):  # the hour and the minute
            yield from operator.press("ok")
        yield from operator.choose("setup.about")
        yield from page(operator, rows)

    operator.follow(script())
    work(day)
    assert "2028-02-29 09:" in words(rows)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("isokinetic", "time_per_point_s nozzle_m pitot_cp co2_frac moisture_frac"),
        ("velocity", "pitot_cp co2_frac moisture_frac"),
        ("gas", "time_per_point_s"),
    ],
)
def test_each_kind_of_run_needs_only_its_own_values(kind, names):
    given = {"method": "gbt-16157", "width_m": 1.0, "o2_frac": 0.1}
    assert job.missing(given, kind) == ["depth_m", *names.split()]
