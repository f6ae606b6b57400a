"""STL, 3MF and GLB, all from the solids that were read back."""

import zipfile
from io import BytesIO
from math import pi

import numpy as np

from geargen.geometry.frames import turn
from geargen.model.built import Built, Scene

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_3MF = "http://schemas.microsoft.com/3dmanufacturing"


def stl(scene: Scene) -> bytes:
    """Binary, with every instance's triangles in its place."""
    count = sum(len(mesh.faces) for _, _, mesh, _ in scene)
    head = b"geargen, mm".ljust(80) + count.to_bytes(4, "little")
    return b"".join([head, *(mesh.stl_records(frame) for _, _, mesh, frame in scene)])


def three_mf(scene: Scene) -> bytes:
    """Each part is one object; each placement is an object of its own name that refers to it."""
    from xml.sax.saxutils import quoteattr  # it loads Python's whole network library

    meshes = {part: mesh for _, part, mesh, _ in scene}
    numbers = {part: number for number, part in enumerate(meshes, 2)}
    colors = "".join(
        f'<base name={quoteattr(part.material.name)} displaycolor="{part.color.upper()}"/>' for part in meshes
    )
    objects = [f'<basematerials id="1">{colors}</basematerials>']
    for index, (part, mesh) in enumerate(meshes.items()):
        points = '<vertex x="%.9g" y="%.9g" z="%.9g"/>' * len(mesh.points) % tuple(mesh.points.ravel().tolist())
        faces = '<triangle v1="%d" v2="%d" v3="%d"/>' * len(mesh.faces) % tuple(mesh.faces.ravel().tolist())
        objects.append(
            f'<object id="{numbers[part]}" name={quoteattr(part.name)} type="model" pid="1" pindex="{index}">'
            f"<mesh><vertices>{points}</vertices><triangles>{faces}</triangles></mesh></object>"
        )
    items = []
    for number, (name, part, _, frame) in enumerate(scene, len(meshes) + 2):
        component = f'<components><component objectid="{numbers[part]}"/></components>'
        objects.append(f'<object id="{number}" name={quoteattr(name)} type="model">{component}</object>')
        items.append(f'<item objectid="{number}" transform="{" ".join(f"{v:.9f}" for v in frame[:3].T.ravel())}"/>')
    entries = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
        "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
        f'<Relationship Target="/3D/3dmodel.model" Id="model" Type="{_3MF}/2013/01/3dmodel"/></Relationships>',
        "3D/3dmodel.model": f'<model unit="millimeter" xmlns="{_3MF}/core/2015/02">'
        f"<resources>{''.join(objects)}</resources><build>{''.join(items)}</build></model>",
    }
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for path, text in entries.items():
            package.writestr(
                zipfile.ZipInfo(path), f'<?xml version="1.0" encoding="UTF-8"?>\n{text}', zipfile.ZIP_DEFLATED
            )
    return stream.getvalue()


def glb(scene: Scene) -> bytes:
    """In glTF's own terms: metres, with Y up. Without normals, viewers shade each triangle flat."""
    import trimesh
    from trimesh.visual.material import PBRMaterial

    whole = trimesh.Scene(base_frame="geargen/")
    upright = turn(-pi / 2, "x")
    for name, part, mesh, frame in scene:
        if part.name not in whole.geometry:
            # glTF colours are linear.
            linear = (np.frombuffer(bytes.fromhex(part.color[1:]), np.uint8) / 255) ** 2.2
            paint = PBRMaterial(part.name, baseColorFactor=[*linear, 1.0], metallicFactor=0.1, roughnessFactor=0.6)
            visual = trimesh.visual.TextureVisuals(material=paint)
            whole.geometry[part.name] = trimesh.Trimesh(mesh.points / 1000, mesh.faces, visual=visual, process=False)
        in_metres = frame.copy()
        in_metres[:3, 3] /= 1000
        whole.graph.update(name, matrix=upright @ in_metres, geometry=part.name)
    return bytes(trimesh.exchange.gltf.export_glb(whole, include_normals=False))


def mesh_files(built: Built, suffix: str) -> dict[str, bytes]:
    """Each part's file and the assembly's, by their paths."""
    write = {"stl": stl, "3mf": three_mf, "glb": glb}[suffix]
    return {f"{stem}.{suffix}": write(scene) for stem, scene in built.scenes.items()}
