"""The drawing of one part: its views, its lengths, and their places on the sheet."""
