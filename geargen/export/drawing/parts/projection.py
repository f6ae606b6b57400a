"""Views in their places around the front view, in first or third angle."""

from geargen.export.drawing.needs import View
from geargen.export.drawing.paper.marks import Block
from geargen.export.drawing.paper.sheets import Item
from geargen.export.drawing.parts.views import Views

# In mm, between the dimensions of one view and those of the next.
_APART = 12.0


def beside(block: Block, placed: list[Block], direction: complex) -> Block:
    """Moved along a unit `direction` until it is clear of those that are `placed`. It stays in line with them."""
    own = block.box.moved(0, 1 / direction)
    others = [each.box.moved(0, 1 / direction) for each in placed]
    in_the_way = [
        box for box in others if box.low.imag < own.high.imag + _APART and own.low.imag < box.high.imag + _APART
    ]
    return block.moved(direction * (max(box.high.real for box in [others[0], *in_the_way]) + _APART - own.low.real))


def projected(views: Views, blocks: dict[View, Block], is_first_angle: bool) -> list[Item]:
    """The first item holds the views that stand in line. Sections that have no place there, and the view from behind, stand alone."""
    slots: dict[complex, View] = {}
    for view in sorted(blocks, key=lambda view: (view != views.front, view.cut is not None)):
        if not views.is_removed(view) and abs(views.slot(view)) < 1.5:
            slots.setdefault(views.slot(view), view)
    in_line = [blocks[slots.pop(0j)]]
    flip = -1 if is_first_angle else 1
    for slot in sorted(slots, key=lambda slot: (abs(slot.imag), abs(slot))):
        in_line.append(beside(blocks[slots[slot]], in_line, flip * slot))
    free = [view for view in blocks if view != views.front and view not in slots.values()]
    return [Item(in_line), *(Item([blocks[view]]) for view in free)]
