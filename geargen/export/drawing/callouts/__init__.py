"""What a drawing says of each type of feature, in the part's own frame."""
