"""The records of AP242 for sizes, datums and geometric tolerances, as the CAx Implementor Forum recommends them.

They are written here because the kernel's writer puts a fit's grade two too high, and negates a lower deviation.
"""

from collections.abc import Sequence

from geargen.export.pmi.faces import Faces
from geargen.export.step import StepFile, Written, reals, string
from geargen.model.dimension import Dimension
from geargen.model.tolerancing.demands import Kind, Tolerance
from geargen.standards.tolerances import ToleranceClass

_TYPES: dict[Kind, str] = {
    "flatness": "FLATNESS_TOLERANCE",
    "parallelism": "PARALLELISM_TOLERANCE",
    "squareness": "PERPENDICULARITY_TOLERANCE",
    "position": "POSITION_TOLERANCE",
    "symmetry": "SYMMETRY_TOLERANCE",
    "run-out": "CIRCULAR_RUNOUT_TOLERANCE",
}


class Annotations:
    """Of one part in a file."""

    def __init__(self, file: StepFile, part: Written) -> None:
        self._add = file.add
        self._part = part
        self._aspects: dict[Faces, str] = {}
        self._datums: dict[str, str] = {}
        self._systems: dict[tuple[str, ...], str] = {}

    def _length(self, value: float) -> str:
        return f"LENGTH_MEASURE({reals([round(value, 9)])}),{self._part.unit}"

    def _on_faces(self, aspect: str, faces: Faces) -> str:
        if len(faces) == 1:
            self._add(
                f"GEOMETRIC_ITEM_SPECIFIC_USAGE('','',{aspect},{self._part.representation},{self._part.faces[faces[0]]})"
            )
            return aspect
        for face in faces:
            self._add(f"SHAPE_ASPECT_RELATIONSHIP('','',{aspect},{self._aspect('', (face,))})")
        return aspect

    def _aspect(self, name: str, faces: Faces) -> str:
        if faces not in self._aspects:
            kind = "SHAPE_ASPECT" if len(faces) == 1 else "COMPOSITE_SHAPE_ASPECT"
            self._aspects[faces] = self._on_faces(self._add(f"{kind}({string(name)},'',{self._part.shape},.T.)"), faces)
        return self._aspects[faces]

    def _item(self, name: str, value: float) -> str:
        measure = f"MEASURE_WITH_UNIT({self._length(value)}) REPRESENTATION_ITEM('{name}')"
        return self._add(f"(LENGTH_MEASURE_WITH_UNIT() MEASURE_REPRESENTATION_ITEM() {measure})")

    def _value(self, characteristic: str, size: Dimension) -> None:
        """A fit has its deviations too, for the programs that hold no table of fits.

        A size that lies wholly under its nominal one, as g6 does, has its two limits instead. Programs that are built on
        the kernel take a negative upper deviation for none, and would show 25 g6 as 12.51.
        """
        lower, upper = size.deviations
        items = [self._item("nominal value", size.nominal)]
        ranges = []
        if upper < 0:
            items += [self._item("lower limit", size.nominal + lower), self._item("upper limit", size.nominal + upper)]
        else:
            ends = (self._add(f"LENGTH_MEASURE_WITH_UNIT({self._length(each)})") for each in (lower, upper))
            ranges.append(self._add(f"TOLERANCE_VALUE({','.join(ends)})"))
        shown = self._add(f"SHAPE_DIMENSION_REPRESENTATION('',({','.join(items)}),{self._part.context})")
        self._add(f"DIMENSIONAL_CHARACTERISTIC_REPRESENTATION({characteristic},{shown})")
        if size.fit:
            fit = ToleranceClass.named(size.fit)
            ranges.append(
                self._add(
                    f"LIMITS_AND_FITS('{fit.letter}','{'hole' if fit.is_for_holes else 'shaft'}','{fit.grade}','')"
                )
            )
        for each in ranges:
            self._add(f"PLUS_MINUS_TOLERANCE({each},{characteristic})")

    def size(self, name: str, faces: Faces, size: Dimension, kind: str = "diameter") -> None:
        self._value(self._add(f"DIMENSIONAL_SIZE({self._aspect(name, faces)},'{kind}')"), size)

    def distance(self, name: str, first: Faces, second: Faces, size: Dimension) -> None:
        ends = ",".join(self._aspect("", faces) for faces in (first, second))
        self._value(self._add(f"DIMENSIONAL_LOCATION('linear distance',{string(name)},{ends})"), size)

    def datum(self, letter: str, name: str, faces: Faces) -> None:
        attributes = f"{string(name)},'',{self._part.shape},.T."
        several = f"(COMPOSITE_SHAPE_ASPECT() DATUM_FEATURE() SHAPE_ASPECT({attributes}))"
        feature = self._on_faces(self._add(f"DATUM_FEATURE({attributes})" if len(faces) == 1 else several), faces)
        self._datums[letter] = self._add(f"DATUM('','',{self._part.shape},.F.,'{letter}')")
        self._add(f"SHAPE_ASPECT_RELATIONSHIP('','',{feature},{self._datums[letter]})")

    def _system(self, datums: Sequence[str]) -> str:
        if tuple(datums) not in self._systems:
            head = f"'','',{self._part.shape},.F."
            compartments = []
            for letters in (each.split("-") for each in datums):
                base = self._datums[letters[0]]
                if len(letters) > 1:
                    elements = (
                        self._add(f"DATUM_REFERENCE_ELEMENT({head},{self._datums[each]},$)") for each in letters
                    )
                    base = f"COMMON_DATUM_LIST(({','.join(elements)}))"
                compartments.append(self._add(f"DATUM_REFERENCE_COMPARTMENT({head},{base},$)"))
            name = string("|".join(datums))
            self._systems[tuple(datums)] = self._add(
                f"DATUM_SYSTEM({name},'',{self._part.shape},.F.,({','.join(compartments)}))"
            )
        return self._systems[tuple(datums)]

    def tolerance(self, name: str, faces: Faces, tolerance: Tolerance) -> None:
        """Its datums must have been written."""
        magnitude = self._add(f"LENGTH_MEASURE_WITH_UNIT({self._length(tolerance.value)})")
        attributes = f"{string(name)},'',{magnitude},{self._aspect(name, faces)}"
        kind = _TYPES[tolerance.kind]
        if not tolerance.datums:
            record = f"{kind}({attributes})"
        elif tolerance.kind == "position":
            system = self._system(tolerance.datums)
            record = (
                f"(GEOMETRIC_TOLERANCE({attributes}) GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(({system})) {kind}())"
            )
        else:
            record = f"{kind}({attributes},({self._system(tolerance.datums)}))"
        written = self._add(record)
        if tolerance.is_round:
            form = self._add("TOLERANCE_ZONE_FORM('cylindrical or circular')")
            self._add(f"TOLERANCE_ZONE('','',{self._part.shape},.F.,({written}),{form})")
