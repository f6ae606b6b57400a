"""Kind `worm-pair`: a worm, and the throated wheel that its hob leaves."""
