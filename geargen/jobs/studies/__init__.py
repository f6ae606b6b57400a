"""The finite-element studies of the kinds. Importing any of these modules loads ngsolve."""
