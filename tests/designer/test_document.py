"""The form's edits change a design file's keys, and nothing else in it."""

import tomllib

import pytest

from geargen import DesignError, check, load
from geargen.designer.document import Edit, edited, edited_where_possible
from geargen.designer.form import chosen_rows, form_of, values_in_effect
from geargen.designer.workspace import ConflictError, Source, Workspace
from geargen.kinds import catalog
from geargen.kinds.base import Design
from geargen.kinds.catalog import TEMPLATES, from_table, template_names, template_text
from geargen.reading.design_file import parse_toml
from geargen.reading.spec import REQUIRED, Length, key

PAIR = """# 減速機, second stage
kind = "pair"

Module = 3.00             # as the old one
width = "1.25 in"
material = "S45C"         # in stock

[wheel]                   # bought
teeth = 37

[pinion]
teeth = 19                # no fewer
"""


def values_in(fields):
    for field in fields:
        yield from [field] if field["type"] == "value" else values_in(field.get("fields", []))
        for item in field.get("items", []):
            yield from values_in(item)


def fields_of(text):
    return {field["key"]: field for field in values_in(form_of(text)["fields"])}


def test_a_changed_value_keeps_its_line_its_spelling_and_its_comment():
    changed = edited(PAIR, [Edit("module", "2.50"), Edit("pinion.teeth", " 21 "), Edit("width", "1.5 in")])
    assert changed == PAIR.replace("3.00", "2.50").replace("19", "21").replace("1.25 in", "1.5 in")


def test_a_new_key_goes_into_its_own_table():
    changed = edited(PAIR, [Edit("helix_angle", "17°30'"), Edit("wheel.bore", "25 H7"), Edit("load.torque", "80")])
    keys = tomllib.loads(changed)
    assert (keys["helix_angle"], keys["wheel"], keys["load"]) == (
        "17°30'",
        {"teeth": 37, "bore": "25 H7"},
        {"torque": 80},
    )
    assert [line for line in changed.splitlines() if line and line in PAIR] == list(filter(None, PAIR.splitlines()))


def test_an_empty_field_removes_its_key_and_makes_no_table():
    assert edited(PAIR, [Edit("width"), Edit("load.torque")]) == PAIR.replace('width = "1.25 in"\n', "")


def test_a_material_with_details_keeps_its_name():
    changed = edited(PAIR, [Edit("material", action="add"), Edit("material.density", "7800")])
    assert tomllib.loads(changed)["material"] == {"name": "S45C", "density": 7800}
    assert "# in stock" in changed


def test_a_gear_with_details_keeps_its_teeth():
    changed = edited(template_text("planetary"), [Edit("sun", action="add"), Edit("ring.shift", "0.1")])
    assert [tomllib.loads(changed)[gear] for gear in ("sun", "ring")] == [{"teeth": 21}, {"teeth": 75, "shift": 0.1}]


def test_lists_of_tables_grow_and_shrink():
    text = template_text("shaft")
    changed = edited(text, [Edit("steps.2"), Edit("steps", action="add"), Edit("steps.5.diameter", "20 k6")])
    assert [step["diameter"] for step in tomllib.loads(changed)["steps"]] == [24, 34, 28, 25, "20 k6"]
    assert "loads" not in tomllib.loads(edited(text, [Edit("loads.1"), Edit("loads.1")]))


@pytest.mark.parametrize("text", ['"\nkind = "gear', "[1", "007", "true", "a\\b 'c' # d", "{{7*7}}"])
def test_text_stays_text(text):
    assert tomllib.loads(edited(PAIR, [Edit("notes", text)])) == tomllib.loads(PAIR) | {"notes": text}


def test_a_default_material_keeps_its_name_too():
    changed = edited(PAIR.replace("S45C", "SCM440"), [Edit("wheel.material", action="add")])
    assert tomllib.loads(changed)["wheel"]["material"] == {"name": "SCM440"}
    assert tomllib.loads(edited('kind = "gear"\n', [Edit("material", action="add")]))["material"] == {"name": "S45C"}


def test_a_comment_over_a_heading_stays_with_its_table():
    steps = [f"\n# step {size}\n[[steps]]  # {size}\ndiameter = {size}\n" for size in (20, 25, 30)]
    text = 'kind = "shaft"\n' + "".join(steps)
    assert edited(text, [Edit("steps.2")]) == text.replace(steps[1], "")
    assert edited(text, [Edit("steps.1.length", "5")]) == text.replace("= 20\n", "= 20\nlength = 5\n")


def test_syntax_that_is_mended_keeps_its_layout():
    text = PAIR.replace('"S45C"', "“S45C”") + "  keyway = True\n"
    assert edited(text, [Edit("wheel.teeth", "41")]) == PAIR.replace("37", "41") + "  keyway = true\n"


def test_the_last_key_of_a_dotted_table_can_go():
    text = 'kind = "pair"\nwheel.teeth = 30\nwheel.keyway.width = 10\nload.torque = 5\n'
    changed = tomllib.loads(edited(text, [Edit("wheel.keyway.width"), Edit("load.torque")]))
    assert changed == {"kind": "pair", "wheel": {"teeth": 30, "keyway": {}}, "load": {}}


def test_a_comma_that_could_be_a_decimal_mark_is_refused_and_holds_no_other_edit_up():
    edits = [Edit("ribs_x", "150,75"), Edit("ribs_y", "150, 75"), Edit("width", "700,5")]
    text, error = edited_where_possible('kind = "platen"\n', edits)
    assert (error.key, tomllib.loads(text)) == ("ribs_x", {"kind": "platen", "ribs_y": [150, 75], "width": "700,5"})


@pytest.mark.parametrize("dotted", ["", "a..b", "steps.9.length", "steps.x", "a." * 9 + "b"])
def test_what_is_no_key_is_refused(dotted):
    with pytest.raises(DesignError, match="is not a key"):
        edited(template_text("shaft"), [Edit(dotted, "1")])


@pytest.mark.parametrize("name", template_names())
def test_typing_what_a_field_shows_changes_nothing(name):
    text = template_text(name)
    given = [Edit(dotted, field["text"]) for dotted, field in fields_of(text).items() if field["is_given"]]
    assert given
    assert parse_toml(edited(text, given)) == parse_toml(text)
    assert (TEMPLATES / "pictures" / f"{name}.png").exists()


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        *((name, {}) for name in ("mold-adjust-duty", "robot-wrist-5kg", "toggle-clamp-duty", "moving-platen")),
        ("shaft", {}),
        ("belt-drive", {}),
        ("planetary", {"sun": "", "planet": "", "ring": "", "ratio": "5"}),
        ("pair", {"pinion.shift": "", "center_distance": "86", "fit_shifts": "true"}),
    ],
)
def test_pinned_choices_give_the_same_machine(name, keys):
    text = edited(template_text(name), [Edit(*each) for each in keys.items()])
    item = from_table(parse_toml(text), name, TEMPLATES)
    rows = [row for choice in (*item.chosen, *item.picked()) for row in chosen_rows(choice)]
    edits = [
        *(Edit(row["key"], row["text"]) for row in rows),
        *(Edit(row["replaces"]) for row in rows if row["replaces"]),
    ]
    pinned = check(from_table(parse_toml(edited(text, edits)), name, TEMPLATES))
    assert check(item).chosen
    assert (pinned.chosen, pinned.summary) == ([], check(item).summary)


def test_an_empty_field_says_only_what_holds_for_its_own_gear():
    item = from_table(parse_toml(PAIR), "a", TEMPLATES)
    in_effect = values_in_effect(item, item.sized())
    assert (in_effect["center_distance"], in_effect["wheel.tip_diameter"]) == ("84", "117")
    assert (fields_of(PAIR)["wheel.hand"]["default"], "wheel.hand" in in_effect) == ("", False)


def test_the_form_has_units_help_and_defaults_with_the_common_keys_marked():
    fields = fields_of(PAIR)
    assert (fields["module"]["text"], fields["width"]["text"], fields["width"]["unit"]) == ("3.00", "1.25 in", "mm")
    assert (fields["pressure_angle"]["default"], fields["hand"]["choices"]) == ("20", ["right", "left"])
    assert "S45C" in fields["material"]["choices"]
    common = [fields[each]["is_common"] for each in ("pinion.teeth", "helix_angle", "pinion.helix_angle", "kerf")]
    assert common == [True, True, False, False]
    assert fields_of(PAIR + "teth = 3\n")["pinion.teth"]["text"] == "3"


class Peg(Design):
    """A plain peg."""

    kind = "peg"
    length: Length = key(REQUIRED, "From end to end.")


def test_a_new_kind_has_a_form_with_no_more_code(monkeypatch):
    monkeypatch.setitem(catalog.KINDS, "peg", "")
    monkeypatch.setattr(catalog, "design_class", lambda _: Peg)
    first = form_of('kind = "peg"')["fields"][0]
    assert (first["key"], first["unit"], first["help"], first["is_needed"]) == (
        "length",
        "mm",
        "From end to end.",
        True,
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp950"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_file_is_saved_as_it_was_encoded(tmp_path, encoding, line_end):
    path = tmp_path / "a.toml"
    path.write_bytes(PAIR.replace("\n", line_end).encode(encoding))
    workspace = Workspace(tmp_path)
    text, stamp = workspace.read(Source("a.toml"))
    workspace.save(Source("a.toml"), edited(text, [Edit("wheel.teeth", "41")]), stamp)
    assert path.read_bytes() == PAIR.replace("37", "41").replace("\n", line_end).encode(encoding)


def test_letters_that_its_code_page_lacks_make_it_utf8(tmp_path):
    (tmp_path / "a.toml").write_bytes(PAIR.encode("cp950"))
    Workspace(tmp_path).save(Source("a.toml"), PAIR + "# 기어\n", None)
    assert (tmp_path / "a.toml").read_text(encoding="utf-8") == PAIR + "# 기어\n"


def test_no_other_file_is_replaced_unasked(tmp_path):
    workspace = Workspace(tmp_path)
    source, stamp = workspace.save(Source(template="pair"), PAIR, "", "mine")
    with pytest.raises(ConflictError, match=r"mine\.toml exists"):
        workspace.save(Source(template="pair"), "", "", "mine.toml")
    (tmp_path / "mine.toml").write_text("# from an editor")
    with pytest.raises(ConflictError, match="has changed on the disk"):
        workspace.save(source, PAIR, stamp)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["# from an editor"]


def test_a_saved_template_brings_its_table(tmp_path):
    Workspace(tmp_path).save(Source(template="pm-die-32t"), template_text("pm-die-32t"), "", "die")
    assert check(load(tmp_path / "die.toml")).summary == check(load("pm-die-32t")).summary
