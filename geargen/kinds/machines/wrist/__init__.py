"""Kind `robot-wrist`: motor, timing belt, bevel pair and planetary stage, on three shafts in one housing.

The input shaft stands on the Z axis, with the motor beside it on -X. The bevel pair turns the drive onto +X, where the
sun's shaft, the planetary stage and the output flange follow each other.
"""
