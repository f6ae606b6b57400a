"""Kind `shaft`: steps, key seats, ring grooves and bearings, with or without loads."""
