"""A worm, and the throated wheel that its hob leaves."""
