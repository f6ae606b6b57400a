"""What people type and save, turned into clean values: text, units, design files and tables."""
