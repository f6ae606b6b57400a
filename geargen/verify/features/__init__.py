"""One gauge for each type of feature. `verify/parts.py` lists them."""
