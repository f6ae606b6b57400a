"""Kinds that carry a rotation from one shaft to another: pairs, trains, planetary sets and belts."""
