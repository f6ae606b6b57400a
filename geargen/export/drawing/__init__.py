"""Drawings: A3 sheets built once as DXF with real dimensions, and printed from that to PDF."""
