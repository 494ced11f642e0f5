//! `mvdcheck rules`, and the table in the docs.

use std::fs;

use mvdcheck::RuleList;

use crate::support::*;

#[test]
fn a_rule_is_explained_by_its_code() {
    let mut text = String::new();
    for name in ["sps007", "GRF003", "MAT000", "IfcShapeModel.WR11", "IfcWall", "header-policy"] {
        text += &format!("$ mvdcheck rules {name}\n{}\n", run(&["rules", name]).expect(0, &[]).out);
    }
    snapshot("explained", &text);
    run(&["rules"]).expect(0, &["agreements (errors)", "practices (warnings)", "SPS007"]);
    assert_eq!(
        run(&["rules", "GRF003", "--format", "json"]).json()["rules"][0]["severity"],
        "warning"
    );
    run(&["rules", "IfcShapeModel.WR1"]).assert_refused("did you mean `IfcShapeModel.WR11`");
    run(&["rules", "IfcOrganization"]).assert_refused("has no WHERE rule");
}

#[test]
fn no_code_but_a_where_rule_has_a_dot() {
    assert!(RuleList::all().rules.iter().all(|rule| !rule.code.contains('.')));
    assert!(RuleList::named("where").unwrap().rules.iter().all(|rule| rule.code.contains('.')));
}

/// `UPDATE_SCHEMAS=1` writes the page.
#[test]
fn the_docs_have_every_rule() {
    let mut page = "# List of rules\n\nWhat [`--rules`](rules.md) checks, and the markers of the \
        [scorecard](certify.md#scorecard). `mvdcheck rules CODE` adds how to mend a finding.\n"
        .to_owned();
    for set in ["agreements", "practices", "header-policy", "markers"] {
        page += &format!("\n## {set}\n\n| Code | Releases | It asks |\n|---|---|---|\n");
        for rule in RuleList::named(set).unwrap().rules {
            let releases =
                if rule.releases.len() == 3 { "all".to_owned() } else { rule.releases.join(", ") };
            let demand = rule.demand.replace('_', "\\_").replace('$', "\\$");
            page += &format!("| `{}` | {releases} | **{}.** {demand} |\n", rule.code, rule.title);
        }
    }
    let path = project().join("docs/rule-list.md");
    if std::env::var_os("UPDATE_SCHEMAS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == page, "UPDATE_SCHEMAS=1 writes docs/rule-list.md");
}

#[test]
#[ignore = "needs ../shared"]
fn each_active_rule_of_the_service_is_here_with_its_severity() {
    let table = fs::read_to_string(project().join("../shared/rules/agreements.tsv")).unwrap();
    let mut active = 0;
    for row in table.lines().skip(1) {
        let [code, _, severity, disabled, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        if disabled == "yes" {
            assert!(RuleList::named(code).unwrap_err().to_string().contains("switched"), "{code}");
            continue;
        }
        let rule = RuleList::named(code).unwrap().rules.remove(0);
        assert_eq!(
            rule.severity.map_or("none".to_owned(), |it| it.to_string()),
            severity,
            "{code}"
        );
        active += 1;
    }
    assert_eq!(active, 69 + 24);
}
