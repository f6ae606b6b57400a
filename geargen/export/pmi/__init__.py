"""STEP AP242 with a part's tolerances and datums on its faces, for programs that read them."""
