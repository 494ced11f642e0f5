//! The findings of rules against an earlier report.

use crate::support::*;

const CHECK: &str = "check a.ifc --mvd names.mvdxml --concept name";

/// The exit code, then the new errors and the known, fixed and not rechecked findings.
fn changes(before: (&[Edit], &str), now: (&[Edit], &str)) -> (i32, [u64; 4]) {
    let folder = Folder::with(before.0);
    folder.run(&format!("{CHECK} {} -o last.json", before.1));
    folder.write("a.ifc", edited(VALID, now.0));
    let (code, model) = folder.report(&format!("{CHECK} {} --baseline last.json", now.1));
    let changes = &model["baseline"];
    let count = |name| changes[name].as_u64().unwrap();
    let fixed = changes["fixed"].as_array().unwrap().len() as u64;
    (code, [count("new_errors"), count("known"), fixed, count("not_rechecked")])
}

#[test]
fn a_finding_is_fixed_only_if_its_rule_was_checked_again() {
    let loose: (&[Edit], _) = (&[LOOSE_DOOR], "--rules SPS007");
    assert_eq!(changes(loose, loose), (0, [0, 1, 0, 0]));
    assert_eq!(changes(loose, (&[], "--rules SPS007")), (0, [0, 0, 1, 0]));
    assert_eq!(changes(loose, (&[], "--rules GRF003")), (0, [0, 0, 0, 1]));
    assert_eq!(changes(loose, (&[], "")), (0, [0, 0, 0, 1]));
    assert_eq!(changes(loose, (&[LOOSE_DOOR], "--rules agreements")), (1, [1, 1, 0, 0]));
    assert_eq!(changes((&[NO_DEPTH], "--validate"), (&[], "--validate")), (0, [0, 0, 1, 0]));
}

#[test]
fn to_waive_is_not_to_fix_and_to_stop_waiving_is_new() {
    let (open, waived): ((&[Edit], _), (&[Edit], _)) =
        ((&[LOOSE_DOOR], "--rules SPS007"), (&[LOOSE_DOOR], "--rules SPS007 --skip SPS007"));
    assert_eq!(changes(open, waived), (0, [0, 0, 0, 0]));
    assert_eq!(changes(waived, open), (1, [1, 0, 0, 0]));
}

#[test]
fn new_findings_of_rules_that_the_baseline_lacked_are_explained() {
    let folder = Folder::with(&[LOOSE_DOOR, NO_DEPTH]);
    folder.run(&format!("{CHECK} -o last.json"));
    let ran = folder.run(&format!("{CHECK} --validate --rules SPS007 --baseline last.json"));
    ran.expect(1, &["rules that the baseline did not check account for 2 new findings"]);
}

#[test]
fn a_fault_in_the_shape_of_another_element_is_new() {
    const IN_THE_DOOR: &[Edit] =
        &[NO_DEPTH, ("#13,#12,$,$)", "$,$,$,$)"), ("'Front',$,$,$,$", "'Front',$,$,#13,#12")];
    assert_eq!(
        changes((&[NO_DEPTH], "--validate"), (&[NO_DEPTH], "--validate")),
        (0, [0, 1, 0, 0])
    );
    assert_eq!(
        changes((&[NO_DEPTH], "--validate"), (IN_THE_DOOR, "--validate")),
        (1, [1, 0, 1, 0])
    );
}

#[test]
fn a_known_wrong_reference_excuses_no_broken_rule() {
    const WRONG_POSITION: Edit = ("(#9,$,#16", "(#9,#1,#16");
    const WRONG_ITEM: Edit = ("'SweptSolid',(#10)", "'SweptSolid',(#13)");
    assert_eq!(
        changes((&[WRONG_POSITION], "--validate"), (&[WRONG_POSITION, NO_DEPTH], "--validate")),
        (1, [1, 1, 0, 0])
    );
    assert_eq!(
        changes((&[WRONG_ITEM], "--validate"), (&[WRONG_ITEM], "--validate")),
        (3, [0, 1, 0, 0])
    );
}

#[test]
fn a_value_that_became_unreadable_is_not_fixed() {
    let rules = "--rules GRF004,SPS007";
    let before: &[Edit] = &[LOOSE_DOOR, ("'EPSG:25832'", "'EPSG:1'")];
    assert_eq!(
        changes((before, rules), (&[LOOSE_DOOR, ("'EPSG:25832'", "1")], rules)),
        (3, [0, 1, 0, 1])
    );
}
