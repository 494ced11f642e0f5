"""Checking IDS, against its peers and against the same demands in mvdXML."""

import importlib.util
import re
import sys
from pathlib import Path

from jobs import PROJECT, WORK, Job, check, check_ids, measure, print_table

PEER: list[str | Path] = [sys.executable, PROJECT / "benches" / "ids_peer.py"]
PEERS = ["IfcTester", "ifcfast"]
# The Unmet column of the text report's table, which follows Level and Met.
UNMET = re.compile(r"^\S.* mandatory +[\d,]+ +([\d,]+)", re.MULTILINE)


def installed_peers(model: Path, ids: Path) -> dict[str, Job]:
    peers = {}
    for name in PEERS:
        if importlib.util.find_spec(name.lower()):
            command = [*PEER, name.lower(), model, ids]
            peers[name] = Job(f"{name}, {ids.name}, once", command, times_itself=True)
        else:
            print(f"{name} is not installed, and is left out.", file=sys.stderr)
    return peers


def failing_pairs(job: Job) -> str:
    if job.times_itself:
        return f"{int(job.output.split()[-2]):,}"
    counts = [int(count.replace(",", "")) for count in UNMET.findall(job.output)]
    return f"{sum(counts):,}" if counts else ""


def at_least(name: str, ratio: float, goal: float) -> list[str]:
    return [name, f"{ratio:.1f}", f"at least {goal}", "yes" if ratio >= goal else "**no**"]


def at_most(name: str, ratio: float, goal: float) -> list[str]:
    return [name, f"{ratio:.2f}", f"at most {goal}", "yes" if ratio <= goal else "**no**"]


def compare(model: Path, files: list[Path], runs: int, with_peers: bool) -> None:
    ids, view, large_ids = files
    text = check_ids(ids.name, model, ids)
    view_text = check(view.name, model, view)
    large = check_ids(large_ids.name, model, large_ids)
    json = check_ids(f"{ids.name}, JSON", model, ids, "-o", str(WORK / "report-ids.json"))
    view_json = check(f"{view.name}, JSON", model, view, "-o", str(WORK / "report.json"))
    jobs = [text, view_text, large, json, view_json]
    peers = installed_peers(model, ids) if with_peers else {}

    check("warming the file cache", model, view).run()
    # The peers run once, between the rounds that they are compared with.
    measure(jobs, runs // 2)
    measure(list(peers.values()), 1)
    measure(jobs, runs - runs // 2)

    size = model.stat().st_size
    rows = [
        [job.name, f"{job.median:.3f}", f"{job.mebibytes:.0f}"]
        + [f"{job.mebibytes * 2**20 / size:.2f}", failing_pairs(job)]
        for job in [*jobs, *peers.values()]
    ]
    heading = ["work", "seconds", "MiB", "memory / file", "failing pairs"]
    print_table(f"{model.name}, {size / 1e6:.1f} MB, median of {runs}", heading, rows)

    ratios = []
    for name, peer in peers.items():
        label, speed = f"speed of {text.name} against {name}", peer.median / text.median
        has_goal = name == "IfcTester"
        ratios.append(at_least(label, speed, 30) if has_goal else [label, f"{speed:.1f}", "", ""])
    for job, goal in ((text, 1.25), (large, 3)):
        label = f"time of {job.name} over {view.name}"
        ratios.append(at_most(label, job.median / view_text.median, goal))
    label = f"time of {ids.name} over {view.name}, as JSON"
    ratios.append([label, f"{json.median / view_json.median:.2f}", "", ""])
    for job in (text, large):
        label = f"peak memory over the file, {job.name}"
        ratios.append(at_most(label, job.mebibytes * 2**20 / size, 1.5))
    print_table(f"{model.name}, goals", ["ratio", "measured", "goal", "met"], ratios)
