"""Finite-element studies, with ngsolve."""
