"""The drawing of an assembly: outside views, sections, exploded views and their lists."""
