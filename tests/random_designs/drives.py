"""Usual belt, chain and cycloidal drives, and the duties that drives are sized from."""

from math import pi

from tests.random_designs.habits import (
    STEELS,
    between,
    body_in,
    figures,
    load_of,
    rating_by,
    sometimes,
    spread,
)

# Each belt's pitch, the fewest teeth that its makers allow, and its stock widths.
BELTS = {
    "2GT": (2, 16, [6, 9]),
    "3GT": (3, 16, [6, 9, 15]),
    "5GT": (5, 18, [9, 15, 25]),
    "HTD 3M": (3, 14, [6, 9, 15]),
    "HTD 5M": (5, 14, [9, 15, 25]),
    "HTD 8M": (8, 22, [20, 30, 50]),
    "MXL": (2.032, 14, [4.8, 6.4]),
    "XL": (5.08, 12, [6.4, 9.5]),
    "L": (9.525, 12, [12.7, 19.1, 25.4]),
    "H": (12.7, 16, [19.1, 25.4, 38.1]),
    "T2.5": (2.5, 12, [6, 10]),
    "T5": (5, 12, [10, 16, 25]),
    "T10": (10, 14, [16, 25, 32]),
    "T20": (20, 18, [32, 50]),
    "AT3": (3, 15, [6, 10]),
    "AT5": (5, 15, [10, 16, 25]),
    "AT10": (10, 15, [25, 32, 50]),
    "AT20": (20, 18, [32, 50]),
}
CHAINS = {"04B": 6, "05B": 8, "06B": 9.525, "08B": 12.7, "10B": 15.875, "12B": 19.05, "16B": 25.4, "20B": 31.75}
CHAINS |= {"24B": 38.1, "32B": 50.8, "#25": 6.35, "#35": 9.525, "ANSI 40": 12.7, "ANSI 41": 12.7, "ANSI 50": 15.875}
CHAINS |= {"ANSI 60": 19.05, "ANSI 80": 25.4, "ANSI 100": 31.75, "ANSI 160": 50.8}
MADE_WITH_ONE_STRAND = "04B", "ANSI 41"


def _wheel(draw, pitch, teeth):
    """A pulley or a sprocket."""
    return {"teeth": teeth} | body_in(draw, pitch * (teeth / pi - 1.1))


def pulley(draw):
    belt = draw.choice(list(BELTS))
    pitch, fewest, widths = BELTS[belt]
    keys = {"belt": belt, "width": draw.choice(widths)} | _wheel(draw, pitch, round(spread(draw, fewest, 90)))
    return keys | sometimes(draw, 0.3, flanges=False)


def belt_drive(draw):
    belt = draw.choice(list(BELTS))
    pitch, fewest, widths = BELTS[belt]
    small = fewest + draw.randint(2, 14)
    large = round(small * spread(draw, 1, 3.5))
    distance = figures(pitch * (small + large) / pi * draw.uniform(0.8, 2))
    keys = {"belt": belt, "driver": _wheel(draw, pitch, small), "driven": _wheel(draw, pitch, large)}
    length = round(2 * distance / pitch + (small + large) / 2)
    keys |= draw.choice([{"center_distance": distance}] * 3 + [{"belt_teeth": length}])
    torque = pitch * min(widths) * spread(draw, 0.5, 3) * pitch * small / pi / 2000
    load = load_of(draw, torque, fastest=1750)
    keys |= draw.choice([{"width": draw.choice(widths)}, {"load": load}, {"load": load, "width": max(widths)}])
    if "center_distance" in keys and distance > 1.3 * pitch * (small + large) / pi:
        idler = draw.choice([{"teeth": small}, {"diameter": figures(1.3 * pitch * small / pi, 2)}])
        keys |= sometimes(draw, 0.4, idler=idler)
    return keys | {"housing": draw.random() < 0.3}


def _chain(draw):
    name = draw.choice(list(CHAINS))
    strands = "" if name in MADE_WITH_ONE_STRAND else draw.choice(["", "", "", "-2", "-3"])
    return name + strands, CHAINS[name]


def sprocket(draw):
    chain, pitch = _chain(draw)
    return {"chain": chain} | _wheel(draw, pitch, round(spread(draw, 9, 95)))


def chain_drive(draw):
    chain, pitch = _chain(draw)
    small = draw.randint(13, 25)
    large = round(small * spread(draw, 1, 4))
    keys = {"chain": chain, "driver": _wheel(draw, pitch, small), "driven": _wheel(draw, pitch, large)}
    pitches = draw.uniform(30, 50)
    links = 2 * round(pitches + (small + large) / 4)
    keys |= draw.choice([{"center_distance": figures(pitch * pitches)}, {"links": links}, {}])
    torque = pitch**2 * spread(draw, 1, 6) * pitch * small / pi / 2000  # chains break at about 100 p² N
    keys |= sometimes(draw, 0.7, load=load_of(draw, torque, fastest=12000 / pitch))
    return keys | {"housing": draw.random() < 0.3}


def cycloidal_drive(draw):
    pins = draw.randint(9, 40)
    circle = figures(spread(draw, max(50, 2.5 * pins), 300), 2)
    keys = {
        "pins": pins,
        "pin_circle": circle,
        "pin_diameter": figures(circle * min(0.1, draw.uniform(1, 1.5) / pins), 2),
        "eccentricity": figures(circle / (2 * pins) * draw.uniform(0.5, 0.75), 2),
        "width": figures(circle * draw.uniform(0.07, 0.12), 2),
    }
    output = circle**3 * spread(draw, 5e-6, 4e-5)
    return keys | sometimes(draw, 0.6, load=load_of(draw, output / pins, 1750)) | sometimes(draw, 0.15, discs=1)


def _duty(draw, ratios, torques):
    ratio = between(draw, *ratios, digits=draw.choice([2, 3]))
    return {"ratio": ratio, "load": load_of(draw, spread(draw, *torques), fastest=1750)}


def _gear_duty(draw, ratios, torques, iso="iso6336"):
    return _duty(draw, ratios, torques) | {"material": draw.choice(STEELS), "rating": rating_by(draw, iso)}


def pair_duty(draw):
    keys = _gear_duty(draw, (1, 7), (0.5, 5000))
    return keys | sometimes(draw, 0.4, helix_angle=draw.choice([10, 15, 20]), accuracy=draw.randint(6, 8))


def planetary_duty(draw):
    return _gear_duty(draw, (3, 10), (0.5, 800)) | sometimes(draw, 0.3, helix_angle=15, housing=False)


def bevel_duty(draw):
    return _gear_duty(draw, (1, 5), (0.5, 1000), "iso10300") | sometimes(draw, 0.3, spiral_angle=35)


def worm_duty(draw):
    keys = _duty(draw, (5, 80), (0.3, 60))
    return keys | {"ratio": round(keys["ratio"])}


def belt_duty(draw):
    keys = _duty(draw, (1, 5), (0.1, 40)) | sometimes(draw, 0.5, housing=False)
    return keys | sometimes(draw, 0.3, center_distance=draw.choice([300, 400, 500]))
