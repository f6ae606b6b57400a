"""Cutters, their envelopes and spline fitting, in numpy alone. Plane points are complex numbers; angles are radians."""
