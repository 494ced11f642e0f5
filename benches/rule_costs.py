"""Geometry and relationships that could make a rule slow, each at two sizes."""

import math
import shutil
from collections.abc import Callable, Iterable, Iterator

from costs import FOLDER, model, wall
from jobs import MVDCHECK, Job, measure, print_table

SHAPE = 10**7
FRAME = [
    f"#{SHAPE + 1}=IFCCARTESIANPOINT((0.,0.,0.));\n",
    f"#{SHAPE + 2}=IFCAXIS2PLACEMENT3D(#{SHAPE + 1},$,$);\n",
    f"#{SHAPE + 3}=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#{SHAPE + 2},$);\n",
    f"#{SHAPE + 4}=IFCDIRECTION((0.,0.,1.));\n",
]


def references(numbers: Iterable[int]) -> str:
    return "(" + ",".join(f"#{number}" for number in numbers) + ")"


def proxy_of(kind: str, item: int) -> list[str]:
    return [
        *FRAME,
        f"#{SHAPE + 5}=IFCSHAPEREPRESENTATION(#{SHAPE + 3},'Body','{kind}',(#{item}));\n",
        f"#{SHAPE + 6}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{SHAPE + 5}));\n",
        f"#{SHAPE + 7}=IFCLOCALPLACEMENT($,#{SHAPE + 2});\n",
        f"#{SHAPE + 8}=IFCWALL('{0:022}',$,'Wall',$,$,#{SHAPE + 7},#{SHAPE + 6},$,$);\n",
    ]


def on_circle(index: int, count: int, radius: float) -> str:
    angle = math.tau * index / count
    return f"{radius * math.cos(angle):.6f},{radius * math.sin(angle):.6f}"


def prism(sides: int) -> Iterator[str]:
    """One closed shell. Its two ends are faces with a point for each side."""
    for index in range(2 * sides):
        place = on_circle(index % sides, sides, sides)
        yield f"#{index + 1}=IFCCARTESIANPOINT(({place},{index // sides}.));\n"
    loops: list[Iterable[int]] = [range(sides, 0, -1), range(sides + 1, 2 * sides + 1)]
    for low in range(1, sides + 1):
        following = low % sides + 1
        loops.append((low, following, following + sides, low + sides))
    faces = range(2 * sides + 3, 2 * sides + 3 + 3 * len(loops), 3)
    for face, loop in zip(faces, loops, strict=True):
        yield f"#{face - 2}=IFCPOLYLOOP({references(loop)});\n"
        yield f"#{face - 1}=IFCFACEOUTERBOUND(#{face - 2},.T.);\n#{face}=IFCFACE((#{face - 1}));\n"
    yield f"#{SHAPE - 1}=IFCCLOSEDSHELL({references(faces)});\n"
    yield f"#{SHAPE}=IFCFACETEDBREP(#{SHAPE - 1});\n"
    yield from proxy_of("Brep", SHAPE)


def star(points: int) -> Iterator[str]:
    """A profile of long thin spikes, whose bounding boxes nearly all overlap."""
    for index in range(points):
        radius = points * (1 if index % 2 else 10)
        yield f"#{index + 1}=IFCCARTESIANPOINT(({on_circle(index, points, radius)}));\n"
    yield f"#{SHAPE - 2}=IFCPOLYLINE({references([*range(1, points + 1), 1])});\n"
    yield f"#{SHAPE - 1}=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{SHAPE - 2});\n"
    yield f"#{SHAPE}=IFCEXTRUDEDAREASOLID(#{SHAPE - 1},$,#{SHAPE + 4},1.);\n"
    yield from proxy_of("SweptSolid", SHAPE)


def boolean_chain(length: int) -> Iterator[str]:
    yield f"#1=IFCBLOCK(#{SHAPE + 2},1.,1.,1.);\n"
    for number in range(2, length + 1):
        yield f"#{number}=IFCBOOLEANRESULT(.UNION.,#{number - 1},#1);\n"
    yield from proxy_of("CSG", length)


def circle_of_parts(length: int) -> Iterator[str]:
    """Each wall is a part of the next, and is placed relative to it."""
    yield from FRAME
    for number in range(1, length + 1):
        following, placement = number % length + 1, length + number
        yield f"#{number}=IFCWALL('{number:022}',$,'Wall',$,$,#{placement},$,$,$);\n"
        yield f"#{placement}=IFCLOCALPLACEMENT(#{length + following},#{SHAPE + 2});\n"
        relation = 2 * length + number
        yield f"#{relation}=IFCRELAGGREGATES('{relation:022}',$,$,$,#{following},(#{number}));\n"


def shared_relationships(members: int) -> Iterator[str]:
    walls = range(10, 10 + members)
    yield from (wall(number) for number in walls)
    listed = references(walls)
    yield f"#1=IFCBUILDINGSTOREY('{1:022}',$,'Storey',$,$,$,$,$,.ELEMENT.,0.);\n"
    yield f"#2=IFCWALLTYPE('{2:022}',$,'Type',$,$,$,$,$,$,.STANDARD.);\n"
    yield "#3=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('EI30'),$);\n"
    yield f"#4=IFCPROPERTYSET('{4:022}',$,'Pset_WallCommon',$,(#3));\n"
    yield f"#5=IFCRELCONTAINEDINSPATIALSTRUCTURE('{5:022}',$,$,$,{listed},#1);\n"
    yield f"#6=IFCRELDEFINESBYTYPE('{6:022}',$,$,$,{listed},#2);\n"
    yield f"#7=IFCRELDEFINESBYPROPERTIES('{7:022}',$,$,$,{listed},#4);\n"


CASES: list[tuple[str, int, Callable[[int], Iterator[str]]]] = [
    ("faces in one shell, and points in two of them", 50_000, prism),
    ("points in one profile of thin spikes", 50_000, star),
    ("boolean results in a chain", 50_000, boolean_chain),
    ("parts and placements in one circle", 50_000, circle_of_parts),
    ("walls that share a storey, a type and a property set", 100_000, shared_relationships),
]


def run(runs: int) -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    rows = []
    for name, count, records_of in CASES:
        paths = [model(f"{records_of.__name__}-{n}", records_of(n)) for n in (count, 10 * count)]
        small, large = (Job("", [MVDCHECK, "certify", path, "--rules", "all"]) for path in paths)
        measure([small, large], runs)
        seconds = f"{small.median:.2f} to {large.median:.2f}"
        memory = f"{small.mebibytes:.0f} to {large.mebibytes:.0f}"
        decided = "no" if "\nDoubts" in large.output else "yes"
        rows.append([f"{count:,} to {10 * count:,} {name}", seconds, memory, decided])
    heading = ["input", "seconds", "MiB", "all decided"]
    print_table(f"certify --rules all, median of {runs}", heading, rows)
