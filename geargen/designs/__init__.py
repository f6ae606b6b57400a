"""One module or folder for each kind of design: its keys, sizing, parts and checks."""
