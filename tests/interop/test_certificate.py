import json
import os
import shutil
import subprocess
from pathlib import Path

from jsonschema import Draft202012Validator
from playwright.sync_api import expect
from referencing import Registry, Resource
from test_html import WALL_NAME, browser, names, visit  # noqa: F401
from test_json import closed

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("MVDCHECK", ROOT / "target/debug/mvdcheck")).resolve()


def test_the_schema_describes_every_field_of_a_certificate():
    report, certificate = (
        json.loads((ROOT / f"docs/{name}.schema.json").read_text(), object_hook=closed)
        for name in ("report", "certificate")
    )
    Draft202012Validator.check_schema(certificate)
    registry = Registry().with_resource("report.schema.json", Resource.from_contents(report))
    validator = Draft202012Validator(certificate, registry=registry)
    suite = ["examples", "tests/certify", "absent.ifc", "--mvd", "tests/certify/mesh.mvdxml"]
    for more in (["--shard", "1/2"], ["--baseline", "tests/certify/format-1.json"]):
        command = [BINARY, "certify", *suite, "--format", "json", *more]
        run = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
        validator.validate(json.loads(run.stdout))
    validator.validate(json.loads((ROOT / "tests/certify/format-1.json").read_text()))


def test_a_large_suite_shows_one_report_at_a_time(folder, visit):  # noqa: F811
    suite = folder.path / "suite"
    suite.mkdir()
    for number in range(1, 120):
        shutil.copy(folder.path / "site.ifc", suite / f"{number:03}.ifc")
    folder.edit("site.ifc", "suite/120.ifc", ("'=1+1',$", "'Last door',$"))
    (suite / "empty.ifc").touch()
    command = [BINARY, "certify", "suite", "--mvd", "tags.mvdxml", "-o", "c.html"]
    subprocess.run(command, cwd=folder.path, capture_output=True, check=False)
    assert (folder.path / "c.html").stat().st_size < 200_000

    page = visit(folder.path / "c.html")
    expect(page.locator("#unreadable-1")).to_be_visible()
    expect(page.locator("#file-report article")).to_have_count(0)
    page.locator(".stages a", has_text="120.ifc").click()
    expect(page.locator("#model-120 h1")).to_have_text("120.ifc")
    expect(names(page).filter(has_text="Last door").first).to_be_visible()
    expect(names(page).filter(has_text=WALL_NAME).first).to_be_visible()

    page.locator(".coverage td a", has_text="2").first.click()
    expect(page.locator("#file-report h1")).to_have_text("002.ifc")
    page.reload()
    expect(names(page).filter(has_text="=1+1").first).to_be_visible()
    expect(names(page).filter(has_text="Last door")).to_have_count(0)
    assert page.title().startswith("Certificate")
