"""The `material` key: a name from the table, or a table that changes or replaces its values."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.reading.design_file import tidied
from geargen.reading.errors import DesignError
from geargen.reading.spec import REQUIRED, Density, Meaning, Number, Spec, Stress, Text, choice, key
from geargen.standards.hardness import Hardness
from geargen.standards.material_groups import GRADES, GROUPS
from geargen.standards.tables import find, named

_GROUPS = choice(
    *GROUPS, case_carburised="case-hardened", carburised="case-hardened", flame_hardened="induction-hardened"
)
_GRADES = choice(*GRADES)


class MaterialKeys(Spec):
    """A material's density, stiffness and strengths."""

    name: Text = key(
        REQUIRED,
        "A material of the table, whose values fill the keys that are left out. Your own material needs them all.",
    )
    density: Density = key(
        REQUIRED, "The material's density, which gives each part's mass. Steel has 7850.", ge=100, le=25_000
    )
    elastic_modulus: Stress = key(
        REQUIRED, "Young's modulus of the material, for deflections and contact stresses. Steel has 206,000.", ge=1
    )
    poisson_ratio: Number = key(0.3, "Poisson's ratio of the material. It is about 0.3 for steel.", ge=0, lt=0.5)
    yield_strength: Stress = key(
        REQUIRED,
        "The material's yield strength in tension. Give the least that your supplier guarantees, after heat treatment.",
        ge=1,
    )
    tensile_strength: Stress = key(
        REQUIRED,
        "The material's ultimate tensile strength, from which fatigue strengths are estimated. Give the least that "
        "your supplier guarantees, after heat treatment.",
        ge=1,
    )
    bending_strength: Stress | None = key(
        None, "AGMA's allowable bending stress number. It is needed only to rate gears.", ge=1
    )
    contact_strength: Stress | None = key(
        None, "AGMA's allowable contact stress number. It is needed only to rate gears.", ge=1
    )
    group: Annotated[str, _GROUPS[0], _GROUPS[1]] | None = key(
        None, "The group of ISO 6336-5 that gears of it are rated as. Left out, it is the table's for that name."
    )
    grade: Annotated[str, _GRADES[0], _GRADES[1]] | None = key(
        None, "The quality of the material and its treatment by ISO 6336-5: modest, usual or high. Left out, it is MQ."
    )
    hardness: Hardness | None = key(
        None,
        'The flanks\' hardness, which gives the ISO limits. It may be written "58 HRC" or "240 HBW".',
        ge=80,
        le=1200,
    )
    contact_limit: Stress | None = key(
        None,
        "ISO's endurance limit σHlim of the flanks. Left out, it follows from `group`, `grade` and `hardness`.",
        ge=1,
    )
    root_limit: Stress | None = key(
        None,
        "ISO's endurance limit σFlim of the roots, which is half of σFE. Left out, it follows from the group.",
        ge=1,
    )
    heat_treatment: Text | None = key(
        None, "The heat treatment that the drawings ask for. Left out, it is what gives the table's strengths."
    )

    def __init__(self, /, **keys: Any) -> None:
        keys = tidied(keys)
        row = find("materials", str(keys.get("name")))
        if row is None and "name" in keys and "density" not in keys:
            try:
                named("materials", str(keys["name"]), "name")
            except DesignError as error:
                raise DesignError(
                    "name", f"{error.reason} For your own, give a table with its density and strengths."
                ) from None
        super().__init__(**(keys if row is None else row | keys | {"name": row["name"]}))

    @classmethod
    def is_material(cls) -> bool:
        return True

    @property
    def shear_modulus(self) -> float:
        """G = E / (2 (1 + ν))."""
        return self.elastic_modulus / (2 * (1 + self.poisson_ratio))


def _by_name(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


Material = Annotated[MaterialKeys, BeforeValidator(_by_name), Meaning("string")]


def made_of(name: str, description: str) -> Any:
    """A key that defaults to the table's material `name`."""
    return key(name, description, validate_default=True)
