"""The limits that the office adds to a profile's, by method. One with no entry gets `_Unwritten`.

A laboratory's own quality controls are OPTIONAL: a failed one voids the run, but one that the
laboratory did not report is shown as missing without holding up the verdict.
"""

from isocalc import tolerances
from isocalc.methods.base import ANY_SIZE, IF_GIVEN, OPTIONAL, STRICT, WARN
from isocalc.office import observed, samples
from isocalc.units import MMH2O_PA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from isocalc.methods.base import Limit

_DAY_S = 86400
_ADVICE = WARN | IF_GIVEN


class Rules:
    analytes: "tuple[str, ...]" = ()  # a sample needs the result of one of these
    report_floor_kg_m3: "float | None" = None  # particulate up to this is reported as "<"
    face_velocity_m_s: "float | None" = None  # the most that planning allows at the filter
    rotameter = False  # flows are set on one, and velocity has simplified forms
    hottest_filter_c: "dict[str, float]" = {}  # by material
    cell_sides: "tuple[tuple[float, float, int], ...]" = ()  # up to this area: longest side, flags
    limits: "dict[str, Limit]" = {}
    observed: "dict[str, Limit]" = {}  # on apparatus and handling
    equations: "dict[str, str]" = {}  # where the text prints each, by the report's name for it


def _pitot_hold(clause: str) -> "dict[str, Limit]":
    return {
        "pitot_leak_pressure": (76 * MMH2O_PA, None, clause, IF_GIVEN),
        "pitot_leak_time": (15, None, clause, IF_GIVEN),
    }


def _join(*parts: "dict[str, Limit]") -> "dict[str, Limit]":
    return {name: limit for part in parts for name, limit in part.items()}


class _A101(Rules):
    analytes = ("particulate",)
    observed = observed.A101
    equations = {
        "vstd": "(11)", "bm": "(1)", "rho": "(6)", "vs": "(7)", "qsw": "(8)", "q_i": "(12)",
        "c": "(13)", "e": "(15)",
    }  # fmt: skip
    face_velocity_m_s = 0.5
    hottest_filter_c = {"glass": 500, "quartz": 1000, "fluoropolymer": 250, "membrane": 110}
    limits = {
        "lab_results": (None, None, "8(1)", 0),
        "point_isokinetic": (0.95, 1.1, "6(7)2(2)", _ADVICE),
        "face_velocity": (None, 0.5, "6(7)3", _ADVICE),
        "filter_diameter": (0.03, None, "4(5)1(1)A(B)", IF_GIVEN),
        "saturation": (None, None, "6(4)2(2)", WARN),
        "filter_material": (None, None, "table 1", IF_GIVEN),
        "holding_time": (0, 14 * _DAY_S, "6(9)", OPTIONAL),
        "constant_weight": (None, 0.3e-6, "7(1)", OPTIONAL),
        "field_blank": (None, 1e-6, "9(2)1", OPTIONAL),
        "lab_blank": (-0.5e-6, 0.5e-6, "9(2)2", OPTIONAL),
        "batch_field_blanks": (None, None, "9(2)1", 0),
        "reference_meter_calibration": (None, 12, "table 5", 0),
        "balance_error": (-1e-5, 1e-5, "9(1)5", 0),
    }


class _A103(Rules):
    observed = observed.A103
    equations = {"v_i": "(1)", "vs": "(1)", "qsw": "(3)", "qsd": "(4)"}
    limits = _join(
        _pitot_hold("7(4)"),
        {
            "saturation": (None, None, "7(15), A450 note 12", WARN),
        },
    )


class _A441(Rules):
    analytes = ("h2so4",)
    observed = observed.A441
    equations = {"vstd": "(6)", "bm": "(1)", "rho": "(3)", "q_i": "(5)", "m": "8", "c": "8"}
    limits = _join(
        _pitot_hold("note 2"),
        {
            "lab_results": (None, None, "8", 0),
            "point_isokinetic": (0.9, 1.1, "6(2)3", _ADVICE),
            "saturation": (None, None, "6(1)3", WARN),
            "holding_time": (0, 30 * _DAY_S, "6(3)4", OPTIONAL),
            "isopropanol": (None, 0.1, "9(2)3", OPTIONAL),
            "acid_method_blank": (None, None, "9(3)", OPTIONAL),
            "acid_field_blank": (None, None, "9(4)", OPTIONAL),
            "acid_trip_blank": (None, None, "9(4)", OPTIONAL),
            "acid_duplicate": (None, None, "9(4)1", OPTIONAL),
            "acid_spike_recovery": (None, None, "9(4)2", OPTIONAL),
            "acid_check_recovery": (None, None, "9(4)3", OPTIONAL),
            "batch_method_blanks": (None, None, "9(3)", 0),
            "batch_field_blanks": (None, None, "9(4)", 0),
            "batch_duplicates": (None, None, "9(4)1", 0),
            "batch_spikes": (None, None, "9(4)2", 0),
            "batch_checks": (None, None, "9(4)3", 0),
        },
    )


class _A450(Rules):
    analytes = samples.HALIDES
    observed = observed.A450
    equations = {
        "vleak": "8(4)", "vstd": "8(4)", "bm": "8(5)", "md": "8(6)", "ms": "8(6)", "vs": "8(9)",
        "iso": "8(12)", "qsd": "8(13)", "m": "8(15), 8(16)", "c": "8(17)", "ppm": "8(17)",
        "e": "8(18)",
    }  # fmt: skip
    hottest_filter_c = {"fluoropolymer": 210}
    limits = _join(
        _pitot_hold("6(1)2(9)a"),
        {
            "lab_results": (None, None, "8(15), 8(16)", 0),
            "point_isokinetic": (0.9, 1.1, "6(1)5", _ADVICE),
            "gauge_sensitivity": (None, 1.05, "4(1)9, A103 note 3", _ADVICE),
            "saturation": (None, None, "note 12", WARN),
            "filter_material": (None, None, "5(1)1", IF_GIVEN),
            "quarter_section": (2, None, "note 3", STRICT),
            "one_port": (0.3, 0.56, "note 4", STRICT),
            "holding_time": (0, 28 * _DAY_S, "6(3)", OPTIONAL),
            "absorbent_blank": (None, 1e-3, "8(15)", 0),
            "calibration_r": (0.995, None, "9(3)", STRICT | OPTIONAL),
            "calibration_standards": (5, None, "7(2)1", 0),
            "calibration_range": (None, None, "7(3)5", 0),
            "standard_duplicates": (None, 0.1, "7(2)3", OPTIONAL),
            "duplicate_injections": (None, 0.1, "7(3)4, 9(4)", OPTIONAL),
            "repeat_injections": (None, 0.1, "7(3)4", WARN),
            "recovery": (0.9, 1.1, "9(5)", OPTIONAL),
            "stock_salt": (None, None, "5(2)3", WARN),
            "stock_age": (None, 1, "5(2)3", OPTIONAL),
            "thiosulfate": (None, None, "6(2)4", OPTIONAL),
            "transit_loss": (None, 0, "note 10", WARN),
            "reference_meter_calibration": (None, 12, "table 4", 0),
            "reference_meter_y": (0.95, 1.05, "table 4", 0),
            "reference_meter_range": (None, 0.03, "table 4", 0),
            "balance_error": (-5e-4, 5e-4, "9(1)5", 0),
        },
    )


class _Gbt(Rules):
    analytes = ("particulate", "other")
    observed = observed.GBT
    equations = {
        "vstd": "(23)", "bm": "(1), (3)", "md": "(8)", "ms": "(9)", "vs": "(10), (13)",
        "qa": "(16)", "qsd": "(17)", "c": "(26)", "cref": "(30)", "e": "(33)",
    }  # fmt: skip
    rotameter = True
    hottest_filter_c = {"glass": 500, "corundum": 1000}
    report_floor_kg_m3 = 20e-6  # by the amendment of 2017
    # Table 3. An area that two rows share takes the later one.
    cell_sides = (
        (0.0999, 0.32, STRICT),
        (0.4999, 0.35, STRICT),
        (0.9999, 0.5, STRICT),
        (3.9999, 0.67, STRICT),
        (9.0001, 0.75, STRICT),
        (ANY_SIZE, 1.0, 0),
    )
    limits = {
        "lab_results": (None, None, "11.1.1", 0),
        "cell_side": (None, None, "table 3", WARN),
        "sample_count": (3, None, "8.3.5 m", 0),
        "point_isokinetic": (0.9, 1.1, "8.4.4 j", _ADVICE),
        "saturation": (None, None, "5.2", WARN),
        "filter_material": (None, None, "8.3.3.3", IF_GIVEN),
        "constant_weight": (None, 0.5e-6, "8.3.4 a", OPTIONAL),
        "rotameter_points": (5, None, "12.2.6", 0),
        "rotameter_calibration": (None, 6, "12.2.6", 0),
        "balance_calibration": (None, 6, "12.2.9", 0),
    }


class _Epa5(Rules):
    analytes = ("particulate",)
    limits = _join(
        _pitot_hold("method 2"),
        {
            "lab_results": (None, None, "method 5", 0),
            "point_isokinetic": (0.9, 1.1, "method 5", _ADVICE),
            "saturation": (None, None, "method 4", WARN),
        },
    )


class _Unwritten(Rules):
    """A profile alone. Nothing judges its laboratory or calibrations, so no run is valid yet."""

    analytes = ("particulate", "h2so4") + tuple(samples.HALIDES) + ("other",)
    limits = {"office_rules": (None, None, "", 0), "lab_results": (None, None, "", 0)}


_BY_METHOD = {
    "niea-a101": _A101,
    "niea-a103": _A103,
    "niea-a441": _A441,
    "niea-a450": _A450,
    "gbt-16157": _Gbt,
    "epa-5": _Epa5,
}


def load(method_name: str) -> Rules:
    rules = _BY_METHOD.get(method_name, _Unwritten)()
    rules.limits = _join(tolerances.load(method_name), rules.limits)
    return rules
