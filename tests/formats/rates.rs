//! The pass rate of each view.

use crate::{Folder, model, wall};

fn view(name: &str, bounds: &str, rule: &str) -> String {
    format!(
        r#"<mvdXML><Templates><ConceptTemplate uuid="t{name}" applicableEntity="IfcElement"><Rules>
        <AttributeRule AttributeName="Tag" RuleID="Tag"/></Rules></ConceptTemplate></Templates>
        <Views><ModelView uuid="v{name}" name="{name}"><Roots>
        <ConceptRoot uuid="r{name}" applicableRootEntity="IfcWall">{bounds}<Concepts>
        <Concept uuid="c{name}" name="Tagged"><Template ref="t{name}"/>
        <Requirements><Requirement requirement="mandatory"/></Requirements>
        <TemplateRules><TemplateRule Parameters="{rule}"/></TemplateRules></Concept>
        </Concepts></ConceptRoot></Roots></ModelView></Views></mvdXML>"#
    )
}

fn two_views(bounds: &str, rule: &str) -> Folder {
    let folder = Folder::new();
    folder.write(
        "m.ifc",
        model(1, &[wall("0a", "A"), wall("0b", "A"), wall("0c", "A"), wall("0d", "B")]),
    );
    folder.write("tags.mvdxml", view("Hard", bounds, rule));
    folder.write("easy.mvdxml", view("Easy", "", "Tag[Exists]=TRUE"));
    folder
}

#[test]
fn an_easy_view_does_not_lift_the_rate_of_a_hard_one() {
    let folder = two_views("", "Tag='A'");
    folder.check("m.ifc --mvd easy.mvdxml -o r.html -o r.xlsx").expect(
        1,
        &[
            "view Hard  fails, 3 of 4 checks passed (75%)",
            "view Easy  conforms, 4 of 4 checks passed (100%)",
        ],
    );
    let page = folder.read("r.html");
    assert!(page.contains("<b>75%</b><strong>Hard</strong>") && !page.contains("87%"));
    assert!(folder.unzipped("r.xlsx").contains(r#"<sheet name="Views""#));

    folder.check("m.ifc site.ifc --mvd easy.mvdxml -o r.html");
    let page = folder.read("r.html");
    assert!(page.contains("lowest rate: Hard") && !page.contains("87%"));
}

#[test]
fn a_doubt_or_a_broken_bound_counts_for_its_own_view_alone() {
    let results = |folder: Folder| {
        let report = folder.check("m.ifc --mvd easy.mvdxml --format json").json();
        let views = report["models"][0]["view_results"].as_array().unwrap().clone();
        views
            .iter()
            .map(|v| format!("{} {} {}", v["verdict"], v["passed"], v["errors"]))
            .collect::<Vec<_>>()
    };
    assert_eq!(results(two_views("", "Tog='A'")), [r#""inconclusive" 0 0"#, r#""conforms" 4 0"#]);
    let at_most_one = r#"<Applicability maxOccurrence="1"/>"#;
    assert_eq!(
        results(two_views(at_most_one, "Tag[Exists]=TRUE")),
        [r#""fails" 4 1"#, r#""conforms" 4 0"#]
    );
}
