import csv

import openpyxl
from lxml import etree

ODD_NAME = 'Tür, "a"\nb\\u{7}\\u{ffff}'


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_the_workbook_has_the_verdicts_and_the_findings_with_filters(folder):
    book = openpyxl.load_workbook(folder.check("r.xlsx"))
    assert book.sheetnames == ["Summary", "Findings", "Concepts"]
    summary = [(row["Exchange"], row["Verdict"], row["Errors"]) for row in records(book["Summary"])]
    assert summary == [("(all)", "fails", 5), ("Design", "conforms", 0), ("Handover", "fails", 5)]
    findings = book["Findings"]
    assert (findings.auto_filter.ref, findings.freeze_panes) == ("A1:Q7", "A2")
    door = records(findings)[1]
    assert (door["Name"], door["Storey"], door["Line"]) == ("=1+1", "Upper", 31)
    assert ODD_NAME in [row["Name"] for row in records(findings)]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_a_name_too_long_for_a_cell_is_cut(folder):
    model = folder.edit("site.ifc", "long.ifc", ("'Loop'", f"'{'x' * 40_000}'"))
    findings = records(openpyxl.load_workbook(folder.check("r.xlsx", model))["Findings"])
    assert max(len(row["Name"]) for row in findings) == 32_767


def test_the_workbook_shows_what_is_new_and_fixed(folder):
    book = openpyxl.load_workbook(folder.check("r.xlsx", *folder.next_delivery()))
    assert [row["Name"] for row in records(book["Findings"]) if row["Baseline"] == "new"] == [
        "Stair"
    ]
    assert [row["Concept"] for row in records(book["Fixed"])] == ["Described"]


def test_the_workbook_shows_what_stood_in_the_way(folder):
    book = openpyxl.load_workbook(folder.check("r.xlsx", *folder.troubled_run(), code=2))
    assert records(book["Summary"])[0]["Verdict"] == "unreadable"
    kinds = [row["Severity"] for row in records(book["Faults"])]
    assert kinds == [
        "unreadable",
        "inconclusive",
        "doubt",
        "undetermined",
        "model-fault",
        "view-fault",
    ]


def test_csv_keeps_formulas_as_text(folder):
    formulas = ["=1+1", "+1", "-1", "@SUM(A1)", " =1"]
    for formula in formulas:
        path = folder.check("r.csv", folder.edit("site.ifc", "f.ifc", ("'Loop'", f"'{formula}'")))
        with path.open(encoding="utf-8-sig", newline="") as file:
            names = [row["Name"] for row in csv.DictReader(file)]
        assert names[3:5] == [ODD_NAME, f"'{formula}"]


def test_junit_is_well_formed_and_counts_its_cases(folder):
    root = etree.parse(folder.check("r.xml", *folder.troubled_run(), code=2)).getroot()
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for element in [root, *root]:
        for count, tag in tags.items():
            if element is root and count == "skipped":
                assert element.get(count) is None, "Jenkins allows none on the root"
            else:
                assert int(element.get(count)) == len(element.findall(f".//{tag}"))
    assert (root.get("failures"), root.get("errors")) == ("1", "3")
    assert ODD_NAME in root.findtext(".//failure")


def test_the_workbook_has_the_type_and_the_tag_as_text(folder):
    findings = records(openpyxl.load_workbook(folder.check("r.xlsx", folder.typed()))["Findings"])
    assert {(row["Type"], row["Tag"]) for row in findings} == {
        (" Brick <240>", "007"),
        (None, None),
    }
