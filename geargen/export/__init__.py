"""What leaves the program: STEP, meshes, DXF, drawings, the report and the viewer's scene."""
