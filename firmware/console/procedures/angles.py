"""The angles that are typed at a point of A103's traverse."""

from isocalc.settings import Number

ANGLES = {name: Number(name, "deg", -89, 89, 0) for name in ("yaw_deg", "pitch_deg")}
for _angle in ANGLES.values():
    _angle.topic = "survey"
