//! `doc`

use std::collections::BTreeSet;

use regex::Regex;

use crate::project::*;

fn captured<'p>(pattern: &str, page: &'p str) -> BTreeSet<&'p str> {
    Regex::new(pattern)
        .unwrap()
        .captures_iter(page)
        .map(|found| found.get(1).unwrap().as_str())
        .collect()
}

fn assert_self_contained(page: &str) {
    let (links, ids) = (captured(r##"href="#([^"]*)""##, page), captured(r#" id="([^"]*)""#, page));
    assert_eq!(links.difference(&ids).collect::<Vec<_>>(), [] as [&&str; 0]);
    assert_eq!(
        captured(r"(<script|<img|<iframe|<[^>]* src=|<[^>]* on[a-z]+=)", page),
        BTreeSet::new()
    );
}

fn section<'p>(page: &'p str, id: &str) -> &'p str {
    page.split_once(&format!("<section id=\"{id}\">"))
        .unwrap()
        .1
        .split_once("</section>")
        .unwrap()
        .0
}

#[test]
fn an_entity_shows_its_own_and_inherited_concepts() {
    let project = Project::new();
    let elements = r#"<ConceptRoot name="Elements" applicableRootEntity="IfcElement"><Concepts>
        <Concept name="Named &lt;b&gt;"><Definitions><Definition><Body><![CDATA[<p onclick="go()">A <em>name</em><script>go()</script><img src="https://example.org/a.png">]]></Body></Definition></Definitions>
          <Template ref="c19ec186-9cfd-47fc-a4d4-9fb35008d04a"/><Requirements><Requirement requirement="excluded"/></Requirements>
          <TemplateRules operator="or"><TemplateRule Parameters="ObjectName='&lt;script&gt;'"/><TemplateRule Parameters="ObjectName[Size]&lt;3" negation="true"/><TemplateRule Parameters="Nmae=1"/></TemplateRules>
        </Concept></Concepts></ConceptRoot></Roots>"#;
    project.replace("view.mvdxml", "</Roots>", elements);
    project.run(&["doc", "view.mvdxml", "-o", "view.html"]).expect(0, &[]);
    let page = project.read("view.html");
    assert_self_contained(&page);
    assert_snapshot("doc-door", section(&page, "entity-IfcDoor"));
    assert!(section(&page, "entity-IfcElement").contains("<p>A <em>name</em>[image]</p>"));
    project.run(&["doc", "view.mvdxml", "-o", "view.mvdxml"]).expect(2, &["is an input"]);
}

#[test]
fn the_diagram_of_a_huge_recursive_template_is_bounded() {
    fn rules(depth: usize) -> String {
        let beneath = if depth == 0 {
            r#"<Template ref="a"/>"#.to_owned()
        } else {
            format!("<AttributeRules>{}</AttributeRules>", rules(depth - 1))
        };
        format!(r#"<AttributeRule AttributeName="HasProperties" RuleID="Part"><EntityRules><EntityRule EntityName="IfcComplexProperty">{beneath}</EntityRule></EntityRules></AttributeRule>"#).repeat(2)
    }
    let project = Project::empty();
    for (depth, boxes, part) in [(1, 7, "→ Tree"), (9, 63, "not drawn")] {
        project.write(
            "tree.mvdxml",
            format!(
                r#"<ConceptTemplate uuid="a" name="Tree"><Rules>{}</Rules></ConceptTemplate>"#,
                rules(depth)
            ),
        );
        let page = project.run(&["doc", "tree.mvdxml"]).expect(0, &[part, ">Part</text>"]).text();
        assert_eq!(page.matches(r#"<rect class="box""#).count(), boxes);
        assert_self_contained(&page);
    }
}

#[test]
fn a_view_for_several_releases_is_shown_for_one() {
    let page = run_in_repository(&["doc", "ifc-basics"])
        .expect(0, &["as they apply to IFC4<", "Not on this page"])
        .text();
    assert_self_contained(&page);
    assert!(!page.contains("entity-IfcBuiltElement"));
    run_in_repository(&["doc", "ifc-basics", "--schema", "IFC2X3"])
        .expect(0, &["as they apply to IFC2X3<"]);
}

#[test]
#[ignore = "needs ../shared"]
fn every_published_view_makes_a_self_contained_page() {
    let views: Vec<_> = std::fs::read_dir("../shared/corpus/mvd")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(views.len() > 20);
    for view in views {
        assert_self_contained(
            &run_in_repository(&["doc", view.to_str().unwrap()]).expect(0, &["</html>"]).text(),
        );
    }
}

#[test]
fn a_page_is_not_written_under_another_formats_extension() {
    let project = Project::new();
    project.run(&["doc", "view.mvdxml", "-o", "view.pdf"]).expect(2, &["the page is HTML"]);
    assert!(!project.path("view.pdf").exists());
}

#[test]
fn limits_have_their_units() {
    let view = include_str!("../lint/units.mvdxml");
    let page_of = |view: &str| {
        let input = mvdcheck::Input::from_bytes("units.mvdxml", view.into());
        mvdcheck::authoring::document([input], None, &Default::default()).unwrap()
    };
    assert!(page_of(view).contains("<code>850</code> <i>in the model’s unit</i>"));

    let millimetres = r#"<Units><IfcSIUnit UnitType="LENGTHUNIT" Prefix="MILLI" Name="METRE"/>"#;
    let page = page_of(&view.replace("<Units>", millimetres));
    for expected in [
        "the view compares length in <b>mm</b> and area in <b>cm²</b>",
        "<code>850</code> <i>mm</i>",
        "<code>800</code> <i>mm, if it is a length</i>",
        "<code>0.5</code></td>",
        "<i>with 7 cm², if it is an area</i>",
    ] {
        assert!(page.contains(expected), "{expected}");
    }

    // As in findings, the size tells the symbol, whatever the unit is called.
    let inches = r#"<Units><IfcConversionBasedUnit UnitType="LENGTHUNIT" Name="foot"><ConversionFactor>
        <ValueComponent>0.0254</ValueComponent><UnitComponent Name="METRE"/>
        </ConversionFactor></IfcConversionBasedUnit>"#;
    assert!(page_of(&view.replace("<Units>", inches)).contains("<code>850</code> <i>in</i>"));
}

#[test]
fn a_number_has_no_unit_unless_its_propertys_name_tells_one() {
    let properties = r#"<AttributeRule AttributeName="HasProperties">"#;
    let set_name = format!(r#"<AttributeRule AttributeName="Name" RuleID="Set"/>{properties}"#);
    for asked in ["Property='Occupants'", "Set='Storage area' AND Property='Occupants'"] {
        let view = include_str!("../lint/units.mvdxml")
            .replace(properties, &set_name)
            .replace("Property='GlazingArea'", asked);
        let input = mvdcheck::Input::from_bytes("units.mvdxml", view.into());
        let page = mvdcheck::authoring::document([input], None, &Default::default()).unwrap();
        assert!(page.contains("<code>500</code></td>"), "{asked}");
    }
}
