//! Real views and real exports.

use serde_json::Value;

use crate::support::*;

fn certify(arguments: &[&str]) -> Value {
    let corpus = project().join("../shared/corpus");
    Ran::of(command_in(&corpus, &["certify", "--format", "json"]).args(arguments)).json()
}

#[test]
#[ignore = "needs ../shared"]
fn breps_are_outside_the_reference_view_and_tessellations_are_not() {
    let models = ["ifc/archicad20_fzk_haus_ifc4.ifc", "ifc/sketchup_pcert_architecture_ifc4.ifc"];
    let report = certify(&[models[0], models[1], "--mvd", "mvd/bsi-ReferenceView_V1-2.mvdxml"]);
    let fzk =
        fields(&report["certificate"]["files"][0]["out_of_scope"], &["entity", "is_reported"]);
    for expected in
        ["IfcFacetedBrep true", "IfcClosedShell false", "IfcFace false", "IfcPolyLoop false"]
    {
        assert!(fzk.contains(&expected.to_owned()), "{fzk:?}");
    }
    // Two profiles have polylines, where the view's templates ask for an IfcIndexedPolyCurve.
    let sketchup = fields(&report["certificate"]["files"][1]["out_of_scope"], &["entity"]);
    assert_eq!(sketchup, ["IfcPolyline"]);
    assert!(outcomes(&report["models"][1]).starts_with("passed passed"));
}

#[test]
#[ignore = "needs ../shared"]
fn only_the_whole_views_of_the_corpus_have_a_scope() {
    let views = std::fs::read_dir(project().join("../shared/corpus/mvd")).unwrap();
    let mut whole: Vec<_> =
        views.map(|view| view.unwrap().file_name().into_string().unwrap()).collect();
    whole.retain(|view| {
        let report = certify(&["ifc/xbim-MinimalWindow.ifc", "--mvd", &format!("mvd/{view}")]);
        report["models"][0]["stages"][2]["outcome"] != "skipped"
    });
    whole.sort();
    let expected = [
        "bsi-IFC4_ADD2",
        "bsi-ReferenceView_V1-2",
        "ifcdoc-ReferenceView_V1-1",
        "owl-IFC4precast_V1.01",
    ];
    assert_eq!(whole, expected.map(|name| format!("{name}.mvdxml")));
}
