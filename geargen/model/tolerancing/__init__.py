"""What the joints ask of each part beyond its sizes: datums, geometric tolerances, finishes and limits of thickness."""
