"""The readings of calibrations, as plain data in SI. Pressures are gauge unless named otherwise."""

from isocalc.run import Data

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    from isocalc.run import Date

    Pairs: TypeAlias = Sequence[tuple[float, float]]  # (the instrument's reading, the reference's)


class Comparison(Data):
    """One run of a gas meter or rotameter in series with a reference."""

    volume_m3 = 0.0  # the meter's count
    reading_m3_s = 0.0  # the rotameter's reading
    temperature_c = 0.0
    pressure_pa: "float | None" = None  # dH, if left out
    dh_pa: "float | None" = None
    time_s: "float | None" = None
    reference_volume_m3: "float | None" = None
    reference_flow_m3_s: "float | None" = None
    reference_temperature_c = 0.0
    reference_pressure_pa = 0.0


class Meter(Data):
    """A gas meter, a rotameter, and the reference that either was compared with."""

    barometer_pa = 0.0  # absolute
    reference = "wet"  # or "dry", "soap", "rotameter"
    reference_y = 1.0
    runs: "Sequence[Comparison]" = ()
    post_runs: "Sequence[Comparison]" = ()
    post_y: "float | None" = None


class TunnelRun(Data):
    dp_pa = 0.0
    reference_dp_pa = 0.0
    side = "A"


class Pitot(Data):
    tube_m: "float | None" = None
    opening_a_m: "float | None" = None
    opening_b_m: "float | None" = None
    alpha_deg: "Sequence[float]" = ()
    beta_deg: "Sequence[float]" = ()
    z_m: "float | None" = None
    w_m: "float | None" = None
    tunnel = False  # its Cp comes from a wind tunnel, whether or not `runs` are given
    reference_cp = 0.99
    runs: "Sequence[TunnelRun]" = ()


class SamplerRun(Data):
    """What an automatic sampler drew, beside one of three measures of what it should have."""

    flow_m3_s = 0.0
    ideal_flow_m3_s: "float | None" = None
    velocity_m_s: "float | None" = None
    dp_pa: "float | None" = None


class Sampler(Data):
    nozzle_m = 0.0
    runs: "Sequence[SamplerRun]" = ()
    # For a velocity from dp.
    pitot_cp = 0.0
    barometer_pa = 0.0  # absolute
    temperature_c = 0.0
    humidity_frac = 0.0


class Equipment(Data):
    dates: "dict[str, Date]" = {}  # by check id, for what a run does not carry itself
    meter: "Meter | None" = None
    reference_y: "Sequence[float]" = ()
    rotameter: "Meter | None" = None
    stack_thermometer: "Pairs" = ()
    meter_thermometers: "Pairs" = ()
    heater_thermometers: "Pairs" = ()
    dp_gauge: "Pairs" = ()
    vacuum_gauge: "Pairs" = ()
    barometer: "Pairs" = ()
    balance: "Pairs" = ()
    bores_m: "Sequence[float]" = ()
    pitot: "Pitot | None" = None
    sampler: "Sampler | None" = None
