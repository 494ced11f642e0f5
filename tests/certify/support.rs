use std::path::{Path, PathBuf};

use serde_json::Value;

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

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn edited(text: &str, edits: Edits<'_>) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "there is no {old}");
        text.replacen(old, new, 1)
    })
}

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {}", self.err))
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.code == 2 && self.err.contains(cause), "exit {}: {}", self.code, self.err);
    }
}

/// Holds mesh.mvdxml, and runs the command there.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("mesh.mvdxml", MESH);
        folder
    }

    /// With a file of each fate in exports/.
    pub fn with_suite() -> Self {
        let folder = Self::new();
        folder.write("exports/wall.ifc", WALL);
        folder.write("exports/solids/breps.IFC", &edited(WALL, BREPS));
        folder.write("exports/empty.ifc", "");
        folder.write("exports/notes.txt", "not a model");
        let faults = [("'North'", "$"), (".METRE.", ".METER."), ("Modeller 7", "Modeller <b>8")];
        folder.write("exports/faulty.ifc", &edited(WALL, &faults));
        folder.write("exports/damaged.ifc", &edited(WALL, &[("(#14,#17),#7", "(#14,#17,#7")]));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, line: &str) -> Ran {
        self.run_with_input(line, "")
    }

    pub fn run_with_input(&self, line: &str, input: &str) -> Ran {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_mvdcheck"));
        command.args(line.split(' ')).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        let output = command.write_stdin(input).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Ran { code: output.status.code().unwrap(), out, err }
    }

    /// The exit code and the report for the wall, so edited, against the mesh view.
    pub fn certify(&self, edits: Edits<'_>, flags: &str) -> (i32, Value) {
        self.write("a.ifc", &edited(WALL, edits));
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
