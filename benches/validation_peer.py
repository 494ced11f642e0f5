#!/usr/bin/env python3
"""Compares schema validation with `ifcopenshell.validate`: what each flags, and its CPU time.

Needs `pip install ifcopenshell`. Models that IfcOpenShell cannot open are skipped.
"""

import argparse
import importlib
import json
import re
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

# An instance number, and the attribute at fault if there is one.
Flag = tuple[int, str]

RECORD_CODES = {"unknown-entity", "abstract-entity", "too-few-attributes", "too-many-attributes"}
ATTRIBUTE_CODES = {
    "aggregate-size",
    "dangling-reference",
    "derived-attribute",
    "inverse-cardinality",
    "missing-attribute",
    "not-unique",
    "repeated-member",
    "string-width",
    "unknown-enumeration-item",
    "wrong-entity",
    "wrong-type",
}


@dataclass
class Run:
    flags: dict[Flag, str]
    seconds: float


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_mvdcheck(binary: Path, model: Path) -> Run:
    """Timed as a whole process. The template library has no concepts, so it only validates."""
    options = ["--mvd", "templates", "--validate", "--format", "json"]
    start = children_seconds()
    done = subprocess.run([binary, "check", model, *options], capture_output=True, check=False)
    seconds = children_seconds() - start
    if done.returncode == 2:
        raise SystemExit(done.stderr.decode())
    flags = {}
    for finding in json.loads(done.stdout)["models"][0]["findings"]:
        named = re.search(r"\w+\.(\w+)", finding["message"])
        if finding["code"] in RECORD_CODES:
            flags[finding["instance"], ""] = finding["message"]
        elif finding["code"] in ATTRIBUTE_CODES and named:
            flags[finding["instance"], named[1]] = finding["message"]
    return Run(flags, seconds)


def run_peer(model: Path) -> Run | None:
    """Timed from opening to the end of validation, without Python's start or the import."""
    ifcopenshell = importlib.import_module("ifcopenshell")
    validation = importlib.import_module("ifcopenshell.validate")
    logger = validation.json_logger()
    start = time.process_time()
    try:
        opened = ifcopenshell.open(model)
    except (ifcopenshell.Error, NotImplementedError, OSError):
        return None
    validation.validate(opened, logger, express_rules=False)
    seconds = time.process_time() - start
    flags = {}
    for statement in logger.statements:
        # Statements on the header have no instance. They belong to the syntax stage.
        if number := re.match(r"#(\d+)", str(statement.get("instance"))):
            attribute = str(statement.get("attribute") or "").rpartition(".")[2]
            message = " ".join(statement["message"].split())
            # On a GlobalId or a UNIQUE rule, `attribute` is left over from an earlier statement.
            if "IfcGloballyUniqueId base64" in message or "Rule IfcRoot.UR1" in message:
                attribute = "GlobalId"
            elif "Rule IfcApplication.UR" in message:
                attribute = "ApplicationIdentifier"
            flags[int(number[1]), attribute] = message
    return Run(flags, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mvdcheck", type=Path)
    parser.add_argument("models", type=Path, nargs="+")
    arguments = parser.parse_args()
    pairs = []
    for model in arguments.models:
        if (peer := run_peer(model)) is None:
            continue
        ours = run_mvdcheck(arguments.mvdcheck, model)
        pairs.append((ours, peer))
        shared = len(ours.flags.keys() & peer.flags.keys())
        print(f"{model.name}: {shared} flagged by both; {ours.seconds:.3f} s, {peer.seconds:.3f} s")
        for name, one, other in ("mvdcheck", ours, peer), ("IfcOpenShell", peer, ours):
            for flag in sorted(one.flags.keys() - other.flags.keys()):
                print(f"  only {name}: #{flag[0]} {flag[1]}: {one.flags[flag][:150]}")
    both = sum(len(ours.flags.keys() & peer.flags.keys()) for ours, peer in pairs)
    either = sum(len(ours.flags.keys() | peer.flags.keys()) for ours, peer in pairs)
    our_time = sum(ours.seconds for ours, _ in pairs)
    peer_time = sum(peer.seconds for _, peer in pairs)
    print(f"{len(pairs)} models; both flag {both} of the {either} that either flags")
    if pairs:
        print(
            f"CPU time {our_time:.2f} s against {peer_time:.2f} s: {peer_time / our_time:.0f} times"
        )


if __name__ == "__main__":
    main()
