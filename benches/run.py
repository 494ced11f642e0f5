#!/usr/bin/env python3
"""Times mvdcheck and its peers in turn, as whole processes, and prints medians and ratios.

Builds the release binary, unless the variable MVDCHECK gives the path of one, and the ifc-lite-core
peer. IfcOpenShell, IfcTester and ifcfast are measured if this Python has them
(`pip install -r benches/requirements.txt`). Needs a Unix system.
"""

import argparse
import importlib.util
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import costs
import ids_goals
import inputs
import rule_costs
from jobs import GIVEN_BINARY, MVDCHECK, PROJECT, REPORTS, WORK, Job, check, measure, print_table

IFC_LITE = WORK / "release" / "ifc-lite-peer"
IFCOPENSHELL: list[str | Path] = [sys.executable, PROJECT / "benches" / "ifcopenshell_peer.py"]
HOUSE = PROJECT / "examples" / "house.ifc"
HANDOVER = PROJECT / "examples" / "handover.mvdxml"
SHARED = PROJECT.parent / "shared"
IDS_FILES = [
    SHARED / "bench" / "properties.ids",
    SHARED / "bench" / "properties.mvdxml",
    SHARED / "ids" / "real" / "uk_dfe_stage5.ids",
]

OPEN = "ifcopenshell.open"
LIST = "ifc-lite-core, list the property sets"


def compare(model: Path, options: argparse.Namespace) -> None:
    views = options.mvd or [HANDOVER, "ifc-basics"]
    first = Path(views[0]).stem
    jobs = [check(f"check, {Path(view).stem}", model, view) for view in views]
    jobs.append(check(f"check, {first}, one thread", model, views[0], "--threads", "1"))
    for name, extension in REPORTS.items():
        output = WORK / f"report.{extension}"
        jobs.append(check(f"check, {first}, {name}", model, views[0], "-o", str(output)))
    if options.peers:
        jobs.append(Job("ifc-lite-core, scan only", [IFC_LITE, "scan", model]))
        jobs.append(Job(LIST, [IFC_LITE, "list", model]))
    if options.peers and importlib.util.find_spec("ifcopenshell"):
        jobs.append(Job(OPEN, [*IFCOPENSHELL, "open", model], times_itself=True))
    measure(jobs, options.runs)
    if options.python_mvd:
        command = [*IFCOPENSHELL, "mvd", model, views[0]]
        jobs.append(Job(f"ifcopenshell.mvd, {first}, once", command, times_itself=True))
        jobs[-1].run()
    print_comparison(model, jobs, options.runs)


def compare_certify(model: Path, options: argparse.Namespace) -> None:
    with_rules: list[str | Path] = [MVDCHECK, "certify", model, "--rules", "all"]
    jobs = [
        Job("certify", [MVDCHECK, "certify", model]),
        Job("certify, all rules", with_rules),
        Job("certify, all rules, JSON", [*with_rules, "-o", WORK / "report.json"]),
    ]
    if options.peers and importlib.util.find_spec("ifcopenshell"):
        jobs.append(Job(OPEN, [*IFCOPENSHELL, "open", model], times_itself=True))
    measure(jobs, options.runs)
    print_comparison(model, jobs, options.runs)


def print_comparison(model: Path, jobs: list[Job], runs: int) -> None:
    peers = [job for name in (OPEN, LIST) for job in jobs if job.name == name]
    size = model.stat().st_size
    heading = ["work", "seconds", "MiB", "memory / file"]
    heading += [f"speed against {peer.name}" for peer in peers]
    rows = [
        [job.name, f"{job.median:.3f}", f"{job.mebibytes:.0f}"]
        + [f"{job.mebibytes * 2**20 / size:.2f}"]
        + [f"{peer.median / job.median:.1f}" for peer in peers]
        for job in jobs
    ]
    print_table(f"{model.name}, {size / 1e6:.1f} MB, median of {runs}", heading, rows)


def growth(runs: int) -> None:
    small, large = (own_model(megabytes) for megabytes in (200, 2000))
    few, many = (inputs.property_view(n, WORK / f"view-{n}.mvdxml") for n in (50, 500))
    # In another process: a child's peak memory is never less than its parent's.
    with ProcessPoolExecutor(1) as apart:
        paths = [WORK / "walls-few.ifc", WORK / "walls-many.ifc"]
        short, long = apart.map(inputs.one_relationship, (10**5, 10**6), paths)
    medium = own_model(20)
    pairs = {
        "200 MB to 2 GB": [check("", model, HANDOVER) for model in (small, large)],
        "50 to 500 concepts": [check("", medium, view) for view in (few, many)],
        "100,000 to a million members": [check("", model, HANDOVER) for model in (short, long)],
    }
    measure([job for pair in pairs.values() for job in pair], runs)
    rows = [
        [
            name,
            f"{before.median:.3f} to {after.median:.3f}",
            f"{after.median / before.median:.1f}",
            f"{before.mebibytes:.0f} to {after.mebibytes:.0f}",
            f"{after.mebibytes / before.mebibytes:.1f}",
        ]
        for name, (before, after) in pairs.items()
    ]
    print_table("Ten times the input", ["input", "seconds", "factor", "MiB", "factor"], rows)


def own_model(megabytes: int) -> Path:
    path = WORK / f"house-{megabytes}.ifc"
    if not path.exists():
        inputs.repeated(HOUSE, megabytes, path.with_suffix(".part")).rename(path)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="default: 200 MB of example houses")
    parser.add_argument("--mvd", action="append", help="default: the example view and ifc-basics")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--no-peers", dest="peers", action="store_false")
    parser.add_argument("--python-mvd", action="store_true", help="also ifcopenshell.mvd; slow")
    parser.add_argument("--growth", action="store_true", help="tenfold inputs; writes 2.4 GB")
    parser.add_argument("--costs", action="store_true", help="small inputs that are hard to check")
    parser.add_argument("--certify", action="store_true", help="with and without all the rules")
    parser.add_argument("--rule-costs", action="store_true", help="hard inputs for the rules")
    parser.add_argument("--ids", action="store_true", help="IDS against mvdXML and the IDS peers")
    parser.add_argument(
        "--ids-files",
        nargs=3,
        type=Path,
        default=IDS_FILES,
        metavar=("IDS", "VIEW", "LARGE_IDS"),
        help="for --ids: an IDS file, the same demands in mvdXML, and an IDS file with many more",
    )
    options = parser.parse_args()
    if options.ids and (missing := [path for path in options.ids_files if not path.exists()]):
        parser.error(f"{missing[0]} does not exist; name the files with --ids-files")
    WORK.mkdir(parents=True, exist_ok=True)
    build = ["cargo", "build", "--quiet", "--release"]
    if not GIVEN_BINARY:
        subprocess.run(build, cwd=PROJECT, check=True)
    if options.growth:
        growth(options.runs)
        return
    if options.costs:
        costs.run(options.runs)
        return
    if options.certify:
        for model in options.models or [own_model(200)]:
            compare_certify(model, options)
        return
    if options.rule_costs:
        rule_costs.run(options.runs)
        return
    if options.ids:
        for model in options.models or [own_model(200)]:
            ids_goals.compare(model, options.ids_files, options.runs, options.peers)
        return
    if options.peers:
        peer = PROJECT / "benches" / "ifc_lite_peer"
        subprocess.run([*build, "--target-dir", WORK], cwd=peer, check=True)
    for model in options.models or [own_model(200)]:
        compare(model, options)


if __name__ == "__main__":
    main()
