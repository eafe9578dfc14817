"""US EPA method 5: particulate. The figures are from secondary sources, not from its text."""

from isocalc.methods.base import IF_GIVEN
from isocalc.methods.us_family import Train, train_limits
from isocalc.units import MMHG_PA


class Profile(Train):
    name = "epa-5"
    edition = "40 CFR 60, method 5"

    standard_k = 293.0
    meter_k_pa = 0.3858 / MMHG_PA
    isokinetic_pa_k = 4.320 * 0.6 * MMHG_PA  # the printed constant gives percent, from minutes
    vapour_m3_kg = 1.335
    air_o2_frac = 0.209
    moisture_clause = "method 4"
    least_site = (2.0, 0.5)

    limits = train_limits(
        {
            "isokinetic": "method 5",
            "points": "method 1",
            "time": "method 5",
            "leak": "method 5",
            "pitot": "method 2",
            "heat": "method 5",
            "moisture": moisture_clause,
            "calibration": "method 5",
        }
    )
    limits["site"] = (None, None, "method 1", 0)
    limits["mean_yaw"] = (None, 20, "method 1", IF_GIVEN)
