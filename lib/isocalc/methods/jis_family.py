"""What A101 and A441 share: velocity from the gas's density, and A101's points."""

from isocalc.methods.base import ANY_SIZE, FROM_COLUMNS, IF_GIVEN, Method


class Train(Method):
    # A101 (7) with the density of (6) put in.
    velocity_k = (2 * 9.81 * 22.4 * 760 / 273) ** 0.5 * FROM_COLUMNS
    moisture_by = "moisture tubes"
    leak_frac = 0.04

    round_points = (
        (1, 4, 4, 0),
        (2, 8, 8, 0),
        (4, 12, 12, 0),
        (4.5, 16, 16, 0),
        (ANY_SIZE, 20, 20, 0),
    )
    rectangle_points = ((1, 4, 4, 0.5), (4, 4, 4, 0.667), (20, 4, 4, 1), (ANY_SIZE, 20, 20, 0))
    rectangles_by_area = True
    near_points = ((8, 20, 20),)
    centre_area_m2 = 0.25
    position_steps = 2000  # table 2 is in thousandths of the radius
    sections = ("half", "quarter")

    def variant(self, kind: str) -> "dict[str, object] | None":
        if kind not in ("moisture", "tubes"):
            return super().variant(kind)
        limits = {
            "moisture_measured": (None, None, "A101 6(4)1", 0),
            "water_catch": (1e-4, None, "A101 6(4)1(2)B", 0),
            "leak_before": (None, None, "A101 table 6", 0),
            "leak_after": (None, None, "A101 table 6", IF_GIVEN),
        }
        if kind == "tubes":
            limits["second_tube"] = (None, 0.05, "A101 6(4)1(2)B", 0)
            limits["tube_flow"] = (None, 0.1 / 60, "A101 6(4)1(2)B", 0)  # for each kg of absorbent
        return {"leak_frac": 0.02, "limits": limits}
