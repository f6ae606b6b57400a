"""Spur, helical and bevel gears, and how two of them are fitted to each other."""
