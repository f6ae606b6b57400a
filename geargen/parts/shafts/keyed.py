"""A key in its seat, and a hub on a keyed shaft."""

from dataclasses import dataclass

from geargen.geometry.frames import carried
from geargen.model.assembly import Instance, Pose
from geargen.model.features.turned import Bore, KeySeat
from geargen.model.joints import CylindricalFit, Joint, KeyInKeyway, KeyInSeat, Site
from geargen.model.sheet import Sheet
from geargen.parts.standard.fittings import key_part
from geargen.standards.parallel_keys import ParallelKey


def concerning_fitting(sheet: Sheet, *fittings: str) -> Sheet:
    """From a sheet that concerns a shaft: one for fittings on it, such as "key-1", whose names start with the shaft's."""
    return sheet.concerning(*(f"{shaft}-{fitting}" for shaft in sheet.parts for fitting in fittings), *sheet.parts)


@dataclass(frozen=True)
class KeyedStep:
    """A journal with a key seat: the shaft's instance, that journal's name, its seat, and the key's instance.

    `undercut` is the length of the journal that undercuts and their chamfers take.
    """

    shaft: str
    journal: str
    seat: KeySeat
    key: str
    undercut: float = 0.0

    def key_instance(self, size: ParallelKey, shaft_pose: Pose) -> Instance:
        """The key, which turns with its shaft."""
        return Instance(self.key, key_part(size, self.seat), carried(shaft_pose, self.seat.frame))

    @property
    def key_in_seat(self) -> Joint:
        """The joint that holds the key."""
        return KeyInSeat(Site(self.shaft, self.seat.name), Site(self.key, "key"))

    def hub_joints(self, hub: Instance) -> list[Joint]:
        """A hub's whole bore sits on the journal, and all of the key that carries load stands in its keyway."""
        bore = hub.part.feature("bore")
        assert isinstance(bore, Bore)
        length = bore.high - bore.low
        joints: list[Joint] = [
            CylindricalFit(
                Site(hub.name, "bore"), Site(self.shaft, self.journal), purpose="hub", engaged=length - self.undercut
            )
        ]
        if hub.part.has("keyway"):
            flank = self.seat.length - (self.seat.width.nominal if self.seat.has_round_ends else 0.0)
            joints.append(KeyInKeyway(Site(hub.name, "keyway"), Site(self.key, "key"), engaged=min(flank, length)))
        return joints
