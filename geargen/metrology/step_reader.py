"""A STEP file as named solids and their placements, in mm."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from io import BytesIO
from typing import Any

import numpy as np
from OCP.IFSelect import IFSelect_RetDone
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_SOLID
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from geargen.geometry.numeric import Array
from geargen.metrology.body import Body, Placed
from geargen.metrology.face import explore
from geargen.reading.errors import DesignError

# Repairs that would hide a fault in our own files, and that take most of the reading time.
_REPAIRS = (
    "ShellOrientation FaceOrientation Orientation SmallAreaWire IntersectingWires LoopWires SplitFace "
    "SelfIntersection NotchedEdges Tail Small Lacking"
)


@dataclass(frozen=True)
class Occurrence:
    """One instance in a file: its own name, its part's, and its solid in its place."""

    name: str
    part: str
    placed: Placed


def _name(label: Any) -> str:
    name = TDataStd_Name()
    return str(name.Get().ToExtString()) if label.FindAttribute(TDataStd_Name.GetID_s(), name) else ""


def _walk(label: Any, frame: Array, name: str, bodies: dict[int, Body]) -> Iterator[Occurrence]:
    if not XCAFDoc_ShapeTool.IsAssembly_s(label):
        body = bodies.setdefault(label.Tag(), Body(XCAFDoc_ShapeTool.GetShape_s(label)))
        yield Occurrence(name or _name(label), _name(label), Placed(body, frame))
        return
    components = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetComponents_s(label, components)
    for index in range(1, components.Length() + 1):
        component = components.Value(index)
        part = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(component, part)
        moved = XCAFDoc_ShapeTool.GetLocation_s(component).Transformation()
        local = np.array([*([moved.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)), [0, 0, 0, 1]])
        yield from _walk(part, frame @ local, _name(component), bodies)


def read_step(data: bytes, repair: bool = False) -> list[Occurrence]:
    """Unless `repair`, the kernel mends nothing that could hide a fault. A DesignError's reason follows the file's name."""
    reader = STEPCAFControl_Reader()
    reader.SetColorMode(False)
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    whole = data.rstrip(b"\0\x1a \t\r\n").endswith(b"END-ISO-10303-21;") or b"END-ISO-10303-21;" in data[-4096:]
    if not whole or reader.ReadStream("part", BytesIO(data)) != IFSelect_RetDone:
        raise DesignError("", "is cut short or damaged." if b"ISO-10303-21" in data[:4096] else "is not a STEP file.")
    if not repair:
        settings = Resource_DataMapOfAsciiStringAsciiString()
        for mode in _REPAIRS.split():
            settings.Bind(TCollection_AsciiString(f"FixShape.Fix{mode}Mode"), TCollection_AsciiString("0"))
        reader.SetShapeFixParameters(settings)
    roots = TDF_LabelSequence()
    if reader.Transfer(document):
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    bodies: dict[int, Body] = {}
    return [found for k in range(1, roots.Length() + 1) for found in _walk(roots.Value(k), np.eye(4), "", bodies)]


def each_solid(occurrence: Occurrence) -> list[Occurrence]:
    """A program that knows no assemblies writes one as a single part of many solids."""
    solids = list(explore(occurrence.placed.body.shape, TopAbs_SOLID))
    if len(solids) < 2:
        return [occurrence]
    return [replace(occurrence, placed=Placed(Body(solid), occurrence.placed.frame)) for solid in solids]
