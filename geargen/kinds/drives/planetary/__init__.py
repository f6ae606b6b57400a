"""Kind `planetary`: sun, planets, ring, pins and carrier."""
