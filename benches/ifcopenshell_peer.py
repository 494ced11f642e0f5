"""IfcOpenShell's side of the benchmark: `open MODEL`, or `mvd MODEL VIEW`.

Prints the seconds that the work itself took, without starting Python or importing.
"""

import importlib
import os
import sys
import time
from collections.abc import Callable


def check_view(by_type: Callable[[str], list[object]], view: str) -> None:
    """Extracts and validates each concept on each instance, as python-mvdxml documents it."""
    package = importlib.import_module("ifcopenshell.mvd")
    checker = importlib.import_module("ifcopenshell.mvd.mvd")
    for root in package.concept_root.parse(view):
        for concept in root.concepts():
            try:
                rules = package.rule("EntityRule", root.entity, concept.template().rules)
                for instance in by_type(root.entity):
                    checker.validate_data(concept, checker.extract_data(rules, instance))
            except Exception:
                # It cannot read every concept; leaving those out only flatters its time.
                continue


def main(work: str, path: str, view: str = "") -> None:
    ifcopenshell = importlib.import_module("ifcopenshell")
    start = time.perf_counter()
    model = ifcopenshell.open(path)
    if work == "mvd":
        check_view(model.by_type, view)
    print(f"\n{time.perf_counter() - start}", flush=True)
    # Freeing a large model takes seconds that nobody has to wait for.
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
