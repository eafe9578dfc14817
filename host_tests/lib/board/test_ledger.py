"""From a log's records to a run. Every expected value is worked by hand."""

import pytest

from isocalc.ledger import Ledger
from isocalc.record import Reading


class Book:
    """Keeps the running totals, as the tick does."""

    def __init__(self, procedure="isokinetic"):
        self.ledger = Ledger()
        self.ms = self.pulses = 0
        self.ledger.take("fact", ["procedure", procedure])
        for line in ("pulse_volume,2,mL", "pitot_cp,0.8,", "time_per_point,4,s", "static,-50,Pa"):
            self.ledger.take("set", [*line.split(","), "job"])

    def second(self, point, ms=1000, pulses=100, lost=False, **values):
        self.ms += ms
        self.pulses += pulses
        reading = Reading()
        vars(reading).update(values, point=point, sampled_ms=self.ms, sample_pulses=self.pulses)
        if not lost:
            self.ledger.add(reading)

    def event(self, line):
        self.ledger.take("event", line.split(","))

    def column(self, name):
        return [getattr(point, name) for point in self.ledger.run().readings]


@pytest.fixture
def book():
    return Book()


def test_means_are_weighted_by_time_and_dp_goes_by_its_root(book):
    book.second(1, 1000, stack_c=100.0, dp_pa=100.0, root_dp=10.0, total_pa=0.0)
    book.second(1, 250, stack_c=200.0, dp_pa=400.0, root_dp=20.0, total_pa=0.0)
    run = book.ledger.run()
    (point,) = run.readings
    assert (point.duration_s, point.volume_m3) == pytest.approx((1.25, 400e-6))
    assert (point.stack_c, point.dp_pa) == pytest.approx((120, 12**2))
    assert point.static_pa == pytest.approx(-0.64 * 160)
    assert run.static_pa is None  # the measured one rules over the job's


def test_a_missing_reading_is_not_a_zero(book):
    for stack_c, probe_c in ((150.0, 120.0), (None, None), (150.0, None), (150.0, None)):
        book.second(1, stack_c=stack_c, probe_c=probe_c)
    assert (book.column("stack_c"), book.column("probe_c")) == ([150], [None])
    assert (book.column("dp_pa"), book.column("vacuum_pa")) == ([None], [None])
    assert book.ledger.run().static_pa == -50


def test_a_pause_counts_for_nothing_but_the_meter_running_down(book):
    book.second(1, probe_c=125.0, vacuum_pa=9000.0)
    book.second(1, ms=0, pulses=7, probe_c=90.0)
    book.second(0, ms=0, pulses=0, probe_c=20.0, vacuum_pa=50000.0)
    book.second(1, probe_c=123.0, vacuum_pa=8000.0)
    run = book.ledger.run()
    assert book.column("volume_m3") == pytest.approx([414e-6])
    assert (book.column("duration_s"), book.column("probe_c")) == ([2], [124])
    assert (run.probe_min_c, run.probe_max_c, run.highest_vacuum_pa) == (123, 125, 9000)


def test_lost_lines_lose_no_time_or_volume(book):
    for second in range(8):
        book.second(1 + second // 4, lost=second in (1, 2, 5), stack_c=150.0)
    assert book.column("duration_s") == [4, 4]
    assert book.column("volume_m3") == pytest.approx([800e-6, 800e-6])


def test_asking_for_the_run_does_not_change_it(book):
    for point in (1, 1, 2):
        book.second(point, barometer_pa=100000.0 + 1000 * point)
        book.ledger.run()
    assert book.column("duration_s") == [2, 1]
    assert book.ledger.run().barometer_pa == 101500


def test_a_gas_sample_is_judged_by_the_minute():
    book = Book("gas")
    for second in range(180):
        book.second(1, pulses=4 if second // 60 != 1 else 5)
    assert book.column("volume_m3") == pytest.approx([480e-6, 600e-6, 480e-6])


def test_the_last_attempt_at_each_leak_check_counts(book):
    book.event("leak_check,stage=before,rate_l_min=3,vacuum_pa=50000")
    book.event("leak_check,stage=before,rate_l_min=0.06,vacuum_pa=51000")
    book.second(1)
    for stage, rate in (("change", 0.12), ("changed", 6), ("changed", 0.18)):
        book.event(f"leak_check,stage={stage},rate_l_min={rate},vacuum_pa=20000")
    book.event("leak_check,stage=after,rate_l_min=,decay_pa_s=2.5,vacuum_pa=7000")
    run = book.ledger.run()
    assert (run.leak_before.rate_m3_s, run.leak_before.vacuum_pa) == pytest.approx((1e-6, 51000))
    assert [(leak.at_s, leak.after_change) for leak in run.leak_changes] == [(1, False), (1, True)]
    assert [leak.rate_m3_s for leak in run.leak_changes] == pytest.approx([2e-6, 3e-6])
    assert (run.leak_after.rate_m3_s, run.leak_after.decay_pa_s) == (None, 2.5)


def test_a_later_setting_replaces_an_earlier(book):
    book.ledger.take("set", ["condensed", "10", "g", "typed"])
    book.ledger.take("set", ["condensed", "12", "g", "typed"])
    assert book.ledger.run().condensed_kg == pytest.approx(0.012)


def test_what_later_firmware_adds_is_passed_over(book):
    before = vars(book.ledger.run())
    book.ledger.take("novelty", ["1"])
    book.ledger.take("set", ["novelty", "1", "furlong", "job"])
    book.event("novelty,stage=after,x=1")
    assert vars(book.ledger.run()) == before


def test_an_impossible_setting_is_refused_by_name(book):
    with pytest.raises(ValueError, match="nozzle must be 1 to 30 mm"):
        book.ledger.take("set", ["nozzle", "635", "mm", "job"])
