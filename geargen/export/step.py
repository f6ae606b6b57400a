"""STEP in mm, with the same bytes for the same input.

The kernel writes each solid's geometry, once. The product structure around it is written here, because the kernel's
assembly writer numbers and orders its records differently on every run, and garbles names that are not ASCII.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere
from OCP.Interface import Interface_Static
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

from geargen.geometry.numeric import Array
from geargen.reading.errors import GeargenError

_SOLID = re.compile(r"^#(\d+)=(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)", re.MULTILINE)
_SHELL = re.compile(r"=CLOSED_SHELL\(([^;]*);")
_HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('geargen model'),'2;1');
FILE_NAME({name},'2000-01-01T00:00:00',(''),(''),'Open CASCADE','geargen','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
"""


class Protocol(NamedTuple):
    """How a file names its application protocol."""

    schema: str
    context: str
    name: str
    year: int


AP214 = Protocol(
    "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }",
    "core data for automotive mechanical design processes",
    "automotive_design",
    2000,
)
AP242 = Protocol(
    "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
    "managed model based 3d engineering",
    "ap242_managed_model_based_3d_engineering",
    2014,
)


class Written(NamedTuple):
    """The records of a part that others refer to. `faces` are in the kernel's order, and `unit` is the millimetre."""

    definition: str
    shape: str
    representation: str
    origin: str
    context: str
    unit: str
    faces: list[str]


@dataclass(frozen=True)
class Geometry:
    """A solid's records. `text` has a `%d` for each record number, so that they can be renumbered."""

    text: str
    numbers: Array
    solids: list[int]

    @classmethod
    def of(cls, shape: Any) -> Geometry:
        """As the kernel writes a shape."""
        writer = STEPControl_Writer()
        stream = BytesIO()
        # Other code in the process may have changed these settings, which the kernel keeps globally.
        Interface_Static.SetIVal_s("write.surfacecurve.mode", 1)
        Interface_Static.SetCVal_s("write.step.unit", "MM")
        Interface_Static.SetIVal_s("write.step.assembly", 0)
        writer.Model(True)
        writer.Transfer(shape, STEPControl_AsIs)
        writer.WriteStream(stream)
        data = stream.getvalue().decode("ascii").replace("\r", "").replace(" = ", "=")
        first_solid = _SOLID.search(data)
        if not first_solid:
            raise GeargenError("The kernel made no solid of a part. Change its sizes a little, and report the design.")
        # The solid's records lie between the product's, before it, and the context's, after it.
        end = data.rindex("\n#", 0, data.rindex("GEOMETRIC_REPRESENTATION_CONTEXT(3)")) + 1
        return cls._from_records(data[first_solid.start() : end])

    @classmethod
    def in_part_file(cls, data: bytes) -> Geometry | None:
        """Out of a file that `part_file` may have written. None if it plainly did not."""
        text = data.decode("ascii", "replace")
        first_solid = _SOLID.search(text)
        # There the part's origin follows its solids.
        origin = text.rfind("=CARTESIAN_POINT('',(0.,0.,0.));")
        if not first_solid or origin < first_solid.start() or re.search(r"#\d{10}", text):
            return None
        return cls._from_records(text[first_solid.start() : text.rindex("\n", 0, origin) + 1])

    @classmethod
    def _from_records(cls, records: str) -> Geometry:
        pieces = re.split(r"#(\d+)", records.replace("%", "%%"))
        first = int(pieces[1])
        return cls(
            "#%d".join(pieces[::2]),
            np.array(pieces[1::2], int) - first,
            [int(number) - first for number in _SOLID.findall(records)],
        )

    def numbered_from(self, first: int) -> str:
        """The records' text, with `first` as the solid's own number."""
        return self.text % tuple((self.numbers + first).tolist())


@dataclass(frozen=True, eq=False)
class Product:
    """A named and coloured solid."""

    name: str
    geometry: Geometry
    color: str


@cache
def _ball() -> Geometry:
    return Geometry.of(BRepPrimAPI_MakeSphere(1.0).Solid())


def string(text: str) -> str:
    """A STEP string. What is not plain ASCII is escaped as ISO 10303-21 prescribes."""
    written = ""
    for size, run in groupby(text, lambda c: 0 if " " <= c <= "~" and c not in "\\#" else 2 if c <= "\uffff" else 4):
        if size:
            written += f"\\X{size}\\" + "".join(f"{ord(c):0{2 * size}X}" for c in run) + "\\X0\\"
        else:
            written += "".join(run).replace("'", "''")
    return f"'{written}'"


def reals(values: Any) -> str:
    return ",".join(f"{value:.14f}".rstrip("0") for value in np.round(values, 14) + 0.0)


class StepFile:
    """A file while its records are added."""

    def __init__(self, name: str, protocol: Protocol = AP214) -> None:
        self._lines = [_HEAD.format(name=string(name), schema=protocol.schema)]
        self._count = 0
        application = self.add(f"APPLICATION_CONTEXT('{protocol.context}')")
        self.add(
            f"APPLICATION_PROTOCOL_DEFINITION('international standard','{protocol.name}',{protocol.year},{application})"
        )
        self._product_context = self.add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        self._definition_context = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")

    def add(self, record: str) -> str:
        self._count += 1
        self._lines.append(f"#{self._count}={record};\n")
        return f"#{self._count}"

    def axes(self, frame: Array) -> str:
        point = self.add(f"CARTESIAN_POINT('',({reals(frame[:3, 3])}))")
        z, x = (self.add(f"DIRECTION('',({reals(frame[:3, axis])}))") for axis in (2, 0))
        return self.add(f"AXIS2_PLACEMENT_3D('',{point},{z},{x})")

    def context(self) -> tuple[str, str]:
        """With its unit of length."""
        length = self.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
        angle = self.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        solid_angle = self.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")
        accuracy = self.add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-05),{length},'distance_accuracy_value','')"
        )
        context = self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\n"
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle})) REPRESENTATION_CONTEXT('','3D'))"
        )
        return context, length

    def product(self, name: str, representation: str) -> tuple[str, str]:
        """Its definition and its shape."""
        product = self.add(f"PRODUCT({string(name)},{string(name)},'',({self._product_context}))")
        self.add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        formation = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = self.add(f"PRODUCT_DEFINITION('design','',{formation},{self._definition_context})")
        shape = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({shape},{representation})")
        return definition, shape

    def _paint(self, solid: str, color: str, context: str) -> None:
        style = self.add(f"COLOUR_RGB('',{reals(np.round([value / 255 for value in bytes.fromhex(color[1:])], 6))})")
        for record in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
            f"STYLED_ITEM('color',({{}}),{solid})",
            f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({{}}),{context})",
        ):
            style = self.add(record.format(style))

    def part(self, part: Product, is_hollow: bool = False) -> Written:
        """If it `is_hollow`, a ball stands in for its solid, and all other records are as they would be."""
        first = self._count + 1
        has_room = part.geometry.solids == [0] and is_hollow and part.geometry.numbers.max() >= _ball().numbers.max()
        records = (_ball() if has_room else part.geometry).numbered_from(first)
        self._lines.append(records)
        self._count = first + int(part.geometry.numbers.max())
        solids = [f"#{first + n}" for n in part.geometry.solids]
        origin = self.axes(np.eye(4))
        context, unit = self.context()
        representation = self.add(f"ADVANCED_BREP_SHAPE_REPRESENTATION('',({origin},{','.join(solids)}),{context})")
        for solid in solids:
            self._paint(solid, part.color, context)
        faces = [face for shell in _SHELL.findall(records) for face in re.findall(r"#\d+", shell)]
        return Written(*self.product(part.name, representation), representation, origin, context, unit, faces)

    def finish(self) -> bytes:
        return "".join([*self._lines, "ENDSEC;\nEND-ISO-10303-21;\n"]).encode("ascii")


def part_file(part: Product) -> bytes:
    """A whole file with one part."""
    file = StepFile(part.name)
    file.part(part)
    return file.finish()


def assembly_file(
    name: str, occurrences: Sequence[tuple[str, Product, Array]], hollow: Collection[Product] = ()
) -> bytes:
    """A whole file with an assembly. Each occurrence is an instance's name, its part and its frame.

    A file with `hollow` parts is only for reading back, when their solids are known already.
    """
    file = StepFile(name)
    places = [file.axes(frame) for _, _, frame in occurrences]
    items = ",".join([file.axes(np.eye(4)), *places])
    representation = file.add(f"SHAPE_REPRESENTATION('',({items}),{file.context()[0]})")
    whole, _ = file.product(name, representation)
    parts = {part: file.part(part, part in hollow) for part in dict.fromkeys(part for _, part, _ in occurrences)}
    for number, ((label, part, _), place) in enumerate(zip(occurrences, places, strict=True), 1):
        definition, _, shape, origin, *_ = parts[part]
        usage = file.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{string(label)},'',{whole},{definition},$)")
        placement = file.add(f"PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',{usage})")
        moved = file.add(f"ITEM_DEFINED_TRANSFORMATION('','',{origin},{place})")
        relation = file.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{shape},{representation})\n"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({moved}) SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        file.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{placement})")
    return file.finish()
