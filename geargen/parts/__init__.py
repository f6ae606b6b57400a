"""Machine elements: from their keys to their sizes, their checks and their features."""
