"""What knows only paper: marks, lettering, room for them, sheets, and the PDF and DXF files."""
