"""Kind `gear`: spur, helical and herringbone, external and internal."""
