"""What other CAD programs do to a STEP file that they open and save again. None of it changes the geometry."""

from pathlib import Path
from tempfile import TemporaryDirectory

import cadquery as cq
from OCP.BRep import BRep_Tool
from OCP.BRepAlgoAPI import BRepAlgoAPI_Splitter
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert, BRepBuilderAPI_Transform
from OCP.TopTools import TopTools_ListOfShape


def opened(data):
    """As one CadQuery shape, without names or instances."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "in.step")
        path.write_bytes(data)
        return cq.importers.importStep(str(path)).val()


def saved(shape, **options):
    with TemporaryDirectory() as folder:
        path = Path(folder, "out.step")
        shape.exportStep(str(path), **options)
        return path.read_bytes()


def flattened(data):
    """Every solid moved to its place for good, in the reverse order."""
    solids = []
    for solid in reversed(opened(data).Solids()):
        motion = solid.location().wrapped.Transformation()
        solids.append(
            cq.Shape.cast(BRepBuilderAPI_Transform(solid.located(cq.Location()).wrapped, motion, True).Shape())
        )
    return saved(cq.Compound.makeCompound(solids))


def as_splines(data):
    """Planes, cylinders and cones become spline surfaces."""
    return saved(cq.Shape.cast(BRepBuilderAPI_NurbsConvert(opened(data).wrapped, True).Shape()))


def merged(data):
    """Faces on one surface become one face, so that the halves of a cylinder close with a seam."""
    return saved(opened(data).clean())


def split(data):
    """Every face that one of two planes crosses is cut in two there, and the faces come in the reverse order."""
    solid = opened(data).Solids()[0]
    off_middle = solid.BoundingBox().center + cq.Vector(0.37, 0.41, 0.43)
    shells = TopTools_ListOfShape()
    shells.Append(solid.Shells()[0].wrapped)
    knives = TopTools_ListOfShape()
    for normal in ((0, 0, 1), (1, 0.31, 0)):
        knives.Append(cq.Face.makePlane(9e3, 9e3, off_middle, normal).wrapped)
    splitter = BRepAlgoAPI_Splitter()
    splitter.SetArguments(shells)
    splitter.SetTools(knives)
    splitter.Build()
    faces = cq.Shape.cast(splitter.Shape()).Faces()
    assert len(faces) > len(solid.Faces())
    return saved(cq.Solid.makeSolid(cq.Shell.makeShell(faces[::-1])))


def in_inches(data):
    written = saved(opened(data), outputUnit="INCH")
    assert b"INCH" in written
    return written


def dented(solid, face, depth):
    """Not what a program should do: the face becomes a spline of 40 spans each way, and one of its poles is pushed in."""
    spline = face.toNURBS().Faces()[0]
    surface = BRep_Tool.Surface_s(spline.wrapped)
    u_low, u_high, v_low, v_high = spline.uvBounds()
    surface.IncreaseDegree(3, 3)
    for knot in range(1, 40):
        surface.InsertUKnot(u_low + (u_high - u_low) * knot / 40, 1, 1e-9, False)
        surface.InsertVKnot(v_low + (v_high - v_low) * knot / 40, 1, 1e-9, False)
    at = surface.NbUPoles() // 3, surface.NbVPoles() // 2
    pole = cq.Vector(surface.Pole(*at))
    surface.SetPole(*at, (pole - face.normalAt(pole) * depth).toPnt())
    others = [each for each in solid.Faces() if not each.isSame(face)]
    return cq.Solid.makeSolid(cq.Shell.makeShell([*others, spline]))
