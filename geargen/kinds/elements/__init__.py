"""Kinds that are one part: gear, pulley, screw, nut, shaft and platen."""
