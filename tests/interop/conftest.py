"""Opens the reports with the tools that people use. MVDCHECK names the binary to test."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Folder:
    """Holds site.ifc and tags.mvdxml, and runs the command there."""

    def __init__(self, path):
        self.path = path
        for name in ("site.ifc", "tags.mvdxml"):
            shutil.copy(ROOT / "tests/formats" / name, path)

    def check(self, output, *arguments, code=1, **environment):
        binary = Path(os.environ.get("MVDCHECK", ROOT / "target/debug/mvdcheck")).resolve()
        run = subprocess.run(
            [binary, "check", "--mvd", "tags.mvdxml", "-o", output, *(arguments or ["site.ifc"])],
            cwd=self.path,
            env={**os.environ, "SOURCE_DATE_EPOCH": "", **environment},
            capture_output=True,
            text=True,
            check=False,
        )
        assert run.returncode == code, run.stderr
        return self.path / output

    def edit(self, source, target, *replacements):
        text = (self.path / source).read_text()
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        (self.path / target).write_text(text)
        return target

    def next_delivery(self):
        """Arguments for a run in which the door is described, and the stair has lost its tag."""
        self.check("last.json")
        changes = ("'=1+1',$", "'=1+1','Oak'"), ("'S1'", "$"), ("#30", "#300")
        return [self.edit("site.ifc", "v2.ifc", *changes), "--baseline", "last.json"]

    def typed(self):
        """A model in which the wall has a type, and a tag that is still wrong."""
        typing = (
            "#70=IFCWALLTYPE('0type00000000000000000',$,' Brick <240>',$,$,$,$,$,$,.STANDARD.);"
            "#71=IFCRELDEFINESBYTYPE('0rel710000000000000000',$,$,$,(#20),#70);\n#60="
        )
        return self.edit("site.ifc", "typed.ifc", ("#60=", typing), ("#21,$,$", "#21,$,'007'"))

    def troubled_run(self):
        """Arguments for a run with an unreadable model, a damaged one and a broken rule."""
        (self.path / "empty.ifc").touch()
        self.edit("tags.mvdxml", "tags.mvdxml", ("Description[Exists]", "Descr[Exists]"))
        return ["empty.ifc", self.edit("site.ifc", "damaged.ifc", ("'Loop',", "'Loop',(("))]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
