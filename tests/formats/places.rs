//! The storey and position of each finding.

use mvdcheck::{Finding, Model, Options, Views};

use crate::{SITE, model};

fn findings(step: &str) -> Vec<Finding> {
    let model = Model::from_bytes("site.ifc", step.into()).unwrap();
    let views = Views::load(["tests/formats/tags.mvdxml"]).unwrap();
    mvdcheck::check(&model, &views, &Options::default()).unwrap().findings
}

fn place(step: &str, instance: u64) -> (Option<String>, Option<[f64; 3]>) {
    let finding = findings(step).into_iter().find(|f| f.instance == Some(instance)).unwrap();
    (finding.storey, finding.position)
}

#[test]
fn a_storey_is_found_through_openings_spaces_and_assemblies() {
    for (instance, storey) in [(20, "Upper"), (30, "Upper"), (40, "\"Lower\" & <b>"), (51, "Upper")]
    {
        assert_eq!(place(SITE, instance).0.as_deref(), Some(storey), "#{instance}");
    }
    assert_eq!(place(&SITE.replace("'Upper'", "$"), 20).0.as_deref(), Some("#10"));
}

#[test]
fn a_container_that_is_on_no_storey_does_not_end_the_search() {
    let in_building = "#70=IFCBUILDING('0building0000000000000',$,$,$,$,$,$,$,$,$,$,$);
        #71=IFCRELCONTAINEDINSPATIALSTRUCTURE('0rel710000000000000000',$,$,$,(#30),#70);\n#60=";
    assert_eq!(place(&SITE.replace("#60=", in_building), 30).0.as_deref(), Some("Upper"));
}

#[test]
fn a_position_is_turned_by_each_placement_above_it_and_given_in_metres() {
    assert_eq!(place(SITE, 20).1, Some([10.0, 21.0, 3.0]));
    assert_eq!(place(SITE, 30).1, Some([8.0, 21.0, 3.5]));
    assert_eq!(place(&SITE.replace(".MILLI.", ".CENTI."), 20).1, Some([100.0, 210.0, 30.0]));
}

#[test]
fn cycles_and_broken_chains_give_no_place() {
    assert_eq!(place(SITE, 60), (None, None));
    assert_eq!(place(&SITE.replace("(#11,#22)", "(#999,#22)"), 30).1, None);
    assert_eq!(place(&SITE.replace("10000.", "1.E308"), 30).1, None);
}

#[test]
fn chains_of_any_length_are_followed() {
    const DEPTH: usize = 30_000;
    let mut records = vec![
        "IFCCARTESIANPOINT((1.,0.,0.))".to_owned(),
        "IFCAXIS2PLACEMENT3D(#1,$,$)".to_owned(),
        "IFCLOCALPLACEMENT($,#2)".to_owned(),
        "IFCBUILDINGSTOREY($,$,'Deep',$,$,$,$,$,$,$)".to_owned(),
    ];
    let (mut placement, mut whole) = (3, 4);
    for level in 1..=DEPTH {
        let (next, tag) = (records.len() + 1, if level == DEPTH { "$" } else { "'A1'" });
        records.push(format!("IFCLOCALPLACEMENT(#{placement},#2)"));
        records.push(format!("IFCWALL($,$,$,$,$,#{next},$,{tag},$)"));
        records.push(format!("IFCRELAGGREGATES($,$,$,$,#{whole},(#{}))", next + 1));
        (placement, whole) = (next, next + 1);
    }
    let expected = (Some("Deep".to_owned()), Some([DEPTH as f64 + 1.0, 0.0, 0.0]));
    assert_eq!(place(&model(1, &records), whole as u64), expected);
}
