"""A simulated laboratory: it finds what the simulated train really caught."""

from pathlib import Path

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


def write_results(card: Path, sample: str, started: str, catch: Catch) -> None:
    """Puts a laboratory file for an A450 train on `card`, dated as the run and marked simulated."""
    lines = [
        "# Simulated: worked out from what a simulated train caught. Nothing was analysed.",
        "[lab]",
        f'sample = "{sample}"',
        f"date = {started[:10]}",
        "simulated = true",
    ]
    for name, share in _ION_SHARES.items():
        ion_ug_ml = catch.pollutants_mg[name] * 1000 * share / _MAKE_UP_ML + _BLANK_UG_ML
        lines.append(
            f'{name} = {{ volume = "{_MAKE_UP_ML} mL", ion = "{ion_ug_ml:.4g} ug/mL",'
            f' blank = "{_BLANK_UG_ML} ug/mL" }}'
        )
    (card / "lab-simulated.toml").write_text("\n".join(lines) + "\n", encoding="utf-8")
