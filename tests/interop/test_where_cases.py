"""Holds the cases in tests/rules/cases/where/ against IfcOpenShell's rule executor.

A case and IfcOpenShell must agree on the outcome in each schema, and on the instances at fault,
unless a `differs:` line says why they do not. CASES=TEXT takes only the files with that text in
their path.
"""

import functools
import io
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from unittest import mock

import ifcopenshell
import ifcopenshell.express
import ifcopenshell.validate
import pytest
from ifcopenshell.express import rule_executor

FOLDER = Path(__file__).resolve().parents[1] / "rules/cases/where"

MODEL = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
{records}
ENDSEC;
END-ISO-10303-21;
"""

# Gives a rule the functions of its schema, and none of the other rules.
PRELUDE = """
from ifcopenshell.express.rules import {schema} as compiled
globals().update(
    (name, value)
    for name, value in vars(compiled).items()
    if not (isinstance(value, type) and hasattr(value, "SCOPE"))
)
"""


@dataclass
class Case:
    place: str
    code: str
    outcome: str
    schemas: list[str]
    records: dict[str, str]
    at_fault: set[int] = field(default_factory=set)
    differs: bool = False


class Logger(ifcopenshell.validate.json_logger):
    """IfcOpenShell's own takes each message for a format, and fails on the `%` of a remainder."""

    def log(self, level, message, *args):
        super().log(level, message if args else message.replace("%", "%%"), *args)


def read_cases(path):
    cases, shared = [], {}
    records = shared
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if line == "== shared":
            records = shared = {}
        elif line.startswith("== "):
            code, outcome, *schemas = line[3:].split(":")[0].split()
            records = dict(shared)
            cases.append(Case(f"{path.name}:{number}", code, outcome, schemas, records))
        elif line.startswith("#"):
            records[line.split("=")[0]] = line
        elif line.startswith("differs:"):
            cases[-1].differs = True
        elif message := re.match(r"-> #(\d+):", line):
            cases[-1].at_fault.add(int(message[1]))
    return cases


def decided_cases():
    """A case that ends in a doubt has no outcome to compare."""
    only = os.environ.get("CASES", "")
    paths = [path for path in sorted(FOLDER.glob("*.txt")) if only in str(path)]
    return [case for path in paths for case in read_cases(path) if case.outcome != "doubts"]


@functools.cache
def rule_sources(schema):
    """The source of each compiled rule, by the name of its class."""
    path = Path(rule_executor.__file__).parent / f"rules/{schema}.py"
    blocks = re.split(r"^(?=class |def )", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {name[1]: block for block in blocks if (name := re.match(r"class (\w+):", block))}


def violations(case, schema):
    """Runs the executor with one rule, as it takes seconds to compile all for each model."""
    sources = rule_sources(schema)
    rule = sources.get(case.code.replace(".", "_")) or sources[case.code.split(".")[0]]
    source = io.StringIO(PRELUDE.format(schema=schema) + rule)
    text = MODEL.format(schema=schema, records="\n".join(case.records.values()))
    model = ifcopenshell.file.from_string(text)
    logger = Logger()
    with mock.patch.object(rule_executor, "open", return_value=source, create=True):
        rule_executor.run(model, logger)
    errors = [entry for entry in logger.statements if entry["level"] == "error"]
    return [
        (error["instance"].id() if "instance" in error else None, error["message"])
        for error in errors
    ]


def differences(case):
    found, at_fault = [], set()
    for schema in case.schemas:
        reported = violations(case, schema)
        at_fault.update(instance for instance, _ in reported)
        if bool(reported) != (case.outcome == "fails"):
            found.append(f"in {schema} IfcOpenShell reports {reported or 'nothing'}")
    is_global = None in at_fault
    if not found and not is_global and at_fault != case.at_fault:
        found.append(f"IfcOpenShell reports {sorted(at_fault)}, not {sorted(case.at_fault)}")
    return found


@pytest.mark.parametrize("case", decided_cases(), ids=lambda case: f"{case.place}:{case.code}")
def test_ifcopenshell_agrees_or_the_case_says_why_not(case):
    found = differences(case)
    if case.differs and not found:
        pytest.fail("the case has a `differs:` line, but IfcOpenShell agrees", pytrace=False)
    if found and not case.differs:
        pytest.fail("\n".join(found), pytrace=False)
