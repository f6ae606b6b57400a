"""What a page needs to show an assembly, packed for `pages/model_view.js`.

It is the length of a JSON header in four bytes, that header, and the meshes' arrays, each at a multiple of four bytes.
"""

import json
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from geargen.export.motion import tracks
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.model.assembly import Assembly, Instance
from geargen.model.rows import step_rows

Mesh = Mapping[str, Array]

# In turns a second: the motion is slowed until its fastest part can be followed by eye.
_FASTEST = 1.5


@cache
def viewer_file(name: str) -> bytes:
    """three-cad-viewer's "js" or its "css", as the package of the standalone viewer ships them."""
    found = find_spec("ocp_viewer")
    assert found and found.origin
    static = Path(found.origin).parent / "server" / "static"
    return (static / name / f"three-cad-viewer.{'esm.js' if name == 'js' else name}").read_bytes()


def _instance_row(instance: Instance, mesh: Mesh) -> dict[str, Any]:
    from scipy.spatial.transform import Rotation

    points = placed(instance.frame, mesh["vertices"].reshape(-1, 3))
    return {
        "name": instance.name,
        "part": instance.part.name,
        "color": instance.part.color,
        "loc": [instance.frame[:3, 3].tolist(), Rotation.from_matrix(instance.frame[:3, :3]).as_quat().tolist()],
        "box": [points.min(axis=0).tolist(), points.max(axis=0).tolist()],
    }


def packed_scene(name: str, assembly: Assembly, meshes: Mapping[str, Mesh]) -> bytes:
    """`meshes` are by the names of their parts."""
    body = bytearray()
    places: list[tuple[str, dict[str, Any]]] = []
    for part, mesh in meshes.items():
        places.append((part, {}))
        for key, array in mesh.items():
            places[-1][1][key] = array.dtype.name, len(body), array.size
            body += np.ascontiguousarray(array).tobytes() + bytes(-array.nbytes % 4)
    header = {
        "name": name,
        "meshes": places,
        "instances": [_instance_row(each, meshes[each.part.name]) for each in assembly.instances],
        "tracks": list(tracks(assembly)),
        "duration": assembly.duration,
        "speed": min(1.0, _FASTEST * assembly.duration / max(assembly.turns, 1e-9)),
        "steps": step_rows(assembly),
    }
    text = json.dumps(header, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    return len(text).to_bytes(4, "little") + text + body
