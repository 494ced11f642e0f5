//! Which concepts and rules `test` finds uncovered.

use crate::project::*;

#[test]
fn each_rule_of_a_group_is_decided_where_its_condition_selects() {
    let project = Project::new();
    let rules = r#"<TemplateRules operator="or">
        <TemplateRule Parameters="PsetName='Pset_DoorCommon'"/>
        <TemplateRule Parameters="Value='EI30'"/>
        <TemplateRule Parameters="Value='EI120'"/>
        <TemplateRule Parameters="Value[Size]=4"><Applicability><TemplateRule Parameters="PropertyName='Fire rating'"/></Applicability></TemplateRule>
        <TemplateRule Parameters="Value='red'"><Applicability><TemplateRule Parameters="PropertyName='Colour'"/></Applicability></TemplateRule>
    </TemplateRules>"#;
    let concept = |name| {
        format!(
            r#"<Concept name="{name}"><Template ref="f74255a6-0c0e-4f31-84ad-24981db62461"/>{rules}</Concept>"#
        )
    };
    project.replace("view.mvdxml", "</Concepts>", &format!("{}</Concepts>", concept("Choice")));
    let ramps = format!(
        r#"<ConceptRoot applicableRootEntity="IfcRamp"><Concepts>{}</Concepts></ConceptRoot>"#,
        concept("Ramps")
    );
    project.replace("view.mvdxml", "</Roots>", &format!("{ramps}</Roots>"));
    project.replace("view.mvdxml", "'IfcBuildingStorey'", "'IfcSite'");
    project.run(&ACCEPT).expect(0, &[]);
    assert_snapshot("coverage", &project.run(&TEST).text());
}
