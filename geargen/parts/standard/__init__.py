"""Bought parts, as envelopes."""
