//! Nothing is lost to an output.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use super::*;

fn folder() -> Folder {
    let folder = Folder::with_view();
    folder.write("in/m.ifc", door("Good"));
    folder
}

#[test]
fn no_output_replaces_an_input_by_any_path() {
    let folder = folder();
    folder.write("in/m.bak", door("Old"));
    folder.write("s.exp", "SCHEMA s; ENTITY a; END_ENTITY; END_SCHEMA;");
    symlink("in/m.ifc", folder.path("soft.json")).unwrap();
    symlink("s.exp", folder.path("page.html")).unwrap();
    fs::hard_link(folder.path("in/m.ifc"), folder.path("hard.json")).unwrap();
    for line in [
        "check in -o in/m.ifc --format json",
        "check in -o in/m.bak --format json",
        "check in -o soft.json",
        "certify in -o hard.json",
        "query in/m.ifc -t Named -o soft.json",
        "doc view.mvdxml --schema s.exp -o page.html",
    ] {
        folder.run(line).assert_refused("is an input of this run");
    }
    let mut piped = folder.command(&["check", "-", "-o", "soft.json"]);
    Ran::of(piped.stdin(File::open(folder.path("in/m.ifc")).unwrap()))
        .assert_refused("is an input");

    fs::create_dir_all(folder.path("snapshots/view/in")).unwrap();
    symlink(folder.path("in/m.ifc"), folder.path("snapshots/view/in/m.ifc.snap.new")).unwrap();
    folder.run("test view.mvdxml in").assert_refused("is an input of this run");
    assert_eq!(folder.read("in/m.ifc"), door("Good"));
}

#[test]
fn a_read_only_file_stays() {
    let folder = folder();
    folder.write("r.json", "signed");
    folder.run("test view.mvdxml in --accept").expect(0, &[]);
    for name in ["r.json", "snapshots/view/in/m.ifc.snap"] {
        fs::set_permissions(folder.path(name), Permissions::from_mode(0o444)).unwrap();
    }
    folder.write("in/m.ifc", door("Bad"));
    folder.check("in -o r.json").assert_refused("r.json: cannot be written: it is read-only");
    folder.run("test view.mvdxml in --accept").assert_refused("it is read-only");
    assert_eq!(folder.read("r.json"), "signed");
}

#[test]
fn a_link_is_written_through() {
    let folder = folder();
    symlink("later.json", folder.path("link.json")).unwrap();
    folder.check("in -o link.json").expect(0, &[]);
    assert!(
        folder.path("link.json").is_symlink() && folder.read("later.json").contains("conforms")
    );

    symlink("/dev/fd/1", folder.path("out")).unwrap();
    folder.write("log", "earlier\n");
    let log = File::options().append(true).open(folder.path("log")).unwrap();
    Ran::of(folder.command(&["check", "in", "--format", "junit", "-o", "out"]).stdout(log));
    assert!(folder.read("log").starts_with("earlier\n<?xml"));
}

#[test]
fn a_signal_leaves_no_draft() {
    let folder = folder();
    let doors =
        (2..20_000).map(|id| format!("#{id}=IFCDOOR('{id:022}',$,'Bad',$,$,$,$,$,$,$,$,$,$);\n"));
    folder.write("in/m.ifc", door("Bad").replace("#1=", &(doors.collect::<String>() + "#1=")));
    folder.write("out/r.json", "old");
    let files = || common::files_in(folder.path("out"));
    let is_writing = || files().iter().any(|file| file.metadata().is_ok_and(|file| file.len() > 3));
    let mut check = folder.command(&["check", "in", "--mvd", "view.mvdxml", "-o", "out/r.json"]);
    let mut child = check.stdout(Stdio::null()).spawn().unwrap();
    while !is_writing() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    // SAFETY: it only signals the child, which has not been waited for.
    unsafe { libc::kill(child.id().cast_signed(), libc::SIGTERM) };
    let status = child.wait().unwrap();
    assert!(status.signal() == Some(libc::SIGTERM) || status.code() == Some(1), "{status}");
    assert_eq!(files(), [folder.path("out/r.json")]);
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_stay_distinct() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let folder = folder();
    for (name, content) in [(b"in/\xC4.ifc", "Good"), (b"in/\xD6.ifc", "Bad")] {
        fs::write(folder.root().join(OsStr::from_bytes(name)), door(content)).unwrap();
    }
    folder.check("in").expect(1, &["in/%C4.ifc: conforms", "in/%D6.ifc: fails"]);
    folder.run("test view.mvdxml in --accept").expect(0, &["3 accepted"]);
    folder.run("test view.mvdxml in").expect(0, &["3 unchanged"]);
    assert!(!folder.run("test view.mvdxml in/m.ifc").out.contains("orphan"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_passed_over_model_is_kept_whatever_its_name() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let (folder, name) = (folder(), OsStr::from_bytes(b"in/b\xC4.txt"));
    fs::write(folder.root().join(name), door("Bad")).unwrap();
    Ran::of(folder.command(&["check", "in", "-o"]).arg(name)).assert_refused("is an input");
}

#[test]
fn a_bad_output_is_refused_before_standard_input_is_read() {
    use std::io::Seek;

    let folder = folder();
    for command in ["check", "certify"] {
        let mut input = File::open(folder.path("in/m.ifc")).unwrap();
        let mut piped = folder.command(&[command, "-", "-o", "none/r.json"]);
        Ran::of(piped.stdin(input.try_clone().unwrap())).assert_refused("folder does not exist");
        assert_eq!(input.stream_position().unwrap(), 0);
    }
}
