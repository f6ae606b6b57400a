"""Search a design's free values, check the best by the ordinary sizing, and write it as a design file."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import tomli_w

from geargen.jobs.check import check
from geargen.jobs.optimizer import BLEND, Optimizer, Point
from geargen.kinds.base import Design
from geargen.kinds.catalog import FORMAT, from_table
from geargen.model.report import Report
from geargen.model.search import Search
from geargen.model.sheet import plain
from geargen.reading.design_file import assign, key_name
from geargen.reading.errors import DesignError, quoted, suggestion

RECORD = "optimize.json"


@dataclass(frozen=True)
class Checked:
    """A point of the search, with its design file."""

    point: Point
    text: str
    design: Design

    @cached_property
    def report(self) -> Report:
        """Of the ordinary sizing."""
        return check(self.design)


@dataclass(frozen=True)
class Optimized:
    """`rows` are (label, before, after)."""

    best: Checked
    path: str
    rows: list[tuple[str, Any, Any]]
    files: dict[str, bytes]


def _checked(design: Design, search: Search, point: Point) -> Checked | None:
    """As its design file would load; None if that refuses it."""
    table = {"format": FORMAT, "kind": design.kind} | design.given() | {"name": f"{design.name}-optimized"}
    for dotted, value in search.changes(point.values).items():
        assign(table, dotted, value)
    try:
        return Checked(point, tomli_w.dumps(table), from_table(table, "", design.folder))
    except DesignError:
        return None


def _first_passing(design: Design, search: Search, points: list[Point]) -> Checked:
    tried = []
    for found in filter(None, (_checked(design, search, point) for point in points[:40])):
        if found.report.ok:
            return found
        tried.append(found)
    if not tried:
        raise DesignError("optimize", "finds only designs that cannot be built. Narrow its bounds.")
    return tried[0]


def _page(design: Design, optimizer: Optimizer, anchors: list[Point], front: list[Checked], best: Checked) -> bytes:
    from geargen.export.templating import render

    search = optimizer.search
    least, spread = optimizer.scales(anchors)

    def shown(point: Point, text: str = "") -> dict[str, Any]:
        plots = [
            [[np.round(s.x, 3), np.round(s.y, 3), s.style] for s in plot.series()]
            for plot in search.plots(point.values)
        ]
        cost = (optimizer.costs(point.outcome) - least) / spread
        return {
            "objectives": list(point.outcome.objectives),
            "cost": cost,
            "keys": search.changes(point.values),
            "plots": plots,
            "file": text,
        }

    data = {
        "objectives": [{"label": o.label, "weight": o.weight, "maximize": o.maximize} for o in search.objectives],
        "axes": [[plot.title, plot.x_label, plot.y_label, plot.to_scale] for plot in search.plots(best.point.values)],
        "before": shown(optimizer.first),
        "front": [shown(found.point, found.text) for found in (best, *front)],
        "blend": BLEND,
        "name": f"{design.name}-optimized.toml",
    }
    return render("optimize.html", title=f"{design.name}: trade-offs", data=plain(data))


def optimize(design: Design, goal: str | None, progress: Callable[[str], None]) -> Optimized:
    """Run the design's search, and give the best result with its files."""
    search = design.search()
    if search is None:
        raise DesignError(
            "kind", f'= "{design.kind}" has no free values. geargen optimize takes toggle-clamp and mold-adjust.'
        )
    names = [objective.name for objective in search.objectives]
    goal = key_name(goal or search.goal)
    goals = [*names, "weighted"] if len(names) > 1 else names
    if goal not in goals:
        raise DesignError("--objective", f"{quoted(goal)} is not known. {suggestion(goal, goals)}")
    optimizer = Optimizer(search, progress)
    singles = [optimizer.single(index, 6 if goal in (name, "weighted") else 2) for index, name in enumerate(names)]
    if not any(singles):
        raise optimizer.conflict()
    anchors = [(found or next(filter(None, singles)))[0] for found in singles]
    if goal == "weighted":
        weights = np.array([objective.weight for objective in search.objectives])
        points = (
            optimizer.weighted(weights, anchors, no_worse=search.no_worse)
            or optimizer.weighted(weights, anchors)
            or anchors
        )
    else:
        points = singles[names.index(goal)] or anchors
    progress("checking the best by the ordinary sizing")
    best = _first_passing(design, search, points)
    path = f"{design.name}-optimized.toml"
    files = {path: best.text.encode()}
    if len(names) > 1:
        front = [_checked(design, search, point) for point in optimizer.front(anchors, 12 if goal == "weighted" else 3)]
        files["optimize.html"] = _page(
            design, optimizer, anchors, [found for found in front if found and found.design.passes_screening()], best
        )
    before = search.changes(optimizer.first.values)
    after = search.changes(best.point.values)
    rows: list[tuple[str, Any, Any]] = list(
        zip(names, optimizer.first.outcome.objectives, best.point.outcome.objectives, strict=True)
    )
    rows += [(name, before[name], value) for name, value in after.items()]
    record = {"format": 1, "goal": goal, "ok": best.report.ok, "files": sorted([*files, RECORD])}
    record |= {side: {row[0]: row[column] for row in rows} for column, side in ((1, "before"), (2, "after"))}
    return Optimized(best, path, rows, files | {RECORD: json.dumps(plain(record), indent=1).encode()})
