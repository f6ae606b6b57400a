"""An assembly: parts, where each copy stands as the machine moves, and the joints between the copies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.outline import Outline
from geargen.geometry.teeth.tooth import Tooth
from geargen.model.features.base import Feature, RoundFeature
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.fits import chosen_fits, one_sided
from geargen.model.fitting import AssemblyStep, Drive, LoadPath
from geargen.model.joints import CylindricalFit, EndFace, Joint, RollingContact, Site
from geargen.model.part import Part

# Gives a frame at a share, 0 to 1, of the assembly's motion. Files show the share 0.
Pose = Callable[[float], Array]


@dataclass(frozen=True, eq=False)
class Instance:
    """One copy of a part. A part that `flexes`, like a belt, has its true shape only where the motion starts.

    One that `idles`, like a roller, a spacer or a bearing, is meant to be free to turn about its own Z.
    """

    name: str
    part: Part
    pose: Pose = lambda _: np.eye(4)
    flexes: bool = False
    idles: bool = False

    @cached_property
    def frame(self) -> Array:
        """Where the files show it."""
        return self.pose(0.0)


CAVITY_DXF = "cavity.dxf"
CAVITY_CSV = "cavity.csv"


def pmi_path(part: Part) -> str:
    """Of a made part's STEP file with tolerances."""
    return f"pmi/{part.name}.step"


@dataclass(frozen=True)
class Cavity:
    """The teeth that form a gear, in a die or on a core. Their section is also written as `cavity.dxf` and `cavity.csv`."""

    part: str
    feature: str


@dataclass(frozen=True, kw_only=True)
class Assembly:
    """A single part is an assembly of one instance. Where the user gave a size no fit, the joints choose it here.

    `spares` are parts that get files but stand nowhere. `duration` is the motion's real time in seconds, and `turns` is
    how far its fastest part turns, to space key frames. `overlap_at` are the shares at which overlap is looked for.

    One that is complete names the instances of its `frame`, to which all others must be held while its `drive` stands
    still, and gives the `steps` that put it together. If it `is_held_by_others`, as a shaft's bearings are by a housing
    that is not modelled, a loose part is only a warning.
    """

    instances: Sequence[Instance]
    joints: Sequence[Joint] = ()
    spares: Sequence[Part] = ()
    cavity: Cavity | None = None
    duration: float = 4.0
    turns: float = 1.0
    overlap_at: Sequence[float] = (0.0,)
    frame: Sequence[str] = ()
    is_held_by_others: bool = False
    drive: Drive | None = None
    load_paths: Sequence[LoadPath] = ()
    steps: Sequence[AssemblyStep] = ()

    def __post_init__(self) -> None:
        if len(self._by_name) < len(self.instances):
            raise ValueError("Two instances have one name.")
        fitted = self._fitted_parts()
        instances = [replace(instance, part=fitted[instance.part.name]) for instance in self.instances]
        object.__setattr__(self, "instances", instances)
        del self.__dict__["_by_name"]  # it holds the parts as they were before their fits

    def _fitted_parts(self) -> dict[str, Part]:
        """By name. Where two joints meet on one feature, the first decides."""
        parts: dict[str, Part] = {}
        for instance in self.instances:
            known = parts.setdefault(instance.part.name, instance.part)
            if known is not instance.part and known != instance.part:
                raise ValueError(f"Two different parts are called {instance.part.name}.")
        for joint in reversed(self.joints):
            if not isinstance(joint, CylindricalFit):
                continue
            features = self.round_features(joint)
            fits = chosen_fits(joint.purpose, *(feature.diameter for feature in features))
            for site, feature, fit in zip((joint.first, joint.second), features, fits, strict=True):
                name = self.instance(site.instance).part.name
                if fit and parts[name].made:
                    parts[name] = parts[name].with_feature(feature.fitted(fit))
        for joint in self.joints:
            if isinstance(joint, CylindricalFit | RollingContact):
                self._keep_clear(parts, joint)
        return parts

    def _keep_clear(self, parts: dict[str, Part], joint: CylindricalFit | RollingContact) -> None:
        """Give limits to sizes that have no fit, where the general tolerance would spoil the joint."""
        names = [self.instance(site.instance).part.name for site in (joint.first, joint.second)]
        hole, shaft = (
            parts[name].feature(site.feature) for name, site in zip(names, (joint.first, joint.second), strict=True)
        )
        if not isinstance(hole, RoundFeature) or not isinstance(shaft, RoundFeature):
            return
        purpose = joint.purpose if isinstance(joint, CylindricalFit) else "rolling"
        sizes = one_sided(purpose, hole.diameter, shaft.diameter)
        for name, feature, size in zip(names, (hole, shaft), sizes, strict=True):
            if size != feature.diameter and parts[name].made:
                parts[name] = parts[name].with_feature(replace(feature, diameter=size))

    def instance(self, name: str) -> Instance:
        """The instance of that name."""
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Instance]:
        return {instance.name: instance for instance in self.instances}

    def feature(self, site: Site | EndFace) -> Feature:
        """The feature that a joint names."""
        return self.instance(site.instance).part.feature(site.feature)

    def round_features(self, joint: CylindricalFit) -> tuple[RoundFeature, RoundFeature]:
        """Its hole and its shaft."""
        hole = self.feature(joint.first)
        shaft = self.feature(joint.second)
        if not isinstance(hole, RoundFeature) or not isinstance(shaft, RoundFeature):
            raise TypeError(f"The {joint.title} needs two round features.")
        return hole, shaft

    @property
    def parts(self) -> list[Part]:
        """Each part once, the spares last."""
        return list({part.name: part for part in (*(each.part for each in self.instances), *self.spares)}.values())

    @property
    def _cavity_tooth(self) -> Tooth:
        assert self.cavity
        teeth = self.feature(Site(self.cavity.part, self.cavity.feature))
        assert isinstance(teeth, InvoluteTeeth)
        return teeth.tooth

    @property
    def cavity_outline(self) -> Outline:
        """The section of its `cavity`."""
        return self._cavity_tooth.outline

    @property
    def cavity_side(self) -> int:
        """Where a cut runs beside that: -1 inside a hole, and +1 outside a core."""
        return -1 if self._cavity_tooth.is_hole else 1

    @property
    def has_several_instances(self) -> bool:
        """Its top file is an assembly, and not the one part."""
        return len(self.instances) > 1

    def stem(self, name: str, part: Part) -> str:
        """The path of a part's files without their suffix, in the folder of the design called `name`."""
        is_alone = not self.has_several_instances and part.name == self.instances[0].part.name
        return name if is_alone else f"parts/{part.name}"
