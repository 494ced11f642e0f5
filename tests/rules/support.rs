use serde_json::Value;

pub use crate::common::*;

pub const VALID: &str = include_str!("valid.ifc");
pub const NAMES: &str = include_str!("names.mvdxml");

pub type Edit = (&'static str, &'static str);

pub const WALL: &str = "0000000000000000000014";
pub const DOOR: &str = "0000000000000000000017";

/// Breaks SPS005 and SPS007, with the door.
pub const LOOSE_DOOR: Edit = ("(#14,#17)", "(#14)");
/// Breaks the practice GRF003.
pub const NO_MAP: Edit = (
    "#19=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#4);\n#20=IFCMAPCONVERSION(#3,#19,500000.,5400000.,0.,$,$,$);\n",
    "",
);
/// Breaks the header policy.
pub const NO_COMPANY: Edit = ("Maker - Modeller - 7.1", "Modeller 7.1");
/// Breaks IfcPositiveLengthMeasure.WR1, in the wall's solid.
pub const NO_DEPTH: Edit = ("#16,2.5", "#16,-2.5");
pub const NAMELESS_WALL: Edit = ("'North'", "$");
pub const NAMELESS_DOOR: Edit = ("'Front'", "$");

pub fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    let mut text = text.to_owned();
    for (old, new) in edits {
        assert!(text.contains(old), "there is no {old}");
        text = text.replacen(old, new, 1);
    }
    text
}

impl Folder {
    /// With names.mvdxml, and the valid model, so edited, as a.ifc.
    pub fn with(edits: &[(&str, &str)]) -> Self {
        let folder = Self::empty();
        folder.write("names.mvdxml", NAMES);
        folder.write("a.ifc", edited(VALID, edits));
        folder
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(&line.split_whitespace().collect::<Vec<_>>()))
    }

    /// The exit code, and the report of the first model.
    pub fn report(&self, line: &str) -> (i32, Value) {
        let ran = self.run(&format!("{line} --format json"));
        (ran.code, ran.json()["models"][0].take())
    }

    /// The exit code, and the codes of the findings.
    pub fn codes(&self, line: &str) -> (i32, String) {
        let (code, model) = self.report(line);
        (code, joined(&model["findings"], "code"))
    }
}

/// One field of each object in a list, with spaces between.
pub fn joined(list: &Value, field: &str) -> String {
    let mut texts = Vec::new();
    for item in list.as_array().into_iter().flatten() {
        texts.push(item[field].as_str().map_or_else(|| item[field].to_string(), str::to_owned));
    }
    texts.join(" ")
}

pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots/rules", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}
