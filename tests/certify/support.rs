use serde_json::Value;

pub use crate::common::*;

pub const WALL: &str = include_str!("wall.ifc");
pub const MESH: &str = include_str!("mesh.mvdxml");

pub type Edits<'e> = &'e [(&'e str, &'e str)];

/// Two breps in place of the mesh, from line 17.
pub const BREPS: Edits<'_> = &[
    (
        "#10=IFCTRIANGULATEDFACESET(#9,$,.F.,((1,2,3)),$);",
        "#10=IFCFACETEDBREP(#31);\n#30=IFCFACETEDBREP(#31);\n#31=IFCCLOSEDSHELL((#32));\n\
         #32=IFCFACE((#33));\n#33=IFCFACEOUTERBOUND(#34,.T.);\n#34=IFCPOLYLOOP((#1,#16,#35));\n\
         #35=IFCCARTESIANPOINT((1.,0.,0.));",
    ),
    ("'Tessellation',(#10)", "'Brep',(#10,#30)"),
];

pub fn edited(text: &str, edits: Edits<'_>) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "there is no {old}");
        text.replacen(old, new, 1)
    })
}

impl Folder {
    /// With mesh.mvdxml.
    pub fn new() -> Self {
        let folder = Self::empty();
        folder.write("mesh.mvdxml", MESH);
        folder
    }

    /// With a file of each fate in exports/.
    pub fn with_suite() -> Self {
        let folder = Self::new();
        folder.write("exports/wall.ifc", WALL);
        folder.write("exports/solids/breps.IFC", edited(WALL, BREPS));
        folder.write("exports/empty.ifc", "");
        folder.write("exports/notes.txt", "not a model");
        let faults = [("'North'", "$"), (".METRE.", ".METER."), ("Modeller 7", "Modeller <b>8")];
        folder.write("exports/faulty.ifc", edited(WALL, &faults));
        folder.write("exports/damaged.ifc", edited(WALL, &[("(#14,#17),#7", "(#14,#17,#7")]));
        folder
    }

    pub fn run(&self, line: &str) -> Ran {
        self.run_with_input(line, "")
    }

    pub fn run_with_input(&self, line: &str, input: &str) -> Ran {
        let arguments: Vec<_> = line.split(' ').collect();
        Ran::with_input(self.command(&arguments), input)
    }

    /// The exit code and the report for the wall, so edited, against the mesh view.
    pub fn certify(&self, edits: Edits<'_>, flags: &str) -> (i32, Value) {
        self.write("a.ifc", edited(WALL, edits));
        let ran = self.run(format!("certify a.ifc --mvd mesh.mvdxml --format json {flags}").trim());
        (ran.code, ran.json()["models"][0].take())
    }
}

/// The named fields of each object in a list, joined by spaces.
pub fn fields(list: &Value, names: &[&str]) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let row =
        |item: &Value| names.iter().map(|name| text(&item[name])).collect::<Vec<_>>().join(" ");
    list.as_array().unwrap().iter().map(row).collect()
}

pub fn findings(model: &Value) -> Vec<String> {
    fields(&model["findings"], &["stage", "code", "line"])
}

pub fn outcomes(model: &Value) -> String {
    fields(&model["stages"], &["outcome"]).join(" ")
}

pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots/certify", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}
