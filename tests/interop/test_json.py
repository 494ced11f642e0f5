import json
from pathlib import Path

from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = (ROOT / "docs/report.schema.json").read_text()


def closed(node):
    """The schema lets later releases add fields; this one must describe all that it writes."""
    return {**node, "additionalProperties": False} if "properties" in node else node


def test_the_schema_describes_every_field(folder):
    Draft202012Validator.check_schema(json.loads(SCHEMA))
    validator = Draft202012Validator(json.loads(SCHEMA, object_hook=closed))
    house = [ROOT / "examples/house.ifc", "--mvd", "general-usage"]
    reports = [
        folder.check("tables.json", *house),
        folder.check("baseline.json", *folder.next_delivery()),
        folder.check("troubled.json", *folder.troubled_run(), code=2),
    ]
    for report in reports:
        validator.validate(json.loads(report.read_text()))


def test_a_stored_report_is_still_valid():
    stored = json.loads((ROOT / "tests/formats/format-1.json").read_text())
    validator = Draft202012Validator(json.loads(SCHEMA))
    validator.validate(stored)
    assert not validator.is_valid({**stored, "format": 2})
