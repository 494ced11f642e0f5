//! Folders, zip archives and gzip.

use std::io::{Cursor, Write};

use mvdcheck::{Input, ModelFiles, OpenOptions};
use zip::write::SimpleFileOptions;

use super::*;

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut writer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    writer.write_all(content).unwrap();
    writer.finish().unwrap()
}

fn good() -> Vec<u8> {
    door("Good").into()
}

fn pair() -> Vec<u8> {
    zip(&[("b/door.ifc", door("Bad").as_bytes()), ("a/door.ifc", &good())])
}

fn paths(ran: &Ran, list: &str) -> Vec<String> {
    let json = ran.json();
    let entries = json[list].as_array().into_iter().flatten();
    entries
        .map(|entry| entry["path"].as_str().or(entry["file"].as_str()).unwrap().replace('\\', "/"))
        .collect()
}

#[test]
fn a_folder_gives_every_model_in_it_once() {
    let folder = Folder::with_view();
    folder.write("z.ifc", good());
    folder.write("in/a.ifc", good());
    folder.write("in/deep/b.IFC.GZ", gzip(&good()));
    folder.write("in/c.gz", gzip(&good()));
    folder.write("in/one.zip", zip(&[("x.ifc", &good())]));
    folder.write("in/plans.zip", zip(&[("x.pdf", b"%PDF")]));
    folder.write("in/.old/plans.zip", zip(&[("x.pdf", b"%PDF")]));
    folder.write("in/plan.pdf.xz", b"\xFD7zXZ\0");
    folder.write("in/log.gz", gzip(b"Exported on Monday"));
    folder.write("in/issues.bcf", zip(&[("bcf.version", b""), ("x.ifc", &good())]));
    let ran = folder.check("z.ifc in in/a.ifc --format json").expect(0, &[]);
    assert_eq!(
        paths(&ran, "models"),
        ["z.ifc", "in/a.ifc", "in/c.gz", "in/deep/b.IFC.GZ", "in/one.zip"]
    );
}

#[test]
fn what_is_not_checked_keeps_a_run_from_passing() {
    for (name, content, cause) in [
        (".old.ifc", good(), "it is hidden"),
        (".more.zip", pair(), "it is hidden"),
        (".old/more.zip", pair(), "it is hidden"),
        (".old/more.7z", b"7z\xBC\xAF".to_vec(), "only zip and gzip"),
        ("models.xz", b"\xFD7zXZ\0".to_vec(), "only zip and gzip"),
        ("models", b"\xFD7zXZ\0".to_vec(), "only zip and gzip"),
        ("m.stp.bz2", b"BZh91AY".to_vec(), "only zip and gzip"),
        ("m.ifc.xz.gz", gzip(b"\xFD7zXZ\0"), "only zip and gzip"),
        ("a.ifc.bak", good(), "it has another extension"),
        ("a.zip.bak", pair(), "it has another extension"),
        ("more.7z", b"7z\xBC\xAF".to_vec(), "only zip and gzip"),
        ("more.tar.gz", gzip(&[0; 1024]), "only zip and gzip"),
        ("more.zip", zip(&[("x.rar", b"Rar!")]), "only zip and gzip"),
    ] {
        let folder = Folder::with_view();
        folder.write(&format!("in/{name}"), content);
        folder.check("in").assert_refused("in: holds no .ifc");
        folder.write("in/a.ifc", good());
        folder.check("in").expect(3, &[name, cause]);
    }
}

#[test]
fn each_model_of_an_archive_is_checked_under_a_name_of_its_own() {
    let folder = Folder::with_view();
    let entries: [(&str, &[u8]); 6] = [
        ("pair.zip", &pair()),
        ("one.ifczip", &zip(&[("x.ifc", &good())])),
        ("../up.ifc.gz", &gzip(&good())),
        ("c/x.ifc", &good()),
        ("c\\x.ifc", &good()),
        ("notes.txt", b"Two doors"),
    ];
    folder.write("d.zip", zip(&entries));
    let members = [
        "__/up.ifc.gz",
        "c/x.ifc",
        "c/x.ifc (3)",
        "one.ifczip",
        "pair.zip/a/door.ifc",
        "pair.zip/b/door.ifc",
    ];
    for command in ["check", "certify"] {
        let ran =
            folder.run(&format!("{command} d.zip --mvd view.mvdxml --format json")).expect(1, &[]);
        assert_eq!(paths(&ran, "models"), members.map(|name| format!("d.zip/{name}")));
    }
    folder.check("d.zip -o base.json").expect(1, &[]);
    folder.check("d.zip --baseline base.json").expect(0, &[]);
    for shard in [1, 2] {
        folder.run(&format!("certify d.zip --shard {shard}/2 -o {shard}.json"));
    }
    assert_eq!(
        folder.run("merge 1.json 2.json --format json").out,
        folder.run("certify d.zip --format json").out
    );
}

#[test]
fn a_member_is_named_as_in_a_folder() {
    let folder = Folder::with_view();
    folder.write("d.zip", pair());
    folder.check("d.zip/a/door.ifc").expect(0, &[]);
    folder.check("d.zip/b").expect(1, &["d.zip/b/door.ifc"]);
    folder.check("d.zip/c.ifc").assert_refused("no such model; the archive holds 2 models");
    folder.run("explain d.zip 1").assert_refused("name one, as in d.zip/a/door.ifc");
    folder.run("explain d.zip/b 1").assert_refused("name d.zip/b/door.ifc");
    folder.run("explain d.zip/b/door.ifc 1").expect(0, &["'Bad'"]);
    folder.run("query d.zip/b/door.ifc --mvd view.mvdxml -t Named").expect(0, &["Bad"]);
    folder.check("d.zip/a/door.ifc --format json -o d.zip").assert_refused("is an input");
}

#[test]
fn each_member_has_a_snapshot() {
    let folder = Folder::with_view();
    folder.write("models/d.zip", pair());
    folder.run("test view.mvdxml models --accept").expect(0, &["2 accepted"]);
    assert!(folder.read("snapshots/view/models/d.zip/b/door.ifc.snap").contains("Bad"));
    let one = folder.run("test view.mvdxml models/d.zip/a/door.ifc").expect(0, &["1 unchanged"]);
    assert!(!one.out.contains("orphan"));
    folder.write("models/d.zip", zip(&[("a/door.ifc", &good()), ("c.ifc", &good())]));
    folder.run("test view.mvdxml models").expect(1, &["orphan"]);
}

#[test]
fn a_damaged_member_costs_only_itself() {
    let folder = Folder::with_view();
    let mut nested = zip(&[("x.ifc", &good())]);
    for _ in 0..3 {
        nested = zip(&[("x.zip", &nested)]);
    }
    let cut = &pair()[..100];
    folder.write(
        "d.zip",
        zip(&[
            ("a.ifc", &good()),
            ("cut.zip", cut),
            ("deep.zip", &nested),
            ("x.7z", b"7z\xBC\xAF"),
        ]),
    );
    let ran = folder
        .check("d.zip --format json")
        .expect(2, &["damaged or cut short", "nest deeper than 4"]);
    assert_eq!(paths(&ran, "models"), ["d.zip/a.ifc"]);
    assert_eq!(
        (paths(&ran, "unreadable").len(), paths(&ran, "doubts")),
        (2, vec!["d.zip/x.7z".to_owned()])
    );
}

#[test]
fn an_entry_cannot_hide_behind_another_of_its_name() {
    let mut twins = zip(&[("1.ifc", door("Bad").as_bytes()), ("2.ifc", &good())]);
    while let Some(at) = twins.windows(5).position(|bytes| bytes == b"1.ifc") {
        twins[at] = b'2';
    }
    let folder = Folder::with_view();
    folder.write("d.zip", twins);
    folder.check("d.zip").assert_refused("several entries of one name");
}

#[test]
fn the_members_of_an_archive_share_its_limit() {
    let mut packed = zip(&[("a.ifc", &good()), ("b.ifc", &good())]);
    let directory: Vec<_> =
        (0..packed.len()).filter(|&at| packed[at..].starts_with(b"PK\x01\x02")).collect();
    for header in directory {
        packed[header + 24..header + 28].copy_from_slice(&(200u32 << 20).to_le_bytes());
    }
    let files = ModelFiles::find([Input::from_bytes("d.zip", packed)]).unwrap();
    let error = files.open(&OpenOptions::default()).last().unwrap().unwrap_err();
    assert!(
        error.to_string().starts_with("d.zip/b.ifc: cannot be unpacked: with the rest"),
        "{error}"
    );
}

#[test]
fn gzip_is_told_by_content_and_read_to_its_end() {
    let folder = Folder::with_view();
    let (model, whole) = (good(), gzip(&good()));
    let mut flipped = whole.clone();
    flipped[whole.len() - 6] ^= 1;
    for (content, code, cause) in [
        ([gzip(&model[..99]), gzip(&model[99..]), vec![0; 9]].concat(), 0, "conforms"),
        (gzip(&pair()), 1, "m.ifc/b/door.ifc"),
        (whole[..whole.len() - 3].to_vec(), 2, "m.ifc: the gzip file is cut short"),
        (whole[..40].to_vec(), 2, "m.ifc: the gzip file is cut short"),
        (flipped, 2, "m.ifc: the gzip file is damaged"),
        ([&whole[..], b"more"].concat(), 2, "other bytes follow its end"),
        (gzip(&[0; 1 << 20]).repeat(257), 2, "past the limit of 268435456 bytes"),
    ] {
        folder.write("m.ifc", content);
        folder.check("m.ifc").expect(code, &[cause]);
    }
}

#[test]
fn standard_input_may_be_an_archive_of_several() {
    let folder = Folder::with_view();
    let ran = Ran::with_input(
        folder.command(&["check", "-", "--mvd", "view.mvdxml", "--format", "json"]),
        pair(),
    );
    assert_eq!(paths(&ran.expect(1, &[]), "models"), ["-/a/door.ifc", "-/b/door.ifc"]);
}

#[test]
fn a_delivery_may_be_shared_among_threads() {
    fn is_shareable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shareable::<ModelFiles>();
}

#[test]
fn the_parts_of_a_document_hide_no_model_in_a_zip_file() {
    for part in ["[Content_Types].xml", "bcf.version"] {
        let folder = Folder::with_view();
        let more = zip(&[(part, b""), ("bad.ifc", door("Bad").as_bytes())]);
        folder.write("in/a.ifc", good());
        folder.write("in/more.zip", &more);
        folder.write("d.zip", zip(&[("a.ifc", &good()), ("more.zip", &more)]));
        folder.check("in").expect(1, &["more.zip"]);
        folder.check("d.zip").expect(1, &["more.zip"]);
        folder.check("in --format json -o in/more.zip").assert_refused("is an input");
    }
}

#[test]
fn a_repeated_name_matters_only_if_it_may_be_of_a_model() {
    for (extension, content, code) in
        [("txt", vec![], 0), ("txt", good(), 2), ("zip", zip(&[]), 2), ("stp", vec![], 2)]
    {
        let [first, second] = ["one", "two"].map(|stem| format!("{stem}.{extension}"));
        let mut twins = zip(&[("a.ifc", &good()), (&first, b""), (&second, &content)]);
        while let Some(at) = twins.windows(4).position(|bytes| bytes == b"one.") {
            twins[at..at + 3].copy_from_slice(b"two");
        }
        let folder = Folder::with_view();
        folder.write("in/d.zip", twins);
        folder.check("in").expect(code, &[]);
    }
}

#[test]
fn a_closed_entry_beside_one_model_is_to_be_unpacked() {
    let folder = Folder::with_view();
    folder.write("d.zip", zip(&[("a.ifc", &good()), ("x.7z", b"7z\xBC\xAF")]));
    folder.check("d.zip").expect(3, &["unpack it, or take it out"]);
}
