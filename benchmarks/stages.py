"""Prints what each stage of a run cost, from Spark's event log and the driver's log of garbage collections.

    stages.py LABEL EVENT_LOG [GC_LOG]

A stage of Starmesh has several steps, which Spark calls stages. Tasks of different steps do not compare, so the median
and the skew are those of the step with the most work.
"""

import json
import re
import statistics
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

COLUMNS = "{:>8} {:<12}{:>7}{:>7}{:>8}{:>8}{:>9}{:>8}{:>6}{:>11}{:>10}"
HEADINGS = ("", "stage", "wall s", "tasks", "task s", "CPU s", "longest", "median", "skew", "shuffle MB", "driver MB")


@dataclass
class Stage:
    start: int
    end: int = 0
    task_seconds: float = 0
    shuffled_bytes: int = 0
    cpu_seconds: dict[int, list[float]] = field(default_factory=lambda: defaultdict(list))


def read_stages(log: Path) -> dict[str, Stage]:
    """Starmesh runs one job at a time, and describes each by the name of its stage."""
    stages: dict[str, Stage] = {}
    name = ""
    with log.open(encoding="utf-8") as lines:
        for event in map(json.loads, lines):
            if event["Event"] == "SparkListenerJobStart":
                name = event["Properties"].get("spark.job.description", "start")
                stages.setdefault(name, Stage(event["Submission Time"]))
            elif event["Event"] == "SparkListenerJobEnd":
                stages[name].end = event["Completion Time"]
            elif event["Event"] == "SparkListenerTaskEnd" and "Task Metrics" in event:
                stage, info, metrics = stages[name], event["Task Info"], event["Task Metrics"]
                stage.task_seconds += (info["Finish Time"] - info["Launch Time"]) / 1e3
                stage.shuffled_bytes += metrics["Shuffle Write Metrics"]["Shuffle Bytes Written"]
                stage.cpu_seconds[event["Stage ID"]].append(metrics["Executor CPU Time"] / 1e9)
    return {name: stage for name, stage in stages.items() if stage.cpu_seconds}


def read_heaps(log: Path) -> list[tuple[int, int]]:
    """The time of each full collection, and the megabytes that it left."""
    found = re.findall(r"^\[(\d+)ms\].*Pause Full.*->(\d+)M", log.read_text(encoding="utf-8"), re.MULTILINE)
    return [(int(time), int(heap)) for time, heap in found]


def row(stage: Stage, heaps: list[tuple[int, int]]) -> list[str]:
    tasks = [task for step in stage.cpu_seconds.values() for task in step]
    heaviest = max(stage.cpu_seconds.values(), key=sum)
    median = statistics.median(heaviest)
    return [
        f"{(stage.end - stage.start) / 1e3:.1f}",
        str(len(tasks)),
        f"{stage.task_seconds:.1f}",
        f"{sum(tasks):.1f}",
        f"{max(tasks):.2f}",
        f"{median:.2f}",
        f"{max(heaviest) / median:.1f}",
        f"{stage.shuffled_bytes / 1e6:.1f}",
        str(max((heap for time, heap in heaps if stage.start <= time <= stage.end), default="-")),
    ]


def main(label: str, events: str, collections: str = "") -> None:
    heaps = read_heaps(Path(collections)) if collections else []
    print(COLUMNS.format(*HEADINGS))
    for name, stage in read_stages(Path(events)).items():
        print(COLUMNS.format(label, name, *row(stage, heaps)))


if __name__ == "__main__":
    main(*sys.argv[1:])
