"""What every kind of design offers to the commands."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import PrivateAttr

from geargen.cad.kernel import load_kernel
from geargen.geometry.kerf import metal_left
from geargen.model.assembly import Assembly
from geargen.model.choices import Choice, Choices, first_failure, shortfall
from geargen.model.drawing_keys import DrawingKeys
from geargen.model.given_fits import check_given_fits, given_fits
from geargen.model.idle import Idle, because, remark_on_idle_keys
from geargen.model.search import Search, Shortlist
from geargen.model.sheet import Sheet
from geargen.model.soundness import check_soundness
from geargen.model.study import Study
from geargen.model.summary import Headlines
from geargen.parts.gears.other_systems import in_usual_system
from geargen.reading.design_file import tidied
from geargen.reading.errors import DesignError
from geargen.reading.folder import design_folder, folder_of_design
from geargen.reading.inches import InchSize, inch_advice, inch_sizes
from geargen.reading.open_keys import lacks_keys, open_form
from geargen.reading.spec import FileName, Length, Spec, Text, choice, key

Easier = Sequence[tuple[Literal["more", "less"], str]]

_MOST_METAL_LEFT = 0.01

_PROJECTION = choice("third", "first", third_angle="third", first_angle="first", **{"3": "third", "1": "first"})


def _cadquery_model() -> Any:
    """Only these two methods of the Python interface need CadQuery, so it is loaded when one is called."""
    load_kernel()
    from geargen.cad import cadquery_model

    return cadquery_model


def written_in(keys: Mapping[str, Any]) -> dict[str, Any]:
    """A design file's keys in their one spelling, without those that are None."""
    return {name: value for name, value in tidied(dict(keys)).items() if value is not None}


class Design(Spec):
    """A kind's keys. It sizes itself on a sheet, and describes itself as an assembly."""

    kind: ClassVar[str]
    # The dotted keys that a machine can be sized from. With them, any other key may be left out, and `choose` finds it.
    duty: ClassVar[tuple[str, ...]] = ()
    # A drive may be given by its sizes alone, with no duty.
    needs_duty: ClassVar[bool] = True
    # The changes to them that could make a duty easier, in the order in which a designer would give way.
    easier: ClassVar[Easier] = ()
    # The figures of its summary. Without any, they are its first results.
    headlines: ClassVar[Headlines] = ()

    _folder: Path = PrivateAttr(default_factory=design_folder)
    _written: dict[str, Any] | None = PrivateAttr(default=None)
    _chosen: tuple[Choice, ...] = PrivateAttr(default=())
    _alternatives: Callable[[], Shortlist] | None = PrivateAttr(default=None)
    _inch_sizes: tuple[InchSize, ...] = PrivateAttr(default=())

    name: FileName = key(
        "part", "The name of the output folder and files. In a design file it defaults to the file's stem."
    )
    notes: Text = key(
        "", "Free text that is printed in the report. Use it for the job's number, or for where the figures came from."
    )
    chord_tolerance: Length = key(
        0.01,
        "How far the meshes (STL, 3MF, GLB) may stray from the solid. 0.01 suits printing. 0.05 gives a large "
        "machine smaller files. STEP files are not affected.",
        ge=0.001,
        le=1,
    )
    kerf: Length = key(
        0.0,
        "Width of a laser's or wire's cut. DXF outlines move half of it away from the metal. Leave it at 0 if your "
        "machine makes that offset itself.",
        ge=0,
    )
    projection: Annotated[str, _PROJECTION[0], _PROJECTION[1]] = key(
        "third",
        "Third-angle or first-angle projection for the views on drawings. Third angle is usual in America, Japan "
        "and Taiwan, and first angle in Europe and China.",
    )
    drawing: DrawingKeys | None = key(
        None, "What the title blocks of the drawings say. Fill it in before the drawings go to a shop."
    )

    def __init__(self, /, **keys: Any) -> None:
        written = written_in(keys)
        usual, converted = in_usual_system(type(self), written)
        super().__init__(**(usual if converted else keys))
        if converted:
            self._written = written
            self._chosen = converted
        # Only the keys as they were written show which sizes had no unit.
        self._inch_sizes = inch_sizes(keys)

    @classmethod
    def of(cls, keys: Mapping[str, Any]) -> Self:
        """From a design file's keys. If they leave choices, those are made so that every check passes."""
        if not cls.duty:
            return cls(**keys)
        written = written_in(keys)
        usual, converted = in_usual_system(cls, written)
        if not cls.leaves_choices(usual):
            return cls(**keys)
        design = cls.completed(usual)
        design._written = written
        design._chosen = (*converted, *design._chosen)
        return design

    @classmethod
    def completed(cls, written: dict[str, Any]) -> Self:
        """With every choice made that the `written` keys leave."""
        choices = Choices(open_form(cls, cls.duty)(**written), written)
        cls.choose(choices)
        design = cls(**choices.table())
        design._written = written
        design._chosen = choices.made
        design._alternatives = choices.alternatives
        if failed := first_failure(design._sizing):
            relax = f"{failed.advice} Or leave out keys that are not the duty, so that they are chosen too."
            raise choices.refusal(cls.duty[0], shortfall(failed), relax)
        return design

    @classmethod
    def leaves_choices(cls, written: Mapping[str, Any]) -> bool:
        """Whether the keys are too few to describe the whole design."""
        return lacks_keys(cls, written)

    @classmethod
    def choose(cls, choices: Choices) -> None:
        """Choose every key that the user left out, or refuse the duty. Only a kind with a `duty` does."""
        raise NotImplementedError

    @property
    def chosen(self) -> tuple[Choice, ...]:
        """The keys that were chosen for it."""
        return self._chosen

    def picked(self) -> Sequence[Choice]:
        """The keys that its own sizing chose, with no duty: a bearing that was "auto", or a shift that fits a distance."""
        return ()

    def size(self, sheet: Sheet) -> None:
        """Write the results and the sizing checks. Never loads the kernel."""
        raise NotImplementedError

    def model(self) -> Assembly:
        """Its parts, their places and their joints. Never loads the kernel."""
        raise NotImplementedError

    @cached_property
    def modelled(self) -> Assembly:
        """Its `model`, made once."""
        return self.model()

    def sized(self) -> Sheet:
        """A fresh sheet with its results, checks and notes."""
        return self._sizing.copied()

    @cached_property
    def _sizing(self) -> Sheet:
        sheet = Sheet()
        self.size(sheet)
        check_soundness(sheet, self.modelled)
        self.check_kerf(sheet)
        self.check_fits(sheet)
        self.check_units(sheet)
        self.remark_on_keys(sheet)
        return sheet

    def passes_screening(self) -> bool:
        """For a search's many alternatives. A kind that is slow to size may leave out checks that no search affects."""
        return self._sizing.ok

    @property
    def folder(self) -> Path:
        """Where the paths in its keys start from."""
        return self._folder

    def table(self) -> dict[str, Any]:
        """As a design file would hold it, without what was chosen."""
        return {"kind": self.kind} | (self._written or self.given())

    def check_kerf(self, sheet: Sheet) -> None:
        """Warn where the cut is too wide to reach into a corner."""
        if not self.kerf:
            return
        left = {part.name: metal_left(part.outlines, self.kerf) for part in self.modelled.parts if part.outlines}
        if left:
            worst = max(left, key=lambda name: left[name])
            advice = f"The cut is too wide for the roots or inner corners of {worst}. Use less kerf, or rework them."
            part = sheet.concerning(worst)
            part.check("metal left by the kerf", left[worst], "mm", most=_MOST_METAL_LEFT, warn=True, advice=advice)

    def check_fits(self, sheet: Sheet) -> None:
        """Hold the fits that the user gave to what their joints are for."""
        if given := dict(given_fits(self)):
            check_given_fits(sheet, given, self.modelled)

    def check_units(self, sheet: Sheet) -> None:
        """Warn of bare sizes that make sense only as inches."""
        if sizes := self._inch_sizes:
            sheet.check("sizes that look like inches", len(sizes), most=0, warn=True, advice=inch_advice(sizes))

    def idle_keys(self) -> Idle:
        """The keys that have no effect beside the others, each with the reason."""
        raise NotImplementedError

    def remark_on_keys(self, sheet: Sheet) -> None:
        """Name each key that was given and has no effect."""
        idle = self.idle_keys()
        if self.kerf and not any(part.outlines for part in self.modelled.parts):
            idle |= because("no part here is cut from a DXF outline", "kerf")
        remark_on_idle_keys(sheet, self, idle, [choice.key for choice in self.chosen])

    def studies(self) -> Sequence[Study]:
        """The finite-element studies of this kind."""
        return ()

    def search(self) -> Search | Shortlist | None:
        """The free values of this kind or the alternatives to what was chosen for it, if it has any."""
        return self._alternatives() if self._alternatives else None

    def replace(self, **changes: Any) -> Self:
        """A copy with some keys changed; None removes one. What was chosen is chosen again."""
        with folder_of_design(self._folder):
            return self.of((self._written or self.given()) | changes)

    def solid(self) -> Any:
        """The design's one part, as a `cadquery.Solid`."""
        model = self.modelled
        if model.has_several_instances:
            raise DesignError("kind", f'= "{self.kind}" has several parts. Use assembly().')
        return _cadquery_model().cadquery_solid(model.parts[0])

    def assembly(self) -> Any:
        """The named, coloured parts in their places, as a `cadquery.Assembly`."""
        return _cadquery_model().cadquery_assembly(self.name, self.modelled)
