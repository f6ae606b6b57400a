"""Run seeded random designs of every kind through check and build, and count how they end.

python benchmarks/sweep.py [--checks 10000] [--builds 500] [--jobs N] [--out FILE] [--again] [--faults] [NAME ...]

A NAME is a kind ("pair"), one of its families ("pair/duty") or one case ("pair/duty:17"). A case is always run afresh,
and printed with its design file. All else resumes from the outcomes that FILE holds.
"""

import argparse
import json
import multiprocessing
import os
import re
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import ceil
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue
from threading import Lock
from typing import Any, NamedTuple

import tomli_w

sys.path.insert(0, str(Path(__file__).parents[1]))  # the draws are the tests' own

from geargen.jobs.formats import FORMATS
from tests.random_designs.cases import FAMILIES, keys_of, kind_of, label_of
from tests.random_designs.outcomes import built, checked

Outcome = dict[str, Any]
# A design that takes longer counts as a hang. A check's time includes that of following its advice.
MOST_SECONDS = {"check": 90, "build": 300}
# Drawings and pages take most of a build's time, so only one build in so many writes every format.
ALL_FORMATS_EVERY = 9
FAULTS = "traceback", "absurd", "hang", "crash", "mismeasured"
COLUMNS = (
    "Drawn",
    "Passed",
    "Failed a check",
    "Refused, usual",
    "Refused, past",
    "Advice followed",
    "Then passed",
    "Advice failed",
    "Tracebacks",
    "Absurd figures",
    "Hangs",
    "Built",
    "Measured failures",
)


class Task(NamedTuple):
    """One case through one command."""

    command: str
    family: str
    seed: int


def serve(pipe: Connection) -> None:
    """In a worker process: answer each task with its outcome."""
    while True:
        command, family, seed = pipe.recv()
        keys = keys_of(family, seed)
        formats = FORMATS if (seed + 1) % ALL_FORMATS_EVERY == 0 else ("step", "stl")
        start = time.process_time()
        outcome = checked(keys) if command == "check" else built(keys, formats)
        pipe.send(outcome | {"seconds": round(time.process_time() - start, 3)})


class Worker:
    """A process that is replaced when it hangs or crashes."""

    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=serve, args=(other_end,), daemon=True)
        self._process.start()
        other_end.close()

    def run(self, task: Task) -> Outcome:
        try:
            self._pipe.send(tuple(task))
            if self._pipe.poll(MOST_SECONDS[task.command]):
                return self._pipe.recv()
            end = "hang"
        except EOFError, OSError:
            end = "crash"
        self.stop()
        self._start()
        return {"end": end}

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


class Log:
    """The outcomes, in a file of one JSON object a line. The last line about a task counts."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = Lock()
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        rows = [json.loads(line) for line in text.splitlines()]
        self.outcomes = {Task(row["command"], row["family"], row["seed"]): row for row in rows}

    def add(self, task: Task, outcome: Outcome) -> None:
        row = task._asdict() | {"label": label_of(task.seed)} | outcome
        with self._lock, self._path.open("a", encoding="utf-8") as file:
            file.write(json.dumps(row, default=float) + "\n")
            self.outcomes[task] = row


def run_all(tasks: Sequence[Task], log: Log, jobs: int) -> None:
    """Each task goes to the next worker that is idle."""
    idle: SimpleQueue[Worker] = SimpleQueue()
    for _ in range(min(jobs, len(tasks))):
        idle.put(Worker())

    def run(task: Task) -> None:
        worker = idle.get()
        log.add(task, worker.run(task))
        idle.put(worker)

    with ThreadPoolExecutor(jobs) as threads:
        list(threads.map(run, tasks))
    while not idle.empty():
        idle.get().stop()


def is_fault(outcome: Outcome) -> bool:
    """Whether a person should look at it."""
    is_usual_refused = outcome["end"] == "refused" and outcome["label"] == "usual"
    is_refused_late = outcome["end"] == "refused" and outcome["command"] == "build"
    advice_fails = not outcome.get("advice", {"works": True})["works"]
    return outcome["end"] in FAULTS or is_usual_refused or is_refused_late or advice_fails


def mixed(tasks_of_families: Iterable[list[Task]]) -> list[Task]:
    """In an order in which a sweep that is cut short still has its share of each family."""
    places = {task: place / len(tasks) for tasks in tasks_of_families for place, task in enumerate(tasks)}
    return sorted(places, key=places.__getitem__)


def checks_of(family: str, total: int) -> list[Task]:
    """The family's share of that many."""
    count = ceil(FAMILIES[family].checks * total / sum(each.checks for each in FAMILIES.values()))
    return [Task("check", family, seed) for seed in range(count)]


def builds_of(family: str, total: int, checks: Sequence[Task], log: Log) -> list[Task]:
    """The first of the family's designs that sizing accepted."""
    count = ceil(FAMILIES[family].builds * total / sum(each.builds for each in FAMILIES.values()))
    seeds = [task.seed for task in checks if task.family == family and log.outcomes[task]["end"] == "passed"]
    return [Task("build", family, seed) for seed in seeds[:count]]


def columns_of(outcome: Outcome) -> list[str]:
    """Those of the table in which it counts. A crash of the kernel counts as a traceback."""
    faults = {"traceback": "Tracebacks", "crash": "Tracebacks", "absurd": "Absurd figures", "hang": "Hangs"}
    if outcome["command"] == "build":
        is_sound = outcome["end"] == "passed"
        return ["Built"] if is_sound else ["Built", faults.get(outcome["end"], "Measured failures")]
    ends = faults | {"passed": "Passed", "failed": "Failed a check", "refused": f"Refused, {outcome['label']}"}
    columns = ["Drawn", ends[outcome["end"]]]
    if "advice" in outcome:
        columns += ["Advice followed"] if outcome["advice"]["works"] else ["Advice followed", "Advice failed"]
        columns += ["Then passed"] if outcome["advice"]["then"]["end"] == "passed" else []
    return columns


def print_table(outcomes: Iterable[Outcome]) -> None:
    """In Markdown, with a row for each kind."""
    counts: dict[str, Counter[str]] = {kind_of(family): Counter() for family in FAMILIES}
    for outcome in outcomes:
        counts[kind_of(outcome["family"])].update(columns_of(outcome))
    counts["All"] = sum(counts.values(), Counter())
    print("| Kind |", " | ".join(COLUMNS), "|")
    print("| --- " * (len(COLUMNS) + 1) + "|")
    for kind, count in counts.items():
        if count:
            print(f"| {kind} |", " | ".join(f"{count[column]:,}" for column in COLUMNS), "|")


def reproduce(name: str, log: Log, *, with_build: bool) -> list[Task]:
    """Run and print one case."""
    family, _, seed = name.partition(":")
    print(tomli_w.dumps(keys_of(family, int(seed))))
    tasks = [Task("check", family, int(seed))]
    run_all(tasks, log, jobs=1)
    if with_build and log.outcomes[tasks[0]]["end"] == "passed":
        tasks.append(Task("build", family, int(seed)))
        run_all(tasks[1:], log, jobs=1)
    for task in tasks:
        print(json.dumps(log.outcomes[task], indent=1, ensure_ascii=False, default=float))
    return tasks


def sweep(families: Sequence[str], options: argparse.Namespace, log: Log) -> list[Task]:
    """Run what the log lacks."""

    def still_to_do(tasks: Sequence[Task]) -> list[Task]:
        return [task for task in tasks if task not in log.outcomes or (options.again and is_fault(log.outcomes[task]))]

    checks = mixed(checks_of(family, options.checks) for family in families)
    run_all(still_to_do(checks), log, options.jobs)
    builds = mixed(builds_of(family, options.builds, checks, log) for family in families)
    run_all(still_to_do(builds), log, options.jobs)
    return checks + builds


def main() -> int:
    """Zero if no case is a fault."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--checks", type=int, default=10_000, help="how many to check, over all families")
    parser.add_argument("--builds", type=int, default=500, help="how many of them to build")
    parser.add_argument("--jobs", type=int, default=os.process_cpu_count(), help="how many worker processes")
    parser.add_argument("--out", type=Path, default=Path(tempfile.gettempdir(), "geargen-sweep.jsonl"))
    parser.add_argument("--again", action="store_true", help="run the faults that the file holds once more")
    parser.add_argument("--faults", action="store_true", help="list the faults by their names")
    options = parser.parse_args()
    for name in options.names:
        if not re.fullmatch(r"[^:]+(:\d+)?", name) or name.partition(":")[0] not in FAMILIES:
            parser.error(
                f"{name} is not known. Use one of these, with a colon and a seed or without: {', '.join(FAMILIES)}"
            )
    log = Log(options.out)
    tasks = [
        task for name in options.names if ":" in name for task in reproduce(name, log, with_build=options.builds > 0)
    ]
    families = [name for name in FAMILIES if not options.names or {name, kind_of(name)} & set(options.names)]
    tasks += sweep(families, options, log)
    print_table(log.outcomes[task] for task in tasks)
    faults = [task for task in tasks if is_fault(log.outcomes[task])]
    for task in faults if options.faults else ():
        print(f"{task.command} {task.family}:{task.seed} {log.outcomes[task]['end']}")
    print(f"\n{len(faults)} faults. The outcomes are in {options.out}.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
