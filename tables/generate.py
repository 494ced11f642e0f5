"""Writes the tables in this folder. README.md gives their format and their sources."""

import argparse
import re
import sqlite3
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASES = ["IFC2X3", "IFC4", "IFC4X3"]

Row = dict[str, str]

# What a set may be on, by the end of its template type. Any other may be on occurrences and types.
HOLDERS = {"OCCURRENCEDRIVEN": "occurrence", "PERFORMANCEDRIVEN": "history"}

# IFC4 publishes these sets without a class.
MISSING_CLASSES = {
    "Pset_CivilElementCommon": "IfcCivilElement",
    "Pset_ElectricFlowStorageDevicePHistory": "IfcElectricFlowStorageDevice",
    "Pset_ElementAssemblyCommon": "IfcElementAssembly",
    "Pset_SpatialZoneCommon": "IfcSpatialZone",
}

# What IFC4 means by a faulty row, as IFC4X3 shows. The published row stays valid beside it.
INTENDED_IN_IFC4 = {
    ("Qto_BuildingStoreyBaseQuantities", "NetHeigtht"): {"property": "NetHeight"},
    ("Qto_BuildingElementProxyQuantities", "NetSurfaceArea"): {"kind": "QuantityArea"},
    ("Qto_BuildingElementProxyQuantities", "NetVolume"): {"kind": "QuantityVolume"},
}

# A reference property is published with these types, to which it cannot refer.
IMPOSSIBLE_REFERENCES = {
    "IFC2X3": {"IfcClassificationReference", "IfcPowerMeasure", "IfcReal", "IfcTimeSeriesValue"},
    "IFC4": set(),
    "IFC4X3": {"IfcCostValue", "IfcDocumentReference"},
}

# The unit is that of the first axis, and a compound system has that of its horizontal part.
SYSTEMS = """
    select crs.code, crs.type, crs.deprecated, unit.conv_factor
    from crs_view crs
    left join compound_crs compound
        on compound.auth_name = crs.auth_name and compound.code = crs.code
    left join projected_crs projected
        on projected.auth_name = crs.auth_name
        and projected.code = coalesce(compound.horiz_crs_code, crs.code)
    left join axis
        on axis.coordinate_system_auth_name = projected.coordinate_system_auth_name
        and axis.coordinate_system_code = projected.coordinate_system_code
        and axis.coordinate_system_order = 1
    left join unit_of_measure unit
        on unit.auth_name = axis.uom_auth_name and unit.code = axis.uom_code
    where crs.auth_name = 'EPSG'
"""


def read_rows(path: Path) -> Iterator[Row]:
    """A row with too few cells goes on in the next line: some enumerations hold a line break."""
    heading, *lines = path.read_text(encoding="utf-8").splitlines()
    columns = heading.split("\t")
    row = ""
    for line in lines:
        row += line
        if row.count("\t") == len(columns) - 1:
            yield dict(zip(columns, map(str.strip, row.split("\t")), strict=True))
            row = ""
    if row:
        sys.exit(f"{path}: cannot read {row[:80]!r}")


def classes_of(row: Row) -> list[str]:
    published = row["applies_to"] or MISSING_CLASSES[row["set"]]
    # A name after a slash may hold spaces.
    classes = re.split(r" (?=Ifc)", published)
    condition = re.fullmatch(r"(\w+)\.PredefinedType=(\w+)", row["type_value"])
    if condition and classes == [condition[1]]:
        return [f"{condition[1]}/{condition[2]}"]
    return classes


def details_of(release: str, row: Row) -> str:
    if row["kind"] == "Enumerated":
        return row["items"]
    if row["kind"] == "Reference" and row["data_types"] in IMPOSSIBLE_REFERENCES[release]:
        return ""
    return "|".join(row["data_types"].split())


def property_lines(release: str, rows: dict[str, list[Row]], path: str) -> Iterator[str]:
    """The path is the name of a set, or `set/property` for the members of a complex property."""
    indent = " " * (path.count("/") + 1)
    for row in rows[path]:
        cells = [row["property"], row["kind"].removeprefix("Quantity"), details_of(release, row)]
        yield indent + "\t".join(cells).rstrip()
        yield from property_lines(release, rows, f"{path}/{row['property']}")


def standard_sets(spec: Path, release: str) -> str:
    properties: dict[str, list[Row]] = defaultdict(list)
    for row in read_rows(spec / "property-sets" / f"{release}-properties.tsv"):
        intended = INTENDED_IN_IFC4.get((row["set"], row["property"]))
        if intended and release == "IFC4":
            properties[row["set"]].append(row | intended)
        properties[row["set"]].append(row)
    lines = [
        f"# Facts of the standard sets of {release}, a standard of buildingSMART International.",
        "# Generated: see README.md.",
    ]
    sets = read_rows(spec / "property-sets" / f"{release}-sets.tsv")
    for row in sorted(sets, key=lambda row: row["set"]):
        holders = HOLDERS.get(row["template_type"].partition("_")[2], "any")
        lines.append("\t".join([row["set"], holders, "|".join(classes_of(row))]))
        lines.extend(property_lines(release, properties, row["set"]))
    return "\n".join(lines) + "\n"


def as_ranges(codes: list[int]) -> list[str]:
    runs: list[list[int]] = []
    for code in sorted(codes):
        if runs and runs[-1][-1] == code - 1:
            runs[-1].append(code)
        else:
            runs.append([code])
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def epsg_systems() -> str:
    # Imported here, so that --check needs no pyproj.
    folder = Path(import_module("pyproj.datadir").get_data_dir())
    with closing(sqlite3.connect(folder / "proj.db")) as database:
        metadata = dict(database.execute("select key, value from metadata"))
        systems = database.execute(SYSTEMS).fetchall()
    groups: dict[str, list[int]] = defaultdict(list)
    for code, kind, is_deprecated, metres in systems:
        status = "deprecated" if is_deprecated else "current"
        unit = f"{metres:.12g}" if metres else "-"
        groups[f"{kind.split()[0]} {status} {unit}"].append(int(code))
    lines = [
        "# Facts of the EPSG Geodetic Parameter Dataset, which IOGP owns.",
        "# Generated: see README.md.",
        f"version {metadata['EPSG.VERSION']} of {metadata['EPSG.DATE']}",
    ]
    for group, codes in sorted(groups.items()):
        lines.append(" ".join([group, *as_ranges(codes)]))
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spec", type=Path, default=HERE.parent.parent / "shared/rules/spec")
    parser.add_argument(
        "--check", action="store_true", help="only compare the tables of the standard sets"
    )
    arguments = parser.parse_args()
    tables = {f"sets-{name}.txt": standard_sets(arguments.spec, name) for name in RELEASES}
    if not arguments.check:
        tables["epsg.txt"] = epsg_systems()
    for name, table in tables.items():
        if not arguments.check:
            (HERE / name).write_bytes(table.encode())
        elif (HERE / name).read_bytes() != table.encode():
            sys.exit(f"tables/{name} differs from its source; tables/generate.py writes it")


if __name__ == "__main__":
    main()
