"""The length of a parallel key."""

from geargen.sheet import Sheet
from geargen.standards.tables import KEY_LENGTHS, Key


def key_length(sheet: Sheet, key: Key, diameter: float, torque: float, strength: float, safety: float) -> float:
    """The shortest standard length that bears `torque` (N·m) in shear (at half the yield strength) and crushing."""
    given = {"T": 1000 * torque, "d": diameter, "S_y": strength, "n": safety}
    sheet.step("size", f"{key.width:g} x {key.height:g}", "mm", "DIN 6885-1", d=diameter)
    sheet.step("torque", torque, "N·m")
    force = 2000 * torque / diameter * safety / strength
    shear = sheet.step("shear_length", 2 * force / key.width, "mm", "4 T n / (d b S_y)", b=key.width, **given)
    crushing = sheet.step("crushing_length", 2 * force / key.height, "mm", "4 T n / (d h S_y)", h=key.height, **given)
    needed = max(shear, crushing, key.shortest)
    length = next((float(size) for size in KEY_LENGTHS if size >= needed), needed)
    return sheet.step("length", length, "mm", "next standard length")
