"""Drives the page in headless Chromium: the one that CHROMIUM names, or the one on PATH."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

WALL_NAME = '</script><script>document.title="run"</script>'


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def visit(browser):
    """Opens a report, and fails the test on any error of the page or any request it makes."""
    troubles, contexts = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", troubles.append)
        page.on("console", lambda message: troubles.append(message.text))
        page.on("request", lambda r: r.url == path.as_uri() or troubles.append(r.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert troubles == []


def names(page):
    return page.locator(".finding bdi")


def test_names_that_look_like_markup_stay_text(folder, visit):
    page = visit(folder.check("r.html"))
    assert names(page).all_text_contents()[:3] == [WALL_NAME, "=1+1", "<script>"]
    assert page.title() == "site.ifc: fails"
    assert page.locator("script").count() == 2


def test_search_finds_names_ids_and_messages(folder, visit):
    page = visit(folder.check("r.html"))
    for text, found in [
        ("0CHAIR", ["<script>"]),
        ("description upper", ["=1+1"]),
        ("#60", ["Loop"]),
        ("no such thing", []),
    ]:
        page.get_by_label("Search").fill(text)
        expect(names(page)).to_have_text(found)
    page.get_by_text("Clear filters").click()
    expect(names(page)).to_have_count(6)


def test_filters_combine(folder, visit):
    page = visit(folder.check("r.html"))
    page.get_by_label("Entity").select_option("IfcDoor")
    expect(names(page)).to_have_text(["=1+1", "=1+1"])
    page.get_by_label("Severity").select_option("warning")
    expect(page.locator(".group h3 bdi")).to_have_text(["Described"])
    # What is an error at handover is a warning in design.
    page.get_by_label("Exchange").select_option("Design")
    expect(page.locator(".group h3 bdi")).to_have_text(["Tagged"])


def test_a_row_of_a_breakdown_filters(folder, visit):
    page = visit(folder.check("r.html"))
    page.get_by_role("button", name='"Lower" & <b>').click()
    expect(names(page)).to_have_text(["<script>"])


def test_findings_group_by_element(folder, visit):
    page = visit(folder.check("r.html"))
    page.get_by_label("Grouping").select_option("element")
    expect(page.locator(".group")).to_have_count(5)
    expect(page.locator(".group", has_text="=1+1").locator(".finding")).to_have_count(2)


@pytest.mark.parametrize("has_clipboard", [True, False])
def test_the_global_ids_of_what_is_shown_are_copied(folder, visit, has_clipboard):
    page = visit(folder.check("r.html"), permissions=["clipboard-read", "clipboard-write"])
    page.evaluate("navigator.clipboard.writeText('')")
    if not has_clipboard:
        page.evaluate("navigator.clipboard.writeText = undefined")
    page.get_by_label("Search").fill("upper 0000")
    page.locator(".tally .copy").click()
    expect(page.locator(".tally .copy")).to_have_text("Copied 2")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.split() == ["0wall00000000000000000", "0door00000000000000000"]


def test_the_matrix_has_each_concepts_result_in_each_exchange(folder, visit):
    cells = visit(folder.check("r.html")).locator(".concepts .cell").all_inner_texts()
    assert cells == [
        "5 warnings\nrecommended",
        "5 errors\nmandatory",
        "–",
        "1 warning\nrecommended",
    ]


def test_what_is_new_comes_first_and_what_is_fixed_is_listed(folder, visit):
    page = visit(folder.check("r.html", *folder.next_delivery()))
    expect(page.locator(".baseline")).to_contain_text("1 new error, 1 fixed, 5 known")
    expect(names(page).first).to_have_text("Stair")
    for state, found in [("new", ["Stair"]), ("fixed", ["=1+1"])]:
        page.get_by_label("Baseline").select_option(state)
        expect(names(page)).to_have_text(found)


def test_without_scripts_the_verdicts_causes_and_faults_still_show(folder, visit):
    page = visit(folder.check("r.html", *folder.troubled_run(), code=2), java_script_enabled=False)
    text = page.inner_text("main")
    for words in ["Unreadable", "is incomplete", "Tagged: 4 × ", "model's file (1)", "to mend (1)"]:
        assert words in text


def test_a_long_definition_is_folded(folder, visit):
    folder.edit("tags.mvdxml", "tags.mvdxml", ("Give it a tag.", "Give it a tag. " * 30 + "Truly."))
    advice = visit(folder.check("r.html")).locator(".advice")
    expect(advice).not_to_contain_text("Truly.")
    advice.get_by_role("button").click()
    expect(advice).to_contain_text("Truly.")


def test_a_phone_needs_no_sideways_scrolling(folder, visit):
    page = visit(folder.check("r.html"), viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def many_walls(folder, count):
    walls = (f"#{n}=IFCWALL('{n:022}',$,'Wall {n}',$,$,$,$,$,$);" for n in range(100, count + 95))
    return folder.edit("site.ifc", "many.ifc", ("#60=", "\n".join([*walls, "#60="])))


def test_paper_gets_the_rows_that_the_screen_folds_away(folder, visit):
    page = visit(folder.check("r.html", many_walls(folder, 60)))
    assert names(page).count() < 20
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(names(page)).to_have_count(61)
    expect(page.get_by_label("Search")).to_be_hidden()


def test_100_000_findings_make_a_small_document_and_are_all_searched(folder, visit):
    page = visit(folder.check("r.html", many_walls(folder, 100_000)))
    expect(page.locator(".tally")).to_contain_text("100,001 findings")
    shown = names(page).count()
    page.locator(".more").click()
    expect(names(page)).to_have_count(shown + 100)
    page.get_by_label("Grouping").select_option("element")
    assert page.locator("*").count() < 2_000
    page.get_by_label("Search").fill("wall 99999")
    expect(page.locator(".group h3 bdi")).to_have_text(["Wall 99999"])


def test_findings_group_and_filter_by_type(folder, visit):
    page = visit(folder.check("r.html", folder.typed()))
    page.get_by_label("Grouping").select_option("type")
    expect(page.locator(".group h3 bdi")).to_have_text([" Brick <240>", "(no type)"])
    page.locator("button[data-filter=type]", has_text="Brick").click()
    expect(names(page)).to_have_text([WALL_NAME])
    expect(page.locator(".finding .tag")).to_have_text("tag 007")
