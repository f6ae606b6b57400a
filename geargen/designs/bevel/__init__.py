"""Kind `bevel-pair`: straight bevel gears at any shaft angle."""
