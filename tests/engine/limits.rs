//! Input that would overflow a stack or multiply without end.

use mvdcheck::{Verdict, Views};

use crate::support::*;

fn refusal(view: &str) -> String {
    Views::from_bytes("view.mvdxml", view.into()).unwrap_err().to_string()
}

fn placements(count: usize, parent: impl Fn(usize) -> String) -> String {
    (1..=count)
        .map(|number| format!("#{number}=IFCLOCALPLACEMENT({},$);\n", parent(number)))
        .collect()
}

#[test]
fn deep_xml_is_refused() {
    let groups =
        format!("{}{}", "<TemplateRules>".repeat(100_000), "</TemplateRules>".repeat(100_000));
    assert_eq!(
        refusal(&one_concept("", "IfcWall", &groups)),
        "view.mvdxml:4: elements nest deeper than the limit of 256"
    );
}

#[test]
fn groups_as_deep_as_the_limit_allows_are_checked_and_explained() {
    let body = (0..120).fold(rule("Tag='T1'"), |inner, _| group("nor", &[group("nand", &[inner])]));
    let report = check(&house(), &one_concept(&template("t", "", "Tag:Tag"), "IfcWall", &body));
    assert_eq!(outcomes(&report), ["100|101 102 103|"]);
    assert_eq!(report.findings[0].message, "its Tag must be 'T1'; its Tag is 'T2'");
}

#[test]
fn templates_that_unfold_without_bound_are_refused() {
    let linked = |count: usize, rules: &dyn Fn(usize) -> String| {
        view_xml(
            &(0..count)
                .map(|index| template(&format!("t{index}"), "", &rules(index + 1)))
                .collect::<String>(),
            "",
        )
    };
    let doubling = linked(60, &|next| {
        format!("PlacementRelTo(IfcLocalPlacement@A+t{next} IfcLocalPlacement@B+t{next})")
    });
    assert!(refusal(&doubling).ends_with("has more than 1000000 rules, which is the limit"));
    let chain = linked(20_000, &|next| format!("PlacementRelTo(IfcLocalPlacement@t{next})"));
    assert!(refusal(&chain).ends_with("is more than 128 rules deep, which is the limit"));
}

#[test]
fn entities_that_expand_without_bound_are_refused() {
    let levels: String = (1..12)
        .map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let view = format!(
        "<!DOCTYPE mvdXML [<!ENTITY e0 \"{}\">{levels}]>\n<mvdXML name=\"&e11;\"/>",
        "x".repeat(1000)
    );
    assert!(refusal(&view).starts_with("view.mvdxml:2: the entity &e"));
}

#[test]
fn an_oversized_expression_or_pattern_breaks_only_its_rule() {
    let deep = format!("{}Tag='T1'{}", "(".repeat(5_000), ")".repeat(5_000));
    for (expression, cause) in
        [(&*deep, "limit of 64"), (r"Tag=reg'(\w{1000}){1000}'", "limit of 250,000 characters")]
    {
        let report = check(
            &house(),
            &one_concept(&template("t", "", "Tag:Tag"), "IfcWall", &rule(expression)),
        );
        assert_eq!(report.verdict, Verdict::Inconclusive);
        assert!(report.view_faults[0].message.contains(cause), "{:?}", report.view_faults);
    }
}

#[test]
fn a_long_chain_in_the_model_is_followed_to_its_end() {
    const LINKS: usize = 30_000;
    let chain =
        placements(
            LINKS,
            |number| if number < LINKS { format!("#{}", number + 1) } else { "$".to_owned() },
        );
    let model = model(&format!("{chain}#99999=IFCSITE($,$,'End',$,$,#{LINKS},$,$,$,$,$,$,$,$);"));
    let templates =
        template("t", "", "PlacesObject(IfcSite(Name:Site)) PlacementRelTo(IfcLocalPlacement@t)");
    let concepts = concept("rows", "t", "", &rule("Site='End'")) + &concept("alone", "t", "", "");
    let report = check(&model, &view_xml(&templates, &root("IfcLocalPlacement", "", &concepts)));
    assert_eq!([report.concepts[0].met.len(), report.concepts[1].met.len()], [LINKS, LINKS - 1]);
}

#[test]
fn a_circle_in_the_model_is_gone_round_once() {
    let model = model(&placements(3, |number| format!("#{}", number % 3 + 1)));
    let view = one_concept(
        &template("t", "", "PlacementRelTo:Parent(IfcLocalPlacement@t)"),
        "IfcLocalPlacement",
        &rule("Parent"),
    );
    assert_eq!(outcomes(&check(&model, &view)), ["1 2 3||"]);
}

#[test]
fn sibling_branches_do_not_multiply() {
    let branch = |index| {
        format!(
            "IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition(IfcPropertySet(HasProperties(IfcProperty(Name:P{index}))))))"
        )
    };
    let rules: Vec<_> = (0..60).map(branch).collect();
    let terms: Vec<_> =
        (0..60).map(|index| format!("P{index}='{}'", ["Mark", "Minutes"][index % 2])).collect();
    let report = check(
        &house(),
        &one_concept(&template("t", "", &rules.join(" ")), "IfcWall", &rule(&terms.join(" AND "))),
    );
    assert_eq!(outcomes(&report), ["100 101|102 103|"]);
}

#[test]
fn a_mutated_view_is_refused_or_checked() {
    let model = house();
    let views = ["rows", "templates", "dialects", "inheritance", "version-1.2"];
    let views = views.map(|name| {
        std::fs::read_to_string(project().join(format!("tests/cases/{name}.mvdxml"))).unwrap()
    });
    let mut checked = 0;
    for seed in 0..150 {
        let random = &mut Random(seed);
        // Split at quotes, every other piece is an attribute's value.
        let mut pieces: Vec<_> =
            views[seed as usize % views.len()].split('"').map(str::to_owned).collect();
        for _ in 0..12 {
            let [target, source] = [(); 2].map(|()| 1 + 2 * random.below(pieces.len() / 2));
            let cut = pieces[target].floor_char_boundary(random.below(pieces[target].len() + 1));
            match random.below(60) {
                0 => pieces[target - 1].clear(),
                1..30 => pieces[target] = pieces[source].clone(),
                30..45 => pieces[target].truncate(cut),
                _ => pieces[target].insert_str(
                    cut,
                    random.pick(&["'", "(", " NOT ", ";", "[Size]", "ß", "\\", "&"]),
                ),
            }
        }
        match Views::from_bytes("view.mvdxml", pieces.join("\"").into()) {
            Ok(views) => {
                checked += mvdcheck::check(&model, &views, &Default::default()).map(|_| 1).unwrap()
            }
            Err(error) => assert_eq!(error.file(), Some("view.mvdxml")),
        }
    }
    assert!(checked > 100, "most mutations leave well-formed XML: {checked}");
}

#[test]
fn each_of_many_rule_ids_is_found_and_the_first_slips_are_helped() {
    const COUNT: usize = 400;
    let rules: Vec<_> = (0..COUNT).map(|index| format!("Tag:Label{index}")).collect();
    let mut concepts = String::new();
    for index in 0..COUNT {
        for name in [format!("LABEL{index}"), format!("Lable{index}")] {
            concepts += &concept(&name, "t", "A=mandatory", &rule(&format!("{name}='T1'")));
        }
    }
    let view = view_xml(&template("t", "", &rules.join(" ")), &root("IfcWall", "", &concepts));
    let report = check(&house(), &view);
    assert!(
        outcomes(&report).chunks(2).all(|pair| pair == ["100|101 102 103|", "||100 101 102 103"])
    );
    let helps = [0, COUNT - 1].map(|index| report.view_faults[index].help.clone().unwrap());
    assert_eq!(helps[0], "did you mean `Label0`?");
    assert!(helps[1].starts_with("its RuleIDs are Label0, Label1"), "{}", helps[1]);
}
