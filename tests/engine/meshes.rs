//! Templates that reference themselves, over elements that are connected in circles.

use std::ops::RangeInclusive;

use mvdcheck::{Model, ModelReport, Verdict};

use crate::support::*;

const ONWARD: &str = "ConnectedTo(IfcRelConnectsElements(RelatedElement(IfcElement@t)))";
const BACK: &str = "ConnectedFrom(IfcRelConnectsElements(RelatingElement(IfcElement@t)))";

/// Walls from `#1`, each named `W` and its number. All but the last have a tag.
fn walls(count: usize, links: &[(usize, usize)]) -> Model {
    let mut records = String::new();
    for number in 1..=count {
        let tag = if number < count { "'T'" } else { "$" };
        records += &format!("#{number}=IFCWALL($,$,'W{number}',$,$,$,$,{tag},$);\n");
    }
    for (number, (from, to)) in (count + 1..).zip(links) {
        records += &format!("#{number}=IFCRELCONNECTSELEMENTS($,$,$,$,$,#{from},#{to});\n");
    }
    model(&records)
}

/// From each wall to the right and down.
fn grid(width: usize, height: usize) -> Vec<(usize, usize)> {
    let mut links = Vec::new();
    for number in 1..=width * height {
        if number % width != 0 {
            links.push((number, number + 1));
        }
        if number + width <= width * height {
            links.push((number, number + width));
        }
    }
    links
}

fn both_ways(links: &[(usize, usize)]) -> Vec<(usize, usize)> {
    links.iter().flat_map(|&(from, to)| [(from, to), (to, from)]).collect()
}

fn checked(model: &Model, rules: &str, body: &str) -> ModelReport {
    let templates = template("t", "", rules) + &template("relation", "", "Name:Label");
    // An unrated concept is decided, and spares wording thousands of findings.
    check(model, &view_xml(&templates, &root("IfcWall", "", &concept("c", "t", "", body))))
}

/// How many walls meet the concept. All must be decided.
fn met(model: &Model, rules: &str, body: &str) -> usize {
    let report = checked(model, rules, body);
    assert_eq!(report.concepts[0].undetermined, [0; 0], "{body}: {:?}", report.notes);
    report.concepts[0].met.len()
}

#[test]
fn grids_and_chains_are_decided() {
    for (width, height) in [(5, 5), (20, 20), (1500, 1)] {
        let count = width * height;
        let links = grid(width, height);
        for (model, onward) in [
            (walls(count, &links), format!("{ONWARD} {BACK}")),
            (walls(count, &both_ways(&links)), ONWARD.to_owned()),
        ] {
            let rules = format!("Name:Name Tag:Tag {onward}");
            for (expression, expected) in [
                (format!("Name='W{count}'"), count),
                ("Name='W0'".to_owned(), 0),
                ("NOT Name='W7'".to_owned(), 0),
                ("Name='W0' OR Name='W1'".to_owned(), count),
                ("Name='W0' AND Name='W1'".to_owned(), 0),
                ("Name[Exists]=FALSE".to_owned(), 0),
            ] {
                assert_eq!(met(&model, &rules, &rule(&expression)), expected, "{expression}");
            }
            assert_eq!(met(&model, &rules, ""), count);
        }
    }
}

#[test]
fn one_way_must_pass_all_that_a_conjunction_asks() {
    let rules = format!("Name:Name {ONWARD}");
    let ends = rule("Name='W1' AND Name='W100'");
    assert_eq!(met(&walls(100, &both_ways(&grid(10, 10))), &rules, &ends), 100);
    // In a chain, only a way from one end passes both.
    assert_eq!(met(&walls(100, &both_ways(&grid(100, 1))), &rules, &ends), 2);
}

#[test]
fn a_way_may_have_to_avoid_an_element() {
    let (model, rules) = (walls(25, &both_ways(&grid(5, 5))), format!("Name:Name {ONWARD}"));
    assert_eq!(met(&model, &rules, &rule("Name='W1' AND NOT Name='W13'")), 24);
    // A way goes on while it can, so only one that starts in the corner leaves out its neighbour.
    assert_eq!(met(&model, &rules, &rule("Name='W1' AND NOT Name='W2'")), 1);
}

#[test]
fn a_broken_constraint_spreads_as_far_as_it_must() {
    for (width, height) in [(20, 20), (3000, 1)] {
        let count = width * height;
        let model = walls(count, &both_ways(&grid(width, height)));
        let tagged = format!("Name:Name Tag{{Tag='T'}} {ONWARD}");
        assert_eq!(met(&model, &tagged, ""), count - 1);
        assert_eq!(met(&model, &tagged, &rule("Name='W1'")), count - 1);
        assert_eq!(met(&model, &tagged, &rule(&format!("Name='W{count}'"))), 0);
    }
    // The last of a ring has no tag, and each needs its next to fit.
    let ring: Vec<_> = (1..=500).map(|number| (number, number % 500 + 1)).collect();
    let needs_next = format!("Tag{{Tag='T'}} {}", ONWARD.replacen('(', "{[Size]>0}(", 1));
    assert_eq!(met(&walls(500, &ring), &needs_next, ""), 0);
    assert_eq!(met(&walls(501, &ring), &needs_next, ""), 500);
}

#[test]
fn conditions_and_nested_concepts_are_decided() {
    let model = walls(100, &both_ways(&grid(10, 10)));
    let rules = format!("Name:Name {}", ONWARD.replacen('(', ":Link(", 1));
    assert_eq!(met(&model, &rules, &guarded("Link[Exists]=TRUE", &rule("Name='W0'"))), 0);
    // From a corner's neighbour, the way into the corner leads on through its other neighbour.
    assert_eq!(met(&model, &rules, &guarded("Link[Exists]=TRUE", &rule("Name='W55'"))), 100);
    for (own, asked, expected) in [("", "TRUE", 0), ("", "FALSE", 100), ("Name='W1'", "FALSE", 100)]
    {
        let body = format!(
            r#"<TemplateRule Parameters="{own}"><References><Concept name="Link"><Template ref="relation"/>
            <TemplateRules>{}</TemplateRules></Concept></References></TemplateRule>"#,
            rule(&format!("Label[Exists]={asked}"))
        );
        assert_eq!(met(&model, &rules, &body), expected, "{own} {asked}");
    }
}

#[test]
fn a_constraint_may_lead_back_to_its_own_template() {
    let model = walls(3, &both_ways(&grid(3, 1)));
    let related = "IfcRelConnectsElements{Other='W2'}(RelatedElement(IfcElement(Name:Other ConnectedFrom(IfcRelConnectsElements(RelatedElement(IfcElement@t))))))";
    assert_eq!(met(&model, &format!("ConnectedTo({related})"), ""), 3);
    assert_eq!(met(&model, &format!("ConnectedTo({})", related.replace("W2", "W0")), ""), 0);
}

#[test]
fn a_limit_is_named_with_its_number() {
    let mut links = Vec::new();
    for from in 1..=12 {
        links.extend((1..=12).filter(|&to| to != from).map(|to| (from, to)));
    }
    let templates = template("t", "", &format!("Name:Name Tag:Tag {ONWARD}"));
    let selection =
        format!(r#"<Applicability><Template ref="name"/>{}</Applicability>"#, rule("Name='W1'"));
    let concepts = concept("c", "t", "A=mandatory", &rule("Name=Tag[Value]"));
    let view = view_xml(
        &(templates + &template("name", "", "Name:Name")),
        &root("IfcWall", &selection, &concepts),
    );
    let report = check(&walls(12, &links), &view);
    assert_eq!((report.verdict, &*outcomes(&report)[0]), (Verdict::Inconclusive, "||1"));
    let doubt = report.doubts.iter().find(|doubt| doubt.code == "limit").unwrap();
    assert_eq!(doubt.message, "#1 passes the limit of 100,000 ways round a circle of references");
}

/// Whether a wall keeps `bounds` on its links to walls that do, where one on the way counts as such.
fn keeps_bounds(
    wall: usize,
    links: &[(usize, usize)],
    bounds: &RangeInclusive<usize>,
    way: &[usize],
) -> bool {
    let mut fitting = 0;
    for &(_, to) in links.iter().filter(|link| link.0 == wall) {
        let fits = way.contains(&to) || keeps_bounds(to, links, bounds, &[way, &[to]].concat());
        fitting += usize::from(fits);
    }
    bounds.contains(&fitting)
}

#[test]
fn an_upper_cardinality_gives_the_same_in_any_order() {
    let shapes: [&[(usize, usize)]; 3] = [
        &[(0, 1), (1, 0)],
        &[(0, 1), (0, 2), (1, 0), (2, 0), (2, 1)],
        &[(0, 1), (0, 3), (1, 2), (2, 3), (3, 0)],
    ];
    for (cardinality, bounds) in [("Zero", 0..=0), ("One", 1..=1), ("ZeroToOne", 0..=1)] {
        let name = r#"AttributeName="ConnectedTo""#;
        let templates = template("t", "", &format!("Name:Name {ONWARD}"))
            .replace(name, &format!(r#"{name} Cardinality="{cardinality}""#));
        let concepts = concept("c", "t", "", &rule("Name[Exists]=TRUE"));
        let view = view_xml(&templates, &root("IfcWall", "", &concepts));
        for shape in shapes {
            for order in [[1, 2, 3, 4], [4, 3, 2, 1], [2, 3, 1, 4], [3, 1, 4, 2], [2, 1, 4, 3]] {
                let links = Vec::from_iter(shape.iter().map(|&(a, b)| (order[a], order[b])));
                let report = check(&walls(4, &links), &view);
                for wall in 1..=4 {
                    let expected = keeps_bounds(wall, &links, &bounds, &[]);
                    let is_met = report.concepts[0].met.contains(&(wall as u64));
                    assert_eq!(is_met, expected, "{cardinality} #{wall} in {links:?}");
                }
            }
        }
    }
}

fn limit_of(report: &ModelReport) -> (&str, &str) {
    let doubt = report.doubts.iter().find(|doubt| doubt.code == "limit").unwrap();
    (&doubt.message, &doubt.help)
}

/// The report of a mandatory concept on the walls that `selection` is true of.
fn checked_where(model: &Model, selection: &str, rules: &str, body: &str) -> ModelReport {
    let templates = template("t", "", rules)
        + &template("relation", "", "Name:Label")
        + &template("name", "", "Name:Name");
    let selection =
        format!(r#"<Applicability><Template ref="name"/>{}</Applicability>"#, rule(selection));
    let concepts = concept("c", "t", "A=mandatory", body);
    check(model, &view_xml(&templates, &root("IfcWall", &selection, &concepts)))
}

fn with_nested(own: &str, nested: &str) -> String {
    format!(
        r#"<TemplateRule Parameters="{own}"><References><Concept name="Next"><Template ref="relation"/>
        <TemplateRules>{}</TemplateRules></Concept></References></TemplateRule>"#,
        rule(nested)
    )
}

#[test]
fn the_owners_of_a_nested_concept_share_one_limit() {
    let rules =
        format!("Name:Name {} {BACK}", ONWARD.replace("RelatedElement", "RelatedElement:Next"));
    let chain = walls(300, &grid(300, 1));
    assert_eq!(met(&chain, &rules, &with_nested("Name='W0'", "Label[Exists]=TRUE")), 0);

    let never = "Name='W0' AND NOT Name='W1'";
    let report = checked_where(&chain, "Name='W300'", &rules, &with_nested(never, "Label='W2'"));
    assert_eq!(outcomes(&report), ["|300|"]);
    let body = with_nested(never, "Label[Exists]=TRUE");
    let report = checked_where(&chain, "Name='W300'", &rules, &body);
    assert_eq!(outcomes(&report), ["||300"]);
    assert_eq!(
        limit_of(&report).0,
        "#300 passes the limit of 16,666 values on the ways to the owners that meet a nested concept"
    );
}

#[test]
fn a_value_is_not_unique_because_a_limit_hid_its_twin() {
    let (chain, rules) = (walls(2000, &grid(2000, 1)), format!("Name:Name {ONWARD}"));
    let ends = "Name='W1' OR Name='W2000'";
    let report = checked_where(&chain, ends, &rules, &rule("Name[Unique]=TRUE"));
    assert_eq!(outcomes(&report), ["||1 2000"]);
    assert!(limit_of(&report).0.contains("limit of 500 references of a template to itself"));
}

#[test]
fn rows_that_a_recursion_multiplies_are_helped_as_circles_are() {
    let (model, rules) = (walls(25, &grid(5, 5)), format!("Name:Name {ONWARD} {BACK}"));
    let report = checked_where(&model, "Name='W1'", &rules, &rule("Name[Unique]=TRUE"));
    assert!(limit_of(&report).1.starts_with("ask without the template's reference to itself"));
}

#[test]
fn a_value_is_not_unique_because_a_limit_hid_whether_its_twin_counts() {
    // #1 and #2 share a tag, and only #1 heads a chain that is too long for the applicability.
    let mut records =
        "#1=IFCWALL($,$,'T',$,$,$,$,'T',$);#2=IFCWALL($,$,'T',$,$,$,$,'T',$);".to_owned();
    for number in 3..2000 {
        let before = if number == 3 { 1 } else { number - 1 };
        records += &format!("#{number}=IFCWALL($,$,'W',$,$,$,$,$,$);");
        records +=
            &format!("#{}=IFCRELCONNECTSELEMENTS($,$,$,$,$,#{before},#{number});", number + 2000);
    }
    let templates =
        template("t", "", &format!("Name:Name Tag:Tag {ONWARD}")) + &template("own", "", "Tag:Own");
    let selection = format!(
        r#"<Applicability><Template ref="t"/><TemplateRules>{}</TemplateRules></Applicability>"#,
        rule("Name[Value]=Tag[Value]")
    );
    let concepts = concept("a", "own", "", &rule("Own[Unique]=TRUE"))
        + &concept("b", "own", "", &rule("Own[Unique]=FALSE"));
    let report =
        check(&model(&records), &view_xml(&templates, &root("IfcWall", &selection, &concepts)));
    for concept in &report.concepts {
        assert_eq!(concept.undetermined[..2], [1, 2]);
    }
}

#[test]
fn one_instance_does_not_spend_the_allowance_of_the_next() {
    let links: Vec<_> =
        (1..=900).map(|from| (from, if from % 3 == 0 { from - 2 } else { from + 1 })).collect();
    let templates = template("t", "", &format!("Name:Name HasOpenings:Next {ONWARD}")).replace(
        "</References>",
        r#"</References><Constraints><Constraint Expression="Name[Exists]=TRUE"/></Constraints>"#,
    ) + &template("relation", "", "Name:Label");
    let concepts = concept("c", "t", "", &with_nested("", "Label='none'"));
    let (model, view) =
        (walls(900, &both_ways(&links)), view_xml(&templates, &root("IfcWall", "", &concepts)));
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(one_thread.install(|| check(&model, &view)).concepts[0].unmet.len(), 900);
}
