"""Holds what the gauges read against what the sizing says. Importing anything here loads the kernel."""
