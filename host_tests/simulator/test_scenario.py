from pathlib import Path

import pytest

from isokin.errors import InputError
from isokin.simulator import faults
from isokin.simulator.conditions import Fault
from isokin.simulator.scenario import _FIELDS, BUNDLED, read_scenario

LEAST = 'method = "epa-5"\n[duct]\ndiameter = "1 m"\n'


@pytest.fixture
def read(tmp_path):
    def read(text, start=LEAST):
        (tmp_path / "s.toml").write_text(start + text)
        return read_scenario(tmp_path / "s.toml")

    return read


def test_the_worn_benchmark():
    scenario = read_scenario(BUNDLED / "worn.toml")
    conditions = scenario.planned(scenario.nozzle_m, 1440)
    assert (scenario.time_per_point_s, conditions.planned_s) == (120, 1440)
    assert conditions.hardware.nozzle_m == pytest.approx(0.0067)
    assert conditions.hardware.orifice_dh_at_pa == pytest.approx(457.97, abs=0.01)
    assert (conditions.hardware.valve_deadband, conditions.hardware.resistance_end) == (0.35, 1.6)
    assert conditions.stack.barometer_pa == pytest.approx(101058, abs=1)
    assert conditions.stack.profile[:2] == (0.72, 0.9)


def test_a_method_and_a_duct_are_enough(read):
    scenario = read("")
    assert scenario.nozzle_m is None and scenario.time_per_point_s is None
    assert scenario.beliefs["moisture_frac"] == scenario.conditions.stack.moisture_frac == 0.12
    assert scenario.beliefs["pitot_cp"] == 0.84
    assert scenario.planned(0.008, 60).hardware.nozzle_m == 0.008


def test_belief_and_truth_fill_each_others_gaps_but_may_differ(read):
    scenario = read("""
        [train]
        nozzle = "6 mm"
        meter_y = 0.95
        pitot_cp = 0.8
        [gas]
        o2 = "20.9 %"
        moisture = "5 %"
        [stack]
        moisture = "8 %"
        co = "100 ppm"
        hcl = "3 mg/m3"
        [hardware]
        meter_y = 1.02
        nozzle = "6.2 mm"
    """)
    believed, true = scenario.beliefs, scenario.planned(0.006, 60)
    assert (believed["meter_y"], true.hardware.meter_y) == (0.95, 1.02)
    assert (believed["moisture_frac"], true.stack.moisture_frac) == (0.05, 0.08)
    assert (believed["nozzle_m"], true.hardware.nozzle_m) == pytest.approx((0.006, 0.0062))
    assert (believed["co_frac"], true.hardware.pitot_cp) == pytest.approx((1e-4, 0.8))
    assert (true.stack.o2_frac, true.stack.co2_frac) == pytest.approx((0.209, 0))
    assert true.stack.pollutants_mg_m3["hcl"] == pytest.approx(3)


def test_a_cold_stack_is_not_wet_by_default(read):
    assert read('[stack]\ntemperature = "20 C"').conditions.stack.moisture_frac < 0.023


def test_faults(read):
    scenario = read("""
        [[fault]]
        kind = "heater_open"
        at = "7 min"
        channel = "probe"
        [[fault]]
        kind = "pitot_blocked"
        channel = "pitot"
        duration = "20 s"
    """)
    expected = (Fault("heater_open", 420, None, "probe"), Fault("pitot_blocked", 0, 20))
    assert scenario.conditions.faults == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[stack]\nvelocty = "15 m/s"', "stack.velocty.*did you mean velocity"),
        ("[stack]\nvelocity = 15", "stack.velocity: needs a unit"),
        ("[stack]\nprofile = [1, -1]", r"stack.profile\[2\]"),
        ("[stack]\nprofile = []", "stack.profile"),
        ("[stack]\nturbulence = nan", "stack.turbulence"),
        ('[stack]\no2 = "60 %"\nco2 = "60 %"', "stack: o2, co2 and co"),
        ('[gas]\no2 = "60 %"\nco2 = "60 %"', "gas: o2, co2 and co"),
        ("[hardware]\nvalve_deadband = 1", "hardware.valve_deadband"),
        ('[hardware]\nstart_warm = "yes"', "hardware.start_warm"),
        ('[[fault]]\nkind = "flood"', r"fault\[1\].kind"),
        ('[[fault]]\nkind = "heater_open"\nchannel = "stack"', "one of probe, filter"),
        ('[[fault]]\nkind = "sensor_dead"', "needs a channel"),
        ('[[fault]]\nkind = "leak"\nchannel = "stack"', "takes no channel"),
        ('[[fault]]\nkind = "leak"\nat = "-1 s"', r"fault\[1\].at"),
        ('[run]\nduration = "1 h"', "run: is not a known key"),
    ],
)
def test_refusals_name_the_file_and_the_field(read, text, words):
    with pytest.raises(InputError, match="s.toml: .*" + words):
        read(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [('method = "epa-5"', "duct"), ("seed = 1.5\n" + LEAST, "seed"), (LEAST[17:], "method")],
)
def test_refusals_at_the_top(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text, start="")


def test_the_manual_names_every_key_and_fault():
    manual = (Path(__file__).parents[2] / "docs" / "simulator.md").read_text()
    tables = [table for table in _FIELDS if table.key in ("stack", "hardware")]
    names = [field.key for table in tables for field in table.fields] + list(faults.KINDS)
    assert [name for name in names if f"`{name}`" not in manual] == []
