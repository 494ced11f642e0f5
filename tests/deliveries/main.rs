//! Deliveries as they arrive, and outputs that cost no other file.

mod archives;
#[path = "../common/mod.rs"]
mod common;
mod encodings;
#[cfg(unix)]
mod outputs;

use common::{Folder, Ran};

/// A view that requires this of each door's `Name`.
fn view(parameters: &str) -> String {
    format!(
        r#"<mvdXML xmlns="http://buildingsmart-tech.org/mvd/XML/1.1" uuid="00000000-0000-4000-8000-000000000001" name="Doors">
<Templates><ConceptTemplate uuid="00000000-0000-4000-8000-000000000002" name="Named" applicableSchema="IFC4" applicableEntity="IfcRoot">
<Rules><AttributeRule RuleID="Name" AttributeName="Name"/></Rules></ConceptTemplate></Templates>
<Views><ModelView uuid="00000000-0000-4000-8000-000000000003" name="Doors" applicableSchema="IFC4">
<ExchangeRequirements><ExchangeRequirement uuid="00000000-0000-4000-8000-000000000004" name="Handover"/></ExchangeRequirements>
<Roots><ConceptRoot uuid="00000000-0000-4000-8000-000000000005" name="Doors" applicableRootEntity="IfcDoor"><Concepts>
<Concept uuid="00000000-0000-4000-8000-000000000006" name="Name"><Template ref="00000000-0000-4000-8000-000000000002"/>
<Requirements><Requirement applicability="export" requirement="mandatory" exchangeRequirement="00000000-0000-4000-8000-000000000004"/></Requirements>
<TemplateRules operator="and"><TemplateRule Parameters="{parameters}"/></TemplateRules>
</Concept></Concepts></ConceptRoot></Roots></ModelView></Views></mvdXML>"#
    )
}

/// A model of one door.
fn door(name: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n\
         #1=IFCDOOR('0000000000000000000001',$,'{name}',$,$,$,$,$,$,$,$,$,$);\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

impl Folder {
    /// With `view.mvdxml`, which the door `Good` meets.
    fn with_view() -> Self {
        let folder = Self::empty();
        folder.write("view.mvdxml", view("Name='Good'"));
        folder
    }

    fn run(&self, line: &str) -> Ran {
        Ran::of(self.command(&[]).args(line.split(' ')))
    }

    fn check(&self, arguments: &str) -> Ran {
        self.run(&format!("check --mvd view.mvdxml {arguments}"))
    }
}

#[test]
fn a_line_break_in_a_rule_is_a_space() {
    let folder = Folder::empty();
    folder.write("m.ifc", door("Front door"));
    for (gap, code) in [("\n", 0), ("\r\n", 0), ("\t", 0), ("&#10;", 1)] {
        folder.write("view.mvdxml", view(&format!("Name='Front{gap}door'")));
        folder.check("m.ifc").expect(code, &[]);
    }
    folder.write("view.mvdxml", view("Name='a'\r\nOR\r\nName='b'\r\nOR Nome='c'"));
    folder.run("lint view.mvdxml").expect(1, &["view.mvdxml:12:4"]);
}

#[test]
fn a_comment_in_an_unwrapped_file_runs_to_its_whole_end() {
    let folder = Folder::with_view();
    let (stars, bad) =
        ("*".repeat(100), "#9=IFCDOOR('0000000000000000000009',$,'Bad',$,$,$,$,$,$,$,$,$,$);");
    for comment in [
        format!("/* old doors *\n/ kept\n{bad}\n*/"),
        format!("/{stars}\n/ kept\n{bad}\n{stars}/"),
        format!("/{stars}\n// Doors\n/{}/", &stars[1..]),
        "/*****\n// Doors\n*****/".to_owned(),
    ] {
        // Legacy text has the file read a second time.
        for author in [&b"a"[..], b"\x83h\x83A"] {
            let model = door("Good").replace("#1=", &format!("{comment}\n#1="));
            let (start, rest) = model.split_at(model.find("','',('')").unwrap());
            folder.write("m.ifc", [start.as_bytes(), author, rest.as_bytes()].concat());
            folder.check("m.ifc").expect(0, &[]);
        }
    }
}
