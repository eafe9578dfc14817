"""NIEA A450.74C (Taiwan): hydrogen halides and halogens."""

from isocalc.methods.base import ANY_SIZE, IF_GIVEN, WARN
from isocalc.methods.us_family import Train, train_limits
from isocalc.units import MMH2O_PA, MMHG_PA


class Profile(Train):
    name = "niea-a450"
    edition = "NIEA A450.74C"

    meter_k_pa = 0.3594 / MMHG_PA
    isokinetic_pa_k = 4.637 * 0.6 * MMHG_PA  # K8 gives percent, from minutes
    vapour_m3_kg = 1.245
    drying_purge = (25.4 * MMH2O_PA, 1800, 900)  # 6(1)6
    moisture_clause = "6(1)2(8)"

    # Note 6: under 10 cm the centre stands for the duct.
    round_points = ((0.0999, 1, 1, 0), (0.61, 8, 8, 0), (ANY_SIZE, 12, 12, 0))
    rectangle_points = ((0.0899, 1, 1, 0), (0.61, 9, 9, 0), (ANY_SIZE, 12, 12, 0))
    points_from_epa = True
    small_duct_centre = True
    sections = ("quarter",)
    quarter_keeps_count = True

    limits = train_limits(
        {
            "isokinetic": "6(1)5(12)",
            "points": "6(1)2(3)",
            "time": "6(1)2(12), (13)",
            "leak": "6(1)4",
            "pitot": "6(1)5(11), table 5",
            "heat": "table 5",
            "moisture": moisture_clause,
            "calibration": "table 4",
        }
    )
    limits["site"] = (None, None, "6(1)2(1)", 0)
    limits["heat_margin"] = (120, None, "6(1)5", WARN | IF_GIVEN)
