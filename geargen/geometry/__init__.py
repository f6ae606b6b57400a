"""Outlines, frames, tooth forms and thread forms, without the CAD kernel. Plane points are complex; angles are radians."""
