import json
import os
import subprocess
from pathlib import Path

from jsonschema import Draft202012Validator
from referencing import Registry, Resource
from test_json import closed

ROOT = Path(__file__).resolve().parents[2]


def test_the_schema_describes_every_field_of_a_certificate():
    report, certificate = (
        json.loads((ROOT / f"docs/{name}.schema.json").read_text(), object_hook=closed)
        for name in ("report", "certificate")
    )
    Draft202012Validator.check_schema(certificate)
    registry = Registry().with_resource("report.schema.json", Resource.from_contents(report))
    validator = Draft202012Validator(certificate, registry=registry)
    binary = Path(os.environ.get("MVDCHECK", ROOT / "target/debug/mvdcheck")).resolve()
    suite = ["examples", "tests/certify", "absent.ifc", "--mvd", "tests/certify/mesh.mvdxml"]
    for more in (["--shard", "1/2"], ["--baseline", "tests/certify/format-1.json"]):
        command = [binary, "certify", *suite, "--format", "json", *more]
        run = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
        validator.validate(json.loads(run.stdout))
    validator.validate(json.loads((ROOT / "tests/certify/format-1.json").read_text()))
