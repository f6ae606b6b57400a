from io import BytesIO, StringIO
from math import pi

import arris
import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
import trimesh

from geargen import DesignError, Gear, load
from geargen.export.outlines import outline_dxf
from geargen.metrology.section import around_axis
from geargen.metrology.step_reader import read_step
from tests.helpers import body_of, built, design, furthest_apart, polylines, shell, snapshot, template


def second_reader(data):
    model = arris.Model()
    read = model.read_step(data.decode())
    assert [solid.refusal for solid in read.solids if not solid.ok] == []
    return [model.mass_properties(solid.body).volume for solid in read.solids]


@pytest.mark.parametrize(
    "item",
    [
        Gear(module=2, teeth=5, shift=0.2, width=2, helix_angle=10, bore=2, tolerance=0.001),
        design("screw", thread="Tr14x3", length=5, chamfer=1),
        design("nut", thread="Tr14x3", length=4),
        design("shaft", steps=[{"diameter": 12, "length": 25, "keyway": True}, {"diameter": 16, "length": 10}]),
    ],
    ids=lambda item: item.kind,
)
@pytest.mark.halved
def test_a_reader_that_is_not_opencascade_finds_the_same_volume(item):
    report, files = built(item)
    assert second_reader(files["part.step"]) == [
        pytest.approx(report.results["mass"] / item.material.density * 1e9, rel=3e-4)
    ]


def test_the_second_reader_opens_an_assembly():
    steps = [{"diameter": 12, "length": 25, "keyway": True}] * 2
    report, files = built(design("shaft", steps=steps, fittings=True))
    masses = [part["mass"] for part in report.parts for _ in range(part["quantity"])]
    assert sorted(7850e-9 * volume for volume in second_reader(files["part.step"])) == pytest.approx(
        sorted(masses), rel=1e-4
    )


def test_an_assembly_is_named_coloured_ap214_in_mm(tmp_path):
    _, files = template("pair")
    assert b"AUTOMOTIVE_DESIGN { 1 0 10303 214" in files["pair.step"]
    assert b"SI_UNIT(.MILLI.,.METRE.)" in files["pair.step"]
    (tmp_path / "pair.step").write_bytes(files["pair.step"])
    assembly = cq.Assembly.importStep(str(tmp_path / "pair.step"))
    colors = {child.name: tuple(round(255 * v) for v in child.color.toTuple()[:3]) for child in assembly.children}
    assert (assembly.name, colors) == ("pair", {"pinion": (0xE0, 0x8A, 0x3C), "wheel": (0x4D, 0x86, 0xC4)})
    for whole in read_step(files["pair.step"]):
        (alone,) = read_step(files[f"parts/{whole.part}.step"])
        assert (alone.part, alone.placed.body.volume) == (whole.part, pytest.approx(whole.placed.body.volume))


@pytest.mark.parametrize("name", ["齒輪A", "it's #12; 'x'", "𠮷 Zahnrad größer"])
def test_names_survive(name):
    data = built(Gear(name=name, module=1, teeth=18, width=2))[1][f"{name}.step"]
    assert data.isascii()
    assert read_step(data)[0].part == name
    assert (rb"\X2\9F528F2A\X0\A" in data) == (name == "齒輪A")


def test_the_same_input_gives_the_same_bytes_on_one_core_and_on_two(tmp_path):
    words = "build shaft --set fittings=true --set chord_tolerance=0.05 --format step,stl,dxf,3mf,glb,html"
    for count in "12":
        assert shell(*words.split(), "-o", tmp_path / count, PYTHONHASHSEED=count, GEARGEN_CORES=count).code == 0
    first = snapshot(tmp_path / "1")
    second = snapshot(tmp_path / "2")
    assert len(first) > 10
    assert [name for name in first if first[name] != second[name]] == []


@pytest.mark.parametrize("chord", [0.1, 0.005])
def test_stl_is_binary_watertight_and_within_its_chord(chord):
    gear = Gear(module=4, teeth=30, width=10, bore=80, chord_tolerance=chord)
    data = built(gear, ["stl"])[1]["part.stl"]
    mesh = trimesh.load(BytesIO(data), "stl")
    assert (len(data), mesh.is_watertight, mesh.volume > 0) == (84 + 50 * len(mesh.faces), True, True)
    centers = np.hypot(*mesh.vertices[mesh.edges].mean(axis=1)[:, :2].T)
    assert chord / 10 < 40 - centers.min() <= chord


def test_a_dxf_outline_is_closed_in_mm_and_on_the_solid():
    gear = Gear(module=2, teeth=12, width=5, bore=10, keyway=True)
    outer, bore = polylines(built(gear, ["dxf"])[1]["part.dxf"])
    points = around_axis(body_of(gear), 1, hole=False).points
    assert outer.is_valid
    assert shapely.distance(outer.exterior, shapely.points(points.real, points.imag)).max() < 5e-4
    assert bore.bounds[2] == pytest.approx(6.4)


def test_a_kerf_moves_every_outline_away_from_the_metal():
    gear = Gear(module=2, teeth=20, width=5, bore=10)
    (outer, _), (wide, bore) = (polylines(built(gear.replace(kerf=kerf), ["dxf"])[1]["part.dxf"]) for kerf in (0, 0.2))
    assert furthest_apart(wide.exterior, outer.buffer(0.1, quad_segs=64).exterior) < 1e-3
    assert bore.area == pytest.approx(pi * 4.9**2, rel=3e-4)


def corners_of(data):
    """Each outline's kinks, in radians, and whether each of its pieces is an arc."""
    for outline in ezdxf.read(StringIO(data.decode())).modelspace():
        x, y, bulge = np.array(outline.get_points("xyb")).T
        chords = np.roll(x + 1j * y, -1) - (x + 1j * y)
        half_turns = 2 * np.arctan(bulge)
        leaving = chords * np.exp(-1j * half_turns)
        arriving = chords * np.exp(1j * half_turns)
        yield np.angle(np.roll(leaving, -1) / arriving), bulge != 0


def test_a_kerf_keeps_lines_and_tangent_arcs():
    gear = Gear(module=2, teeth=20, width=5, bore=10, keyway=True)
    (plain, _), _ = corners_of(built(gear, ["dxf"])[1]["part.dxf"])
    (kinks, arcs), (bore_kinks, bore_arcs) = corners_of(built(gear.replace(kerf=0.2), ["dxf"])[1]["part.dxf"])
    # One more arc round each corner of each tip.
    assert (len(kinks), arcs.all(), np.abs(kinks).max() < 2e-3) == (len(plain) + 40, True, True)
    # The keyway's three sides stay lines. Its two inner corners stay sharp, and its mouth is gone round.
    assert (sum(~bore_arcs), sum(np.abs(bore_kinks) > 2e-3)) == (3, 2)


@pytest.mark.parametrize(
    ("keys", "kerf"),
    [
        ({"teeth": 8, "root_radius": 0, "bore": 3, "bore_shape": "hex"}, 1.0),
        ({"teeth": 20, "bore": 8, "bore_shape": "d"}, 1.3),
        ({"teeth": 40, "internal": True}, 1.0),
    ],
)
def test_a_kerf_wider_than_a_fillet_is_trimmed_as_a_polygon_library_does(keys, kerf):
    outlines = Gear(module=1, width=5, **keys).part("part").outlines
    (outer, hole), (grown, shrunk) = (polylines(outline_dxf(outlines, own)) for own in (0, kerf))
    for plain, moved, offset in ((outer, grown, kerf / 2), (hole, shrunk, -kerf / 2)):
        assert furthest_apart(moved.exterior, plain.buffer(offset, quad_segs=128).exterior) < 5e-4
    with pytest.raises(DesignError, match="wider than a hole"):
        outline_dxf(outlines, 45)


def test_the_python_interface_hands_over_to_cadquery():
    gear = Gear(module=2, teeth=24, width=20, bore=20, keyway=True)
    assert isinstance(gear.solid(), cq.Solid)
    assert gear.solid().cut(cq.Solid.makeBox(99, 99, 10, (-50, -50, 0))).Volume() == pytest.approx(
        gear.solid().Volume() / 2
    )
    assert [child.name for child in load("pair").assembly().children] == ["pinion", "wheel"]
    assert load("pair", {"name": "wheel"}).assembly().name == "wheel-assembly"
