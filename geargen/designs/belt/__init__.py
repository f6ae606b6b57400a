"""Kinds `pulley` and `belt-drive`: timing pulleys, and two of them with their belt."""
