"""Strength and life. Lengths are mm, forces N and stresses MPa."""
