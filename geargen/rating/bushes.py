"""Greased plain bushes of cast bronze, which turn slowly."""

from math import pi

from geargen.model.sheet import Sheet
from geargen.standards import sources

# Handbook limits for tin bronze with grease: the mean pressure in MPa, and its product with the sliding speed in m/s.
MOST_PRESSURE = 15.0
_MOST_PV = 1.75


def size_bush(sheet: Sheet, force: float, diameter: float, length: float, speed: float, advice: str) -> None:
    """`force` is radial, in N, and `speed` is in rpm."""
    sheet = sheet.following(sources.STATICS)
    pressure = sheet.step("pressure", force / (diameter * length), "MPa", "F / (d L)", F=force, d=diameter, L=length)
    sheet.check("pressure", pressure, "MPa", most=MOST_PRESSURE, advice=advice)
    rule = "p π d n / 60000"
    heat = sheet.step("pv", pressure * pi * diameter * speed / 60_000, "MPa·m/s", rule, p=pressure, d=diameter, n=speed)
    sheet.check("pressure × speed", heat, "MPa·m/s", most=_MOST_PV, advice=advice)
