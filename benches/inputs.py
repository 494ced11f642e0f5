"""Large models and views for the benchmark."""

import re
from pathlib import Path

GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
HEADER = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
FOOTER = "ENDSEC;\nEND-ISO-10303-21;\n"


def guid_digits(number: int, count: int) -> str:
    return "".join(GUID_DIGITS[number >> 6 * place & 63] for place in range(count))


def repeated(source: Path, megabytes: int, target: Path) -> Path:
    """The source's records again and again, each time with new numbers and GlobalIds."""
    before, rest = source.read_text(encoding="latin-1").split("DATA;", 1)
    records, after = rest.rsplit("ENDSEC;", 1)
    numbers: dict[str, int] = {}

    def placeholder(match: re.Match[str]) -> str:
        if match["number"]:
            return f"#{{{numbers.setdefault(match['number'], len(numbers))}}}"
        return f"{match['start']}{{copy}}'" if match["start"] else match[0]

    parts = r"(?P<start>\('[0-3][\w$]{17})[\w$]{4}'|'[^']*'|/\*.*?\*/|#(?P<number>\d+)"
    pattern = re.sub(parts, placeholder, records.replace("{", "{{").replace("}", "}}"))
    with target.open("w", encoding="latin-1") as out:
        out.write(f"{before}DATA;")
        copy = 0
        while out.tell() < megabytes * 1_000_000:
            first = copy * len(numbers) + 1
            fresh = range(first, first + len(numbers))
            out.write(pattern.format(*fresh, copy=guid_digits(copy, 4)))
            copy += 1
        out.write(f"ENDSEC;{after}")
    return target


def one_relationship(members: int, target: Path) -> Path:
    """Walls that are all in one containment, one typing and one property relationship."""
    walls = range(100, 100 + members)
    listed = ",".join(f"#{wall}" for wall in walls)
    shared = [
        "IFCBUILDINGSTOREY({id},$,'Storey',$,$,$,$,$,.ELEMENT.,0.)",
        "IFCWALLTYPE({id},$,'Type',$,$,$,$,$,$,.STANDARD.)",
        "IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('EI30'),$)",
        "IFCPROPERTYSET({id},$,'Pset_WallCommon',$,(#3))",
        "IFCRELCONTAINEDINSPATIALSTRUCTURE({id},$,$,$,({all}),#1)",
        "IFCRELDEFINESBYTYPE({id},$,$,$,({all}),#2)",
        "IFCRELDEFINESBYPROPERTIES({id},$,$,$,({all}),#4)",
    ]
    with target.open("w", encoding="ascii") as out:
        out.write(HEADER)
        for number, record in enumerate(shared, 1):
            out.write(f"#{number}={record.format(id=repr(f'{number:022}'), all=listed)};\n")
        out.writelines(f"#{wall}=IFCWALL('{wall:022}',$,'Wall',$,$,$,$,$,$);\n" for wall in walls)
        out.write(FOOTER)
    return target


def property_view(concepts: int, target: Path) -> Path:
    """So many mandatory concepts on IfcElement, each for another property of the usual sets."""
    sets = ["Pset_WallCommon", "Pset_DoorCommon", "Pset_WindowCommon", "Pset_SlabCommon"]
    listed = "".join(
        f'<Concept uuid="c{n}" name="P{n}"><Template ref="f74255a6-0c0e-4f31-84ad-24981db62461"/>'
        '<Requirements><Requirement requirement="mandatory"/></Requirements>'
        f"<TemplateRule Parameters=\"PsetName='{sets[n % len(sets)]}' AND PropertyName='P{n}'\"/>"
        "</Concept>\n"
        for n in range(concepts)
    )
    root = f'<ConceptRoot applicableRootEntity="IfcElement"><Concepts>{listed}</Concepts>'
    target.write_text(f"{root}</ConceptRoot>", encoding="ascii")
    return target
