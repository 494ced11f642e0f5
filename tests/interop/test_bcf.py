import io
import math
import zipfile
from pathlib import Path

import pytest
from bcf.bcfxml import load
from lxml import etree
from PIL import Image

SCHEMAS = Path(__file__).resolve().parents[3] / "shared/schemas"
XSD_OF_FILE = {
    "bcf.version": "version.xsd",
    "extensions.xml": "extensions.xsd",
    "markup.bcf": "markup.xsd",
    "viewpoint.bcfv": "visinfo.xsd",
}
DOOR = "0door00000000000000000"
WALL = "0wall00000000000000000"

pytestmark = pytest.mark.parametrize("version", ["2.1", "3.0"])


def topics(folder, version, *arguments, **options):
    path = folder.check("r.bcf", *arguments, "--bcf-version", version, **options)
    project = load(path)
    assert project.version.version_id == version
    # The client reads lazily, and closes the file with the project.
    for topic in project.topics.values():
        assert topic.markup
        assert len(topic.viewpoints) <= 1
    return project.topics


def viewpoint(topic):
    (only,) = topic.viewpoints.values()
    return only


def vector(element):
    return [element.x, element.y, element.z]


def degrees_off_centre(topic, point):
    camera = viewpoint(topic).visualization_info.perspective_camera
    sight = [p - e for p, e in zip(point, vector(camera.camera_view_point), strict=True)]
    along = sum(s * d for s, d in zip(sight, vector(camera.camera_direction), strict=True))
    return math.degrees(math.acos(min(1, along / math.hypot(*sight))))


@pytest.mark.skipif(not SCHEMAS.is_dir(), reason="the XSDs of BCF are in ../shared")
@pytest.mark.parametrize("each", ["cause", "element"])
@pytest.mark.parametrize(("run", "code"), [("next_delivery", 1), ("troubled_run", 2)])
def test_every_file_is_valid(folder, version, each, run, code):
    flags = ["--bcf-version", version, "--bcf-topics", each]
    with zipfile.ZipFile(folder.check("r.bcf", *getattr(folder, run)(), *flags, code=code)) as bcf:
        files = [name for name in bcf.namelist() if not name.endswith(("/", ".png"))]
        assert len(files) == len(set(files)) > 4
        for name in files:
            xsd = SCHEMAS / f"bcf-{version}" / XSD_OF_FILE[Path(name).name]
            etree.XMLSchema(file=xsd).assertValid(etree.fromstring(bcf.read(name)))


def test_a_topic_for_each_cause_selects_its_elements_and_has_them_in_sight(folder, version):
    by_type = {t.topic.topic_type: t for t in topics(folder, version, "site.ifc").values()}
    assert viewpoint(by_type["Warning"]).get_selected_guids() == [DOOR]
    assert degrees_off_centre(by_type["Warning"], [8, 21, 3.5]) < 0.01
    error = by_type["Error"]
    assert error.topic.title.startswith("5 × Tagged: ")
    assert "'<script>', on \"Lower\" & <b>" in error.topic.description
    selected = viewpoint(error).get_selected_guids()
    assert selected == [WALL, DOOR, "0chair0000000000000000", "0proxy0000000000000000"]
    assert all(degrees_off_centre(error, point) < 30 for point in ([10, 21, 3], [8, 21, 3.5]))


def test_a_topic_for_each_element_holds_all_its_findings(folder, version):
    found = topics(folder, version, "site.ifc", "--bcf-topics", "element").values()
    assert len(found) == 5
    (door,) = (t for t in found if t.topic.title == "IfcDoor '=1+1': 2 findings")
    assert viewpoint(door).get_selected_guids() == [DOOR]
    assert "error: Tagged" in door.topic.description
    assert "warning: Described" in door.topic.description


def test_the_next_delivery_updates_and_closes_the_same_topics(folder, version):
    first = {guid: t.topic.topic_type for guid, t in topics(folder, version, "site.ifc").items()}
    second = topics(folder, version, *folder.next_delivery())
    assert first.keys() == second.keys()
    statuses = {first[guid]: topic.topic.topic_status for guid, topic in second.items()}
    assert statuses == {"Error": "Open", "Warning": "Closed"}


def test_two_models_of_one_project_have_topics_of_their_own(folder, version):
    assert len(topics(folder, version, "site.ifc", folder.edit("site.ifc", "copy.ifc"))) == 4


def test_what_stood_in_the_way_is_a_topic(folder, version):
    found = topics(folder, version, *folder.troubled_run(), code=2).values()
    assert {topic.topic.title for topic in found} >= {
        "The model could not be read: empty.ifc",
        "The check is incomplete: damaged.ifc",
        "Faults of the model's file: damaged.ifc",
        "Faults of the view, for its author to mend: damaged.ifc",
    }


@pytest.mark.parametrize(
    ("epoch", "date"), [("", "2024-05-06T07:30:00Z"), ("1000000000", "2001-09-09T01:46:40Z")]
)
def test_the_date_is_the_models_or_the_builds(folder, version, epoch, date):
    found = topics(folder, version, "site.ifc", SOURCE_DATE_EPOCH=epoch).values()
    assert {str(topic.topic.creation_date) for topic in found} == {date}


def test_each_viewpoint_has_a_plan_with_its_elements_in_colour(folder, version):
    colours = {"Error": (0xDC, 0x44, 0x37), "Warning": (0xF0, 0xAD, 0x2D)}
    dots = {}
    for topic in topics(folder, version, "site.ifc").values():
        image = Image.open(io.BytesIO(viewpoint(topic).snapshot)).convert("RGB")
        counts = {colour: count for count, colour in image.getcolors()}
        dots[topic.topic.topic_type] = counts[colours[topic.topic.topic_type]]
    # The wall and the door have a position, and only the door has a warning.
    assert dots["Error"] == 2 * dots["Warning"]
