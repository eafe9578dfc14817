"""A simulated laboratory: it finds what the simulated train really caught."""

from isokin.simulator.plant import Catch

_MAKE_UP_ML = 250
_BLANK_UG_ML = 0.05
# The share of each pollutant's mass that its halide ion makes up, from the atomic weights.
_ION_SHARES = {
    "hcl": 35.453 / 36.461,
    "hbr": 79.904 / 80.912,
    "hf": 18.998 / 20.006,
    "cl2": 1.0,
    "br2": 1.0,
}


def halide_report(sample: str, date: str, catch: Catch) -> str:
    """A laboratory file in TOML for an A450 train, marked as simulated."""
    lines = [
        "# Simulated: worked out from what a simulated train caught. Nothing was analysed.",
        "[lab]",
        f'sample = "{sample}"',
        f"date = {date}",
        "simulated = true",
    ]
    for name, share in _ION_SHARES.items():
        ion_ug_ml = catch.pollutants_mg[name] * 1000 * share / _MAKE_UP_ML + _BLANK_UG_ML
        lines.append(
            f'{name} = {{ volume = "{_MAKE_UP_ML} mL", ion = "{ion_ug_ml:.4g} ug/mL",'
            f' blank = "{_BLANK_UG_ML} ug/mL" }}'
        )
    return "\n".join(lines) + "\n"
