"""Gauges that know only a solid. They import nothing from the builders, whose formulas they are there to doubt."""
