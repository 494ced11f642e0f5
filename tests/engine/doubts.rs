//! What keeps a model without findings from conforming, and what must not.

use mvdcheck::authoring::{LintOptions, lint};
use mvdcheck::{Gate, Input, Model, ModelReport, Options, Severity, Status, Verdict};

use crate::common::Folder;
use crate::support::*;

const DOOR: &str = "#1=IFCDOOR('d',$,'Front',$,$,$,$,$,2.,0.9,.GATE.,$,$);";

/// The door meets it.
fn sound_view() -> String {
    let rules = "Name:Name OverallWidth:Width PredefinedType:Kind ObjectPlacement:Place \
        IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition:Set))";
    let named = concept("named", "t", "A=mandatory", &rule("Name='Front'"));
    let other = concept("other", "t", "A=mandatory", &rule("Kind!='DOOR'"));
    view_xml(&template("t", "IfcDoor", rules), &root("IfcDoor", "", &(named + &other)))
}

fn edited(edits: &[(&str, &str)]) -> String {
    let mut view = sound_view();
    for (old, new) in edits {
        assert!(view.contains(old), "there is no {old}");
        view = view.replacen(old, new, 1);
    }
    view
}

fn codes(report: &ModelReport) -> Vec<&str> {
    report.doubts.iter().filter(|doubt| doubt.affects_verdict).map(|doubt| &*doubt.code).collect()
}

#[test]
fn a_lint_error_in_what_decides_is_a_doubt_at_the_same_place() {
    let misspelt_root = root("IfcWalls", "", &concept("w", "t", "A=mandatory", "")) + "</Roots>";
    let specialization = r#"<Specializations><Specialization><ConceptRoot ref="elsewhere"/></Specialization></Specializations>"#.to_owned() + "<Concepts>";
    for (old, new, code) in [
        ("Kind!='DOOR'", "Kind!='DOORS'", "unknown-enum-value"),
        ("Kind!='DOOR'", "SELF[Type]!='IfcDoors'", "unknown-entity"),
        ("Kind!='DOOR'", "NOT (Width>0,24)", "ambiguous-value"),
        ("Kind!='DOOR'", "NOT (Width>'wide')", "impossible-comparison"),
        ("Kind!='DOOR'", "Width>=", "expression-syntax"),
        ("Kind!='DOOR'", "Name!=Back'", "ambiguous-value"),
        ("Kind!='DOOR'", "Name!=regex'B.*'", "ambiguous-value"),
        ("Kind!='DOOR'", "Name>0..1", "ambiguous-value"),
        ("Kind!='DOOR'", "Name>'50mm'", "ambiguous-value"),
        ("Kind!='DOOR'", "Name!=−5", "ambiguous-value"),
        ("Parameters=\"Kind!='DOOR'", "unit=\"m\" Parameters=\"Width>0", "skipped-content"),
        (
            "Parameters=\"Kind!='DOOR'",
            "Parameters=\"Name\"/><TemplateRule Usage=\"optional\" Description=\"Name[Exists]=TRUE\"><RuleMessage/></TemplateRule><TemplateRule Parameters=\"Name",
            "skipped-content",
        ),
        ("</Concepts>", "<!-- Walls -> <Concept/> <!-- Slabs --></Concepts>", "skipped-content"),
        ("</Concepts>", "<Concept ref=\"elsewhere\"/></Concepts>", "skipped-content"),
        ("</Roots>", "<xi:include href=\"more.xml\"/></Roots>", "skipped-content"),
        ("<Requirements>", "<Requirements>mandatory", "skipped-content"),
        (
            "<Concepts>",
            "<Applicability minOccurrence=\"1\"><Template ref=\"lost\"/></Applicability><Concepts>",
            "missing-template",
        ),
        ("Parameters=\"Kind", "negate=\"true\" Parameters=\"Kind", "skipped-content"),
        ("</Concepts>", "</Concepts><Concept name=\"astray\"/>", "skipped-content"),
        ("</Roots>", &misspelt_root, "unknown-entity"),
        ("<ConceptRoot ", "<ConceptRoot maxOccurrence=\"none\" ", "invalid-value"),
        ("RuleID=\"Name\"", "RuleID=\"Name\" Cardinality=\"Two\"", "invalid-value"),
        ("exchangeRequirement=\"A\"", "exchangeRequirement=\"C\"", "missing-exchange"),
        ("<Roots>", "<BaseView ref=\"elsewhere\"/><Roots>", "missing-view"),
        ("<Concepts>", "<Specialization ref=\"elsewhere\"/><Concepts>", "skipped-content"),
        ("<Concepts>", &specialization, "missing-root"),
        ("<Concept ", "<Concept baseConcept=\"elsewhere\" ", "missing-base-concept"),
    ] {
        let view = edited(&[(old, new)]);
        let report = check(&model(DOOR), &view);
        assert_eq!(report.verdict, Verdict::Inconclusive, "{new}");
        let Some(doubt) = report.doubts.iter().find(|doubt| doubt.code == code) else {
            panic!("{new}: {:?}", report.doubts)
        };
        let linted = lint([Input::from_bytes("view.mvdxml", view.into())], &LintOptions::default());
        let is_same = |lint: &mvdcheck::authoring::Lint| {
            lint.severity == Severity::Error
                && (&*lint.fault.code, Some(lint.fault.line), Some(lint.fault.column))
                    == (code, doubt.line, doubt.column)
        };
        assert!(linted.unwrap().diagnostics.iter().any(is_same), "{new}");
    }
}

#[test]
fn a_fault_that_can_hide_nothing_is_no_doubt() {
    let of_walls =
        root("IfcWall", "", &concept("w", "t", "A=mandatory", &rule("Nmae='x'"))) + "</Roots>";
    let of_ifc2x3 =
        root("IfcGasTerminalType", "", &concept("g", "t", "A=mandatory", "")) + "</Roots>";
    let unrated = concept("u", "t", "A=not-relevant", &rule("Nmae='x'")) + "</Concepts>";
    for (old, new) in [
        ("RelatingPropertyDefinition", "RelatingDefinition"),
        ("<Concept ", "<Concept colour=\"red\" "),
        ("<Concepts>", "<Notes><Note by=\"a tool\">Draft</Note></Notes><Concepts>"),
        (
            "<Concepts>",
            "<Definitions><Definition><Body><p>As in Name[Value]='x'</p></Body></Definition></Definitions><Concepts>",
        ),
        ("<Concepts>", "<x:Note>Name it [Type]-[Size]</x:Note><Concepts>"),
        ("<Concepts>", "<!-- in -> out --><!-- <Concept/> --><Concepts>"),
        ("<Concepts>", "<Applicability><Template ref=\"lost\"/></Applicability><Concepts>"),
        ("<Template ref", "<Template id=\"t1\" ref"),
        ("Kind!='DOOR'", "Name!=IfcGUID"),
        ("Kind!='DOOR'", "Name!=6'"),
        ("</Roots>", &of_walls),
        ("</Roots>", &of_ifc2x3),
        ("</Concepts>", &unrated),
    ] {
        let report = check(&model(DOOR), &edited(&[(old, new)]));
        assert_eq!((report.verdict, codes(&report)), (Verdict::Conforms, vec![]), "{new}");
    }
}

#[test]
fn a_doubt_leaves_the_outcomes_and_names_only_its_own_concepts() {
    let report = check(&model(DOOR), &edited(&[("'DOOR'", "'DOORS'")]));
    assert_eq!(outcomes(&report), ["1||", "1||"]);
    assert_eq!(report.doubts[0].concept_indexes, [1]);
    let verdicts: Vec<_> = report.exchanges.iter().map(|exchange| exchange.verdict).collect();
    assert_eq!(verdicts, [Verdict::Inconclusive, Verdict::Unrated]);
}

#[test]
fn a_doubt_of_a_recommendation_counts_only_where_warnings_fail() {
    let view = edited(&[("mandatory", "recommended"), ("Name='Front'", "Kind!='DOORS'")]);
    let mut gate = Gate::default();
    let report = check(&model(DOOR), &view);
    assert_eq!((report.verdict, report.status(gate)), (Verdict::Conforms, Status::Passed));
    gate.fail_on = Severity::Warning;
    assert_eq!(report.status(gate), Status::Inconclusive);
    let mut options = Options::default();
    options.fail_on = Severity::Warning;
    assert_eq!(check_with(&model(DOOR), &view, &options).verdict, Verdict::Inconclusive);
}

#[test]
fn a_dangling_reference_is_a_doubt_only_where_a_rule_reads_it() {
    let unplaced = model(&DOOR.replace("'Front',$,$,$", "'Front',$,$,#99"));
    assert_eq!(check(&unplaced, &sound_view()).verdict, Verdict::Conforms);
    let report = check(&unplaced, &edited(&[("Kind!='DOOR'", "Place[Exists]=FALSE")]));
    assert_eq!(
        (report.verdict, codes(&report)),
        (Verdict::Inconclusive, vec!["dangling-reference"])
    );
    assert_eq!(report.doubts[0].line, Some(4));
}

#[test]
fn a_guessed_encoding_is_a_doubt_only_for_characters_that_it_cannot_give() {
    let mut bytes = step("IFC4", &DOOR.replace("Front'", "Front~'")).into_bytes();
    let tilde = bytes.iter().position(|&byte| byte == b'~').unwrap();
    bytes[tilde] = 0xC4;
    let model = Model::from_bytes("model.ifc", bytes).unwrap();
    let codes_of =
        |parameters| codes(&check(&model, &edited(&[("Name='Front'", parameters)]))).join(" ");
    assert_eq!(codes_of("Name='FrontÄ'"), "");
    assert_eq!(codes_of("Name!='FrontД'"), "guessed-encoding");
}

#[test]
fn a_view_for_another_edition_is_checked_but_takes_nothing_away() {
    let failing = edited(&[
        ("'Front'", "'Back'"),
        ("name=\"View\"", "name=\"View\" applicableSchema=\"IFC4\""),
    ]);
    let exception = r#"<Concept baseConcept="named" override="true"><Template ref="t"/></Concept>"#;
    let with_view = |schema: &str| {
        let roots = root("IfcDoor", "", exception);
        let view = format!(
            r#"<ModelView name="More" applicableSchema="{schema}"><Roots>{roots}</Roots></ModelView></Views>"#
        );
        check(&model(DOOR), &failing.replace("</Views>", &view))
    };
    assert_eq!(with_view("IFC4").verdict, Verdict::Conforms);
    let report = with_view("IFC4_ADD1");
    assert_eq!((report.verdict, report.views.len()), (Verdict::Fails, 2));
    assert!(with_view("IFC2X3").notes.concat().contains("'More' is written for IFC2X3"));
}

#[test]
fn a_misspelt_type_is_a_doubt_where_a_value_may_have_any() {
    let model = model("#1=IFCPROPERTYSINGLEVALUE('P',$,IFCLENGTHMEASURE(1.),$);");
    let entity = "IfcPropertySingleValue";
    let verdict = |parameters| {
        check(
            &model,
            &one_concept(&template("t", entity, "NominalValue:Value"), entity, &rule(parameters)),
        )
        .verdict
    };
    assert_eq!(verdict("Value!=IfcLenghtMeasure"), Verdict::Inconclusive);
    assert_eq!(verdict("Value!=IfcAreaMeasure"), Verdict::Conforms);
    assert_eq!(verdict("Value!='IfcSomethingOfOurOwn'"), Verdict::Conforms);
}

#[test]
fn what_a_link_brings_in_is_checked_or_in_doubt() {
    let failing = concept("base", "t", "", &rule("Name='Back'"));
    let lender = root(
        "IfcWall",
        "",
        &failing
            .replace("<Requirements>", r#"<Requirements><Requirement requirement="mandatory"/>"#),
    )
    .replace("<ConceptRoot ", r#"<ConceptRoot uuid="lender" "#);
    let other_view = format!(
        r#"<ModelView uuid="other" applicableSchema="IFC2X3"><Roots>{lender}</Roots></ModelView></Views>"#
    );
    let extending = r#"<Specializations><Specialization><ConceptRoot ref="lender"/></Specialization></Specializations><Concepts>"#;
    let mut edits = vec![("</Views>", &*other_view), ("<Concepts>", extending)];
    assert_eq!(codes(&check(&model(DOOR), &edited(&edits))), ["missing-root"]);

    // As a base view it is checked, in the exchanges of the view that is built on it.
    edits.push(("<Roots>", r#"<BaseView ref="other"/><Roots>"#));
    let mut options = Options::default();
    options.exchange = Some("A".to_owned());
    assert_eq!(check_with(&model(DOOR), &edited(&edits), &options).verdict, Verdict::Fails);

    let deriving = |base| {
        concept("d", "t", "A=mandatory", "")
            .replace("<Concept ", &format!(r#"<Concept baseConcept="{base}" "#))
    };
    let codes_with = |base| {
        let concepts = failing.clone() + &deriving(base) + "</Concepts>";
        codes(&check(&model(DOOR), &edited(&[("</Concepts>", &concepts)]))).join(" ")
    };
    assert_eq!([codes_with("base"), codes_with("named")], ["missing-base-concept", ""]);
}

fn delivery() -> Folder {
    let folder = Folder::empty();
    folder.write("view.mvdxml", sound_view());
    folder.write("models/door.ifc", step("IFC4", DOOR));
    folder
}

#[test]
fn a_model_that_is_passed_over_in_a_folder_is_a_doubt() {
    let certify = ["certify", "models", "--format", "json"];
    for (name, is_doubt) in [
        ("wall.ifc.bak", true),
        (".hidden.ifc", true),
        ("more.tar.gz", true),
        ("._door.ifc", false),
    ] {
        let folder = delivery();
        folder.write("models/notes.txt", "Delivered on Monday");
        folder.write(&format!("models/{name}"), step("IFC4", DOOR));
        let report = Ran::of(&mut folder.command(&certify)).json();
        assert_eq!(report["doubts"][0]["code"] == "passed-over", is_doubt, "{name}");
    }
}

#[test]
fn every_format_shows_a_doubt_with_its_place_and_its_mend() {
    let folder = delivery();
    folder.write("view.mvdxml", edited(&[("'DOOR'", "'DOORS'")]));
    for output in ["r.txt", "r.json", "r.csv", "r.xml", "r.html", "r.xlsx", "r.bcf"] {
        let arguments = ["check", "models/door.ifc", "--mvd", "view.mvdxml", "-o", output];
        Ran::of(&mut folder.command(&arguments)).expect(3, &[]);
        let is_zip = ["r.xlsx", "r.bcf"].contains(&output);
        let text = if is_zip { folder.unzipped(output) } else { folder.read(output) };
        for part in ["view.mvdxml", "has no value `DOORS`", "did you mean `DOOR`?"] {
            assert!(text.contains(part), "{output} lacks {part}");
        }
    }
}

#[test]
fn a_concept_in_doubt_reads_as_met_nowhere() {
    let folder = delivery();
    folder.write("view.mvdxml", edited(&[("'DOOR'", "'DOORS'")]));
    let run = |line: &str| {
        Ran::of(folder.command(&[]).args(line.split(' ')).args(["--mvd", "view.mvdxml"]))
    };
    run("explain models/door.ifc 1").expect(0, &["doubt: view.mvdxml:", "`DOORS`"]);
    run("check models/door.ifc --format junit").expect(3, &[r#"<error message="is in doubt: "#]);
    let coverage = &run("certify models --format json").json()["certificate"]["coverage"];
    assert_eq!((&coverage["exercised"], &coverage["rated"]), (&1.into(), &2.into()));
}
