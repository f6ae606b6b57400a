"""A usual design, with some keys pushed just past what is usual."""

from tests.random_designs.habits import figures

# For these keys a factor says little, so each has values that lie just outside its usual range.
UNUSUAL = {
    "teeth": [4, 6, 7, 9, 11, 160, 220],
    "helix_angle": [0.5, 2, 38, 45, 55, 70],
    "pressure_angle": [10, 14.5, 28, 32, 35],
    "shift": [-1, -0.7, -0.5, 0.7, 0.9, 1.3],
    "spiral_angle": [0, 5, 12, 45, 55],
    "shaft_angle": [15, 30, 45, 130, 150],
    "starts": [5, 6, 8],
    "planets": [1, 2, 6, 7],
}
TOOTH_FORM = {"addendum": [0.6, 0.8, 1.2, 1.4], "dedendum": [1, 1.1, 1.5, 1.7], "root_radius": [0, 0.05, 0.45, 0.6]}
WITH_INVOLUTES = "gear", "pair", "rack", "crossed-pair", "bevel-pair", "train", "planetary"
# These cost time and change no design.
NOT_PUSHED = ("chord_tolerance",)


def _numbers(holder):
    """Each number at any depth, as its table or list and its place there."""
    for place, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, dict | list):
            yield from _numbers(value)
        elif type(value) in (int, float) and value and place not in NOT_PUSHED:
            yield holder, place


def _pushed(draw, name, value):
    if name in UNUSUAL and draw.random() < 0.7:
        return draw.choice(UNUSUAL[name])
    factor = draw.uniform(1.2, 3) ** draw.choice([-1, 1])
    return max(1, round(value * factor)) if isinstance(value, int) and value > 1 else figures(value * factor)


def push(draw, keys):
    """Change one to three of the keys, in place."""
    for _ in range(draw.choice([1, 1, 2, 3])):
        if keys["kind"] in WITH_INVOLUTES and draw.random() < 0.25:
            name = draw.choice([*TOOTH_FORM, "pressure_angle"])
            keys[name] = draw.choice((TOOTH_FORM | UNUSUAL)[name])
        else:
            holder, place = draw.choice(list(_numbers(keys)))
            holder[place] = _pushed(draw, place, holder[place])
