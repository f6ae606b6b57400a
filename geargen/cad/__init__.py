"""Exact solids on the OpenCascade kernel. Teeth and threads are assembled face by face; only bodies use booleans."""
