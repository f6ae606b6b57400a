"""Cutters and the teeth that they leave, the sizes by which a shop checks them, and how two of them mesh."""
