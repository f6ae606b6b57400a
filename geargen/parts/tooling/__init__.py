"""Tools that form a gear: a powder press's set, and a mold's insert."""
