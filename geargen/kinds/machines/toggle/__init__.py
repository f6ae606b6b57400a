"""Kind `toggle-clamp`: a five-point double toggle between its platens. The machine's axis is Z, and the pins run along X."""
