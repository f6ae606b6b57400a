"""A part's mass on the calculation sheet."""

from geargen.model.sheet import Sheet
from geargen.standards import sources


def write_mass(sheet: Sheet, volume: float, density: float, whose: str = "the part") -> None:
    """`volume` is in mm³ and `density` in kg/m³. `whose` says which part it is, where the sheet's title does not."""
    rule = f"V ρ / 10⁹, with V the volume of {whose} and ρ in kg/m³"
    sheet.following(sources.MODEL).step("mass", volume * density * 1e-9, "kg", rule, V=volume, ρ=density)
