"""Laboratory results against hand calculations."""

from statistics import correlation

import pytest

from isokin.errors import InputError
from isokin.office.lab import read_lab_file
from support.sheets import A101, A441, A450, GBT, HCL, calc, edited, invoke, statuses, valid


def pollutant(method, name, changes):
    """A pollutant's entry, and the sample volume."""
    result = calc(method, changes)
    return result["pollutants"][name], result["results"]["sample_volume_std_m3"]


def test_filter_and_rinse_to_constant_weight():
    weighings = {
        "filter_before": ["0.3521 g", "0.3512 g", "0.3510 g"],
        "filter_after": ["0.3655 g", "0.3653 g"],
        "rinse_before": ["98.1204 g", "98.1202 g"],
        "rinse_after": ["98.1241 g", "98.1243 g"],
        "field_blank": "0.4 mg",
    }
    entry, volume = pollutant(A101, "particulate", {"lab.particulate": weighings})
    assert (entry["filter_mg"], entry["rinse_mg"]) == pytest.approx((14.3, 3.9))
    assert entry["mg_m3"] == pytest.approx(18.2 / volume)


def test_half_a_rinse_gives_no_result():
    weighings = {"filter_before": "1 g", "filter_after": "1.01 g", "rinse_after": "90 g"}
    result = calc(A101, {"lab.particulate": weighings})
    assert result["pollutants"] == {}
    assert "lab.particulate.rinse_before" in result["notes"][0]


def test_sulfuric_acid_comes_off_the_particulate():
    entry, _ = pollutant(A101, "particulate", {"lab.particulate.sulfuric_acid": "6.5 mg"})
    assert entry["mass_mg"] == pytest.approx(33.5)


def test_concentration_in_the_wet_gas():
    result = calc(A101)
    wet_m3 = (
        1.2 * 100 / (100 - result["results"]["moisture_pct"]) * 403 / 298 * (760 + 40 / 13.6) / 760
    )
    assert result["pollutants"]["particulate"]["actual_mg_m3"] == pytest.approx(
        40 / wet_m3, rel=1e-5
    )


def test_gbt_reports_low_particulate_as_under_20():
    volume = calc(GBT)["results"]["sample_volume_std_m3"]
    low, _ = pollutant(GBT, "particulate", {"lab.particulate": f"{20 * volume} mg"})
    high, _ = pollutant(GBT, "particulate", {"lab.particulate": f"{20.1 * volume} mg"})
    assert (low["reported"], high["reported"]) == ("<20", "20.1")
    assert low["mg_m3"] == pytest.approx(20)
    assert pollutant(A101, "particulate", {"lab.particulate": "5 mg"})[0]["reported"][0] != "<"


def test_titration_and_its_controls():
    controls = {
        "duplicate": "4.25 mL",
        "spike": "1 mg",
        "spiked": "6.05 mL",
        "check": "2 mg",
        "check_titrant": "4.15 mL",
        "field_blank": "0.07 mL",
    }
    entry, volume = pollutant(A441, "h2so4", {f"lab.h2so4.{k}": v for k, v in controls.items()})
    assert entry["mg_m3"] == pytest.approx(0.04904 * 0.01 * 4 * 2.5 / (volume * 1000) * 1e6)
    assert entry["duplicate_pct"] == pytest.approx(100 * 0.2 / 4.1)
    assert entry["spike_recovery_pct"] == pytest.approx(98.08)
    assert entry["check_recovery_pct"] == pytest.approx(100.532)
    assert entry["field_blank_mg"] == pytest.approx(0.02452)


def test_standardising_the_titrant():
    steps = {
        "khp": "0.2100 g",
        "khp_aliquot": "25 mL",
        "naoh_for_khp": "26 mL",
        "acid_for_naoh": "20 mL",
        "naoh_for_acid": "19.5 mL",
        "acid_for_barium": "10 mL",
        "barium": "9.8 mL",
    }
    changes = {"lab.h2so4.normality": None, "lab.h2so4.standardisation": steps}
    expected = 0.21 / 204.22 / 0.1 * 25 / 26 * 19.5 / 20 * 10 / 9.8
    entry, _ = pollutant(A441, "h2so4", changes)
    assert entry["normality"] == pytest.approx(expected)
    assert entry["mass_mg"] == pytest.approx(49.04 * expected * 4 * 2.5)


def test_halides_from_peaks_with_dilution():
    standards = [
        {"ion": f"{c} ug/mL", "responses": [50 * c + 9, 50 * c + 11]} for c in (1, 2, 5, 10, 20)
    ]
    sample = {"volume": "300 mL", "responses": [505, 515], "blank_responses": 12.5, "dilution": 4}
    entry, _ = pollutant(A450, "hcl", {"lab.hcl": sample | {"standards": standards}})
    assert (entry["slope_per_ug_ml"], entry["intercept"], entry["r"]) == pytest.approx((50, 10, 1))
    assert entry["mass_mg"] == pytest.approx(1.028 * 300 * 4 * (10 - 0.05) / 1000)


def test_a_crooked_line_fails():
    peaks = {1: 50, 2: 100, 5: 250, 10: 500, 20: 700}
    standards = [{"ion": f"{c} ug/mL", "responses": peak} for c, peak in peaks.items()]
    result = calc(A450, {"lab.hcl.standards": standards})
    assert result["pollutants"]["hcl"]["r"] == pytest.approx(
        correlation(list(peaks), list(peaks.values()))
    )
    assert statuses(result, "calibration_r") == {"fail"}


def test_four_injections_stand_for_a_pair_that_disagreed():
    result = calc(A450, {"lab.hcl.ion": [f"{x} ug/mL" for x in (17, 23, 20.5, 21.5)]})
    assert result["pollutants"]["hcl"]["mass_mg"] == pytest.approx(1.028 * 0.25 * 20.4)
    assert result["verdict"] == "valid"


@pytest.mark.parametrize(
    ("name", "grams", "ug_ml"),
    [("hcl", 1.6485, 1000.07), ("br2", 1.2877, 999.93), ("hf", 2.2101, 999.94)],
)
def test_stock_solutions(name, grams, ug_ml):
    result = calc(A450, {f"lab.{name}": HCL | {"stock_salt": f"{grams} g"}})
    assert result["pollutants"][name]["stock_ug_ml"] == pytest.approx(ug_ml, abs=0.01)
    assert statuses(result, "stock_salt") == {"pass"}


def test_thiosulfate_dose():
    entry, volume = pollutant(A450, "cl2", {"lab.cl2": HCL | {"expected": "8 ppm"}})
    assert entry["thiosulfate_mg"] == pytest.approx(25 * 8 * volume)


def test_loss_in_transit_is_corrected_in_proportion():
    entry, _ = pollutant(A450, "hcl", {"lab.hcl.shipped": "240 mL", "lab.hcl.received": "200 mL"})
    assert entry["mass_mg"] == pytest.approx(1.028 * 0.25 * 19.9 * 1.2)


@pytest.mark.parametrize(("ion", "limit"), [("<0.2 µg/mL", 0.2), ("ND", 0.1), ("未檢出", 0.1)])
def test_a_result_under_a_limit_is_shown_as_such(ion, limit):
    entry, volume = pollutant(A450, "hcl", {"lab.hcl.ion": ion})
    assert entry["below_detection"] and entry["upper_bound"]
    assert entry["mg_m3"] == pytest.approx(1.028 * 0.25 * limit / volume)
    assert entry["reported"] == f"<{entry['mg_m3']:.3g}"


def test_a_negative_result_keeps_its_number_and_says_so():
    changes = {"lab.hcl.ion": "0.3 ug/mL", "lab.hcl.blank": "0.5 ug/mL"}
    entry, volume = pollutant(A450, "hcl", changes)
    assert entry["mg_m3"] == pytest.approx(-1.028 * 0.25 * 0.2 / volume)
    assert entry["negative"] and entry["reported"] == "<0.0233"
    printed = invoke("calc", edited(valid(A450), changes)).stdout
    assert "under the blank" in printed and "-0.0" not in printed


def test_a_result_equal_to_its_blank_prints_every_figure_as_under_the_limit():
    printed = invoke("calc", edited(valid(A450), {"lab.hcl.ion": "0.1 ug/mL"})).stdout
    row = next(line for line in printed.splitlines() if line.startswith("hcl"))
    assert row.count("<") == 3


def test_not_detected_with_no_limit_has_no_number():
    entry, _ = pollutant(A101, "particulate", {"lab.particulate": "ND"})
    assert entry["reported"] == "ND" and "mg_m3" not in entry


def test_an_undetected_blank_takes_nothing_off():
    entry, _ = pollutant(A450, "hcl", {"lab.hcl.blank": "<0.1 ug/mL"})
    assert entry["mass_mg"] == pytest.approx(1.028 * 0.25 * 20)


def test_analysers_and_other_masses():
    others = [
        {"name": "so2", "share": "100 ppm", "molar_mass": 64},
        {"name": "nox", "concentration": "210 mg/m3"},
        {"name": "lead", "mass": "55 ug"},
    ]
    result = calc(GBT, {"lab.other": others, "reference_excess_air": 1.4})
    found, results = result["pollutants"], result["results"]
    assert found["so2"]["mg_m3"] == pytest.approx(100 * 64 / 22.4)
    assert found["nox"]["corrected_mg_m3"] == pytest.approx(210 * (21 / 12) / 1.4)
    assert found["nox"]["kg_h"] == pytest.approx(210 * results["flow_dry_std_m3_h"] * 1e-6)
    assert found["lead"]["mg_m3"] == pytest.approx(0.055 / results["sample_volume_std_m3"])


def test_a_laboratory_file_holds_one_sample_or_several(tmp_path):
    path = tmp_path / "lab.toml"
    path.write_text('[lab]\nparticulate = "18.2 mg"\n')
    assert read_lab_file(path)[0].particulate.mass_kg.value == pytest.approx(18.2e-6)
    path.write_text('[[lab]]\nsample = "R1"\nparticulate = "ND"\n[[lab]]\nsample = 2\n')
    assert [lab.sample for lab in read_lab_file(path)] == ["R1", "2"]
    path.write_text("")
    with pytest.raises(InputError, match="lab: is missing"):
        read_lab_file(path)
