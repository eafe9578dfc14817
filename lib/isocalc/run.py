"""One run as plain data. Sheets and logs both become this. None means "not given".

Values are SI with temperatures in Celsius. A value that `settings` declares has the same name
here. Only what is set takes memory: the defaults stay on the class.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, TypeAlias

    Date: TypeAlias = tuple[int, int, int]  # year, month, day


class Data:
    """Named values, set by keyword. A name that the class does not declare is an error."""

    def __init__(self, **values: "Any") -> None:  # noqa: ANN401
        for name, value in values.items():
            if not hasattr(self, name):
                raise TypeError("no such value: " + name)
            setattr(self, name, value)


class Point(Data):
    """The means at one traverse point."""

    dp_pa: "float | None" = None  # the square of the mean root
    dh_pa: "float | None" = None
    stack_c: "float | None" = None
    meter_in_c: "float | None" = None
    meter_out_c: "float | None" = None
    meter_c: "float | None" = None  # a single thermometer, in place of inlet and outlet
    meter_pressure_pa: "float | None" = None  # gauge, where it is not dH
    static_pa: "float | None" = None
    yaw_deg: "float | None" = None
    pitch_deg: "float | None" = None
    face: "str | None" = None  # "B" where that side of the pitot faced the flow
    duration_s: "float | None" = None
    volume_m3: "float | None" = None  # as the meter counted it
    rotameter_m3_s: "float | None" = None  # its reading, not a true flow
    vacuum_pa: "float | None" = None
    probe_c: "float | None" = None
    filter_c: "float | None" = None
    line_c: "float | None" = None
    impinger_c: "float | None" = None


class Leak(Data):
    """One leak check of the train: by flow at a held vacuum, or by the decay of that vacuum."""

    rate_m3_s: "float | None" = None
    decay_pa_s: "float | None" = None
    vacuum_pa: "float | None" = None
    at_s: "float | None" = None  # sampling time so far, for a check at a change of component
    after_change = False  # made once the new component was in, so it corrects no volume


class Run(Data):
    """All that is known of a run when the crew leaves the platform."""

    name: "str | None" = None
    method: "str | None" = None
    kind = "isokinetic"  # one of `methods.KINDS`
    date: "Date | None" = None
    reference_temperature_c: "float | None" = None
    reference_o2_frac: "float | None" = None

    # The duct. The ports of a rectangular one are along its width; the probe crosses its depth.
    diameter_m: "float | None" = None
    width_m: "float | None" = None
    depth_m: "float | None" = None
    after_disturbance_m: "float | None" = None
    before_disturbance_m: "float | None" = None
    port_length_m: "float | None" = None
    points: "int | None" = None  # counts that the user chose; the readings are in `readings`
    ports: "int | None" = None
    section: "str | None" = None  # "half" or "quarter", where the flow is symmetrical
    representative = False  # an earlier survey showed that the points taken stand for the duct
    pattern = "moving"  # a "fixed" or "representative" sample is meant to have one point
    time_per_point_s: "float | None" = None

    # The train.
    nozzle_m: "float | None" = None
    pitot_cp: "float | None" = None
    pitot_cp_b: "float | None" = None  # of side B, where it differs
    dp_resolution_pa: "float | None" = None  # of a gauge finer than the inclined manometer
    probe_diameter_m: "float | None" = None
    meter = "dry"
    meter_y: "float | None" = None
    orifice_dh_at_pa: "float | None" = None
    heater_c: "float | None" = None
    filter_in_stack = False  # A101's type 1, which needs no heat
    # By "meter", "thermometers", "gauges", "barometer" and "nozzle".
    calibrated: "dict[str, Date] | None" = None

    # The gas. Shares are of dry gas, by volume.
    barometer_pa: "float | None" = None
    static_pa: "float | None" = None
    o2_frac: "float | None" = None
    co2_frac: "float | None" = None
    co_frac: "float | None" = None
    dry_molar_mass: "float | None" = None  # from a density meter, in place of the composition
    moisture_frac: "float | None" = None  # assumed or found beforehand; a water catch replaces it
    moisture_by: "str | None" = None  # the technique that gave `moisture_frac`, if any did
    meter_temperature_c: "float | None" = None  # assumed, for planning

    # The sampling. Totals and extremes that are left out are taken from the readings.
    readings: "Sequence[Point]" = ()
    duration_s: "float | None" = None
    meter_volume_m3: "float | None" = None  # as counted, before Y
    dry_standard_m3: "float | None" = None  # the sample, where no gas meter counted it
    set_flow_m3_s: "float | None" = None  # of a run at constant flow
    pollutant: "str | None" = None  # sampled at constant flow; a key of `Method.gas_heat_c`
    purge_s: "float | None" = None  # through the bypass, before a gas sample
    highest_vacuum_pa: "float | None" = None
    probe_min_c: "float | None" = None
    probe_max_c: "float | None" = None
    filter_min_c: "float | None" = None
    filter_max_c: "float | None" = None
    impinger_min_c: "float | None" = None
    impinger_max_c: "float | None" = None
    velocity_before_m_s: "float | None" = None  # of traverses before and after the sampling
    velocity_after_m_s: "float | None" = None

    leak_before: "Leak | None" = None
    leak_changes: "Sequence[Leak]" = ()  # in order of time
    leak_after: "Leak | None" = None
    pitot_leak_before: "bool | None" = None  # True: it held
    pitot_leak_after: "bool | None" = None

    condensed_kg: "float | None" = None
    desiccant_kg: "float | None" = None
    second_tube_kg: "float | None" = None  # the part of `desiccant_kg` that the second tube took
    absorbent_kg: "float | None" = None  # what an absorption tube was filled with
    condenser_c: "float | None" = None  # gas leaving a condenser that has no desiccant after it

    def column(self, name: str) -> "list[float] | None":
        """One reading of every point, or None unless every point has it."""
        values = [getattr(point, name) for point in self.readings]
        return None if not values or None in values else values

    def mean(self, name: str) -> "float | None":
        """The plain mean of a reading over the points, as the methods take it."""
        values = self.column(name)
        return sum(values) / len(values) if values else None
