"""The IDS peers' side of the benchmark: `ifctester MODEL IDS`, or `ifcfast MODEL IDS`.

Prints the number of failing (specification, instance) pairs, and the seconds that reading and
checking took, without starting Python, importing or writing a report.
"""

import importlib
import os
import sys
import time
from typing import NoReturn


def finish(failing: int, start: float) -> NoReturn:
    print(f"\n{failing} {time.perf_counter() - start}", flush=True)
    # Freeing a large model takes seconds that nobody has to wait for.
    os._exit(0)


def ifctester(path: str, ids_path: str) -> None:
    ifcopenshell = importlib.import_module("ifcopenshell")
    reader = importlib.import_module("ifctester.ids")
    reader.get_schema()  # Loading the XSD is part of starting.
    start = time.perf_counter()
    ids, model = reader.open(ids_path), ifcopenshell.open(path)
    ids.validate(model)
    # What a prohibited specification selects is not listed as failed.
    failing = (
        each.applicable_entities if each.maxOccurs == 0 else each.failed_entities
        for each in ids.specifications
    )
    finish(sum(map(len, failing)), start)


def ifcfast(path: str, ids_path: str) -> None:
    checker = importlib.import_module("ifcfast.ids")
    importlib.import_module("pandas")  # Or else it is imported while the clock runs.
    start = time.perf_counter()
    report = checker.validate_ids(ids_path, path)
    finish(int(report.specs["failed"].sum()), start)


if __name__ == "__main__":
    {"ifctester": ifctester, "ifcfast": ifcfast}[sys.argv[1]](*sys.argv[2:])
