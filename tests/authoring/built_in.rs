//! The views in mvd/ against their snapshots in snapshots/.

use crate::project::run_in_repository;

#[test]
fn ifc_basics_is_as_stored_and_covered_both_ways() {
    let run = run_in_repository(&[
        "test",
        "mvd/ifc-basics.mvdxml",
        "mvd/tests",
        "--snapshots",
        "snapshots",
    ]);
    let text = run
        .expect(0, &["concepts both met and unmet", "rules in groups both met and unmet"])
        .text();
    assert!(!text.contains("  never ") && !text.contains("orphan"), "{text}");
}

#[test]
fn general_usage_is_as_stored() {
    let run = run_in_repository(&[
        "test",
        "mvd/general-usage.mvdxml",
        "tests/builtin",
        "--snapshots",
        "snapshots",
    ]);
    let text = run.expect(0, &[]).text();
    assert!(!text.contains("orphan"), "{text}");
}
