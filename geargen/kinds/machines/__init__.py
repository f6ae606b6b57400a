"""Kinds that are a whole machine, or the heart of one."""
