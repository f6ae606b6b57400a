"""Stepped shafts with their key seats, ring grooves and bearings."""
