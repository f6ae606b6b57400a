"""Table values, kept as CSV beside this file, and their look-ups."""
