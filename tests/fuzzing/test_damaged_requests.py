"""The designer answers any request that its page could garble, on a server that this test starts."""

import json
from random import Random

from geargen.kinds.catalog import template_text
from tests.designer.running import designer
from tests.fuzzing.damage import damaged_text, damaged_tree
from tests.fuzzing.test_damaged_input import EXAMPLES

SOUND = {
    "source": {"file": "mine.toml", "template": "gear"},
    "text": template_text("gear"),
    "edits": [{"key": "width", "text": "12", "action": "set"}],
    "wants_form": True,
    "stamp": None,
    "name": "other",
}


def damaged_request(draw):
    source = {"file": damaged_text(draw, "mine.toml").lstrip("/.")}
    texts = {name: damaged_text(draw, SOUND[name]) for name in ("text", "name")}
    bodies = [json.dumps(body) for body in (damaged_tree(draw, SOUND), SOUND | texts, SOUND | {"source": source})]
    return draw.choice([*bodies, damaged_text(draw, json.dumps(SOUND))]).encode()


def test_each_request_is_answered_or_refused(tmp_path):
    (tmp_path / "mine.toml").write_text(SOUND["text"])
    with designer(tmp_path) as server:
        for seed in range(2 * EXAMPLES):
            draw = Random(seed)
            path = draw.choice(["open", "edit", "check", "save"])
            body = damaged_request(draw)
            status, answer = server.request("POST", path, body)
            assert status in (200, 400), f"seed {seed}: {path} {body[:600]}"
            assert b"geargen has a fault" not in answer and b"crashed" not in answer, f"seed {seed}: {answer[:600]}"
        assert "head" in server.post("check", **SOUND)
