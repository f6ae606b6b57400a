"""The rack gauge, for a rack along Y with its teeth towards -X."""

from dataclasses import dataclass

import numpy as np

from geargen.metrology.body import Body


@dataclass(frozen=True)
class RackReading:
    """`pitch` is along the rack and `thickness` normal; both are the ones furthest from their mean. Angles are degrees."""

    pitch: float
    thickness: float
    pressure_angle: float
    helix_angle: float


def read_rack(body: Body, pitch_line: float) -> RackReading:
    rows = []
    for face in (face for face in body.faces if face.kind == "Plane"):
        slopes = face.slopes(face.ranges[:1])
        normal = face.normals(slopes)[0]
        if -0.999 < normal[0] < -0.01:
            rows.append((float(normal @ (slopes[0, 0] - (pitch_line, 0, 0)) / normal[1]), *normal))
    y, nx, ny, nz = np.array(sorted(rows)).T
    helix = np.arctan(-nz / ny).mean()
    steps = y[2:] - y[:-2]
    teeth = np.diff(y)[ny[:-1] < 0] * np.cos(helix)
    pitch, thickness = (float(own[np.abs(own - own.mean()).argmax()]) for own in (steps, teeth))
    return RackReading(pitch, thickness, float(np.degrees(np.arcsin(-nx)).mean()), float(np.degrees(helix)))
