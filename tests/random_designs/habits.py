"""The sizes and proportions that designers choose, whatever the kind."""

MODULES = [0.3, 0.5, 0.8, 1, 1.25, 1.5, 2, 2, 2.5, 3, 3, 4, 5, 6, 8, 10, 12, 16, 20]
DIAMETRAL_PITCHES = [4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64]
SHAFTS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90]
SHAFTS += [100, 120, 140, 160, 200, 250]
SPEEDS = [30, 100, 300, 720, 960, 1450, 1750, 2900]
STEELS = ["S45C", "SCM440", "carburised steel", "AISI 1045 hardened"]
# DIN 6885 has no key for a thinner shaft, and few are keyed below this.
THINNEST_KEYED = 8
FASTEST_TEETH = 15  # m/s, for gears of ordinary accuracy


def sometimes(draw, chance, **choices):
    """Each of the keys, with that chance."""
    return {name: value for name, value in choices.items() if draw.random() < chance}


def figures(value, count=3):
    """Rounded to so many digits, as a designer writes it."""
    return float(f"{value:.{count}g}")


def between(draw, low, high, digits=2):
    return figures(draw.uniform(low, high), digits)


def spread(draw, low, high):
    """Evenly on a logarithmic scale."""
    return figures(low * (high / low) ** draw.random())


def shaft_under(most):
    """The thickest usual shaft of at most that diameter."""
    return max((size for size in SHAFTS if size <= most), default=SHAFTS[0])


def tooth_size(draw, least=0.3, most=20):
    """The module, and the key that gives it."""
    pitches = [pitch for pitch in DIAMETRAL_PITCHES if least <= 25.4 / pitch <= most]
    if draw.random() < 0.15:
        pitch = draw.choice(pitches)
        return 25.4 / pitch, {"diametral_pitch": pitch}
    module = draw.choice([module for module in MODULES if least <= module <= most])
    return module, {"module": module}


def bore_in(draw, roots):
    """A bore that leaves a sound rim under roots of that diameter, keyed if it is large enough."""
    bore = shaft_under(roots * draw.uniform(0.2, 0.45))
    keys = {"bore": bore}
    if bore >= THINNEST_KEYED:
        keys |= sometimes(draw, 0.7, keyway=True)
    return keys


def body_in(draw, roots):
    """The same, at times with a hub and its set screw."""
    keys = bore_in(draw, roots)
    bore = keys["bore"]
    hub = {"diameter": figures(bore * draw.uniform(1.7, 2), 2), "length": figures(bore * draw.uniform(0.6, 1.2), 2)}
    if 5 <= bore <= 60:
        hub |= sometimes(draw, 0.4, set_screw=max(2, round(bore / 5)))
    return keys | sometimes(draw, 0.3, hub=hub)


def load_of(draw, torque, fastest=3000):
    """As a torque or as a power."""
    speed = draw.choice([speed for speed in SPEEDS if speed <= fastest] or SPEEDS[:1])
    given = draw.choice([{"torque": figures(torque)}, {"power": figures(torque * speed / 9549)}])
    return given | {"speed": speed} | sometimes(draw, 0.3, life=draw.choice([2000, 5000, 20000, 40000]))


def gear_load(draw, module, teeth, width):
    """A load that presses the flanks as gears of their size are pressed, from soft steel to hardened."""
    diameter = module * teeth
    force = spread(draw, 0.15, 2.5) * width * diameter / 1.4  # the load intensity K, in MPa, at a usual ratio
    return load_of(draw, force * diameter / 2000, fastest=FASTEST_TEETH * 19100 / diameter)


def rating_by(draw, iso="iso6336"):
    """By either method, with the few factors that most users state."""
    keys = draw.choice([{}, {"method": iso}])
    keys |= sometimes(draw, 0.3, overload_factor=draw.choice([1.25, 1.5, 1.75]), pitting_safety=1.1, bending_safety=1.4)
    return keys
