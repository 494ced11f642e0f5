//! Models in a legacy encoding.

use encoding_rs::{Encoding, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

use super::*;

fn folder(encoding: &'static Encoding, name: &str, parameters: &str) -> Folder {
    let folder = Folder::empty();
    folder.write("view.mvdxml", view(parameters));
    folder.write("m.ifc", encoding.encode(&door(name)).0);
    folder
}

#[test]
fn every_command_says_that_it_guessed() {
    let folder = folder(SHIFT_JIS, "構造ドア", "Name='構造ドア'");
    for line in [
        "check m.ifc --mvd view.mvdxml",
        "check m.ifc --mvd view.mvdxml --format json",
        "certify m.ifc --mvd view.mvdxml",
        "explain m.ifc 1 --mvd view.mvdxml",
        "query m.ifc --mvd view.mvdxml -t Named",
        "query m.ifc --mvd view.mvdxml -t Named --format csv",
        "query m.ifc --mvd view.mvdxml -t Named --format json",
        "query m.ifc --mvd view.mvdxml -t Named -o rows.txt",
        "test view.mvdxml m.ifc --accept",
    ] {
        let text = folder.run(line).text();
        assert!(text.contains("Shift_JIS") && text.contains("guess"), "{line}: {text}");
        let given = folder.run(&format!("{line} --encoding cp932"));
        assert!(given.code != 2 && !given.text().contains("guess"), "{line}: {}", given.text());
    }
    folder.check("m.ifc").expect(0, &["conforms"]);
    folder.check("m.ifc --encoding klingon").assert_refused("'klingon' is no encoding");
}

#[test]
fn every_format_says_that_it_guessed() {
    let folder = folder(encoding_rs::WINDOWS_1251, "Дверь входная", "Name[Exists]=TRUE");
    for command in ["check", "certify"] {
        for extension in ["txt", "html", "json", "csv", "xml", "xlsx", "bcf"] {
            let file = format!("r.{extension}");
            let summary =
                folder.run(&format!("{command} m.ifc --mvd view.mvdxml -o {file}")).text();
            let is_archive = matches!(extension, "xlsx" | "bcf");
            let report = if is_archive { folder.unzipped(&file) } else { folder.read(&file) };
            for text in [summary, report] {
                assert!(text.to_lowercase().contains("windows-1251"), "{command} {file}: {text}");
            }
        }
    }
}

#[test]
fn a_wrong_guess_never_conforms() {
    for (encoding, name) in [
        (WINDOWS_1251, "Я"),
        (KOI8_R, "ЩИТ"),
        (SHIFT_JIS, "階"),
        (WINDOWS_1250, "Dveře"),
        (encoding_rs::GBK, "门"),
    ] {
        for parameters in [format!("Name!='{name}'"), format!("NOT (Name=reg'.*{name}')")] {
            let folder = folder(encoding, name, &parameters);
            let ran = folder.check("m.ifc");
            assert!([1, 3].contains(&ran.code), "{parameters}: {}", ran.text());
            folder.check(&format!("m.ifc --encoding {}", encoding.name())).expect(1, &[]);
        }
    }
}

#[test]
fn a_guess_is_no_doubt_where_it_decides_nothing() {
    for (parameters, code) in
        [("Name!='Окно'", 0), ("Name!='Door'", 0), ("Name=reg'Дверь.*'", 0), ("Name[Size]=5", 3)]
    {
        folder(WINDOWS_1251, "Дверь", parameters).check("m.ifc").expect(code, &[]);
    }
}

#[test]
fn a_given_encoding_that_does_not_fit_is_a_doubt() {
    let folder = folder(WINDOWS_1251, "Дверь", "Name!='Дверь'");
    folder.check("m.ifc --encoding utf-8").expect(3, &["not all of the text is in UTF-8"]);
}

#[test]
fn shards_agree_on_the_encoding() {
    let folder = folder(SHIFT_JIS, "ドア", "Name='ドア'");
    folder.run("certify m.ifc --shard 1/2 -o 1.json --encoding sjis");
    folder.run("certify m.ifc --shard 2/2 -o 2.json");
    folder.run("merge 1.json 2.json").assert_refused("--encoding Shift_JIS");
    folder.run("certify m.ifc --shard 2/2 -o 2.json --encoding cp932");
    folder.run("merge 1.json 2.json").expect(1, &[]);
}
