"""One module or folder for each `kind` of design file: its keys, and the wiring of its parts and joints."""
