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

/// A door for each name, with `file_name` in the header and a comment before them.
fn doors(file_name: &[u8], comment: &[u8], names: &[&[u8]]) -> Vec<u8> {
    let model = door("");
    let (start, rest) = model.split_at(model.find("','',('')").unwrap());
    let header = &rest[..rest.find("#1=").unwrap()];
    let mut bytes =
        [start.as_bytes(), file_name, header.as_bytes(), b"/*", comment, b"*/\n"].concat();
    for (name, id) in names.iter().zip(1..) {
        bytes.extend(format!("#{id}=IFCDOOR('{id:022}',$,'").bytes());
        bytes.extend(*name);
        bytes.extend(b"',$,$,$,$,$,$,$,$,$,$);\n");
    }
    [&bytes[..], b"ENDSEC;\nEND-ISO-10303-21;\n"].concat()
}

/// Checks that no door has this name.
fn forbidding(name: &str, model: &[u8], flags: &str) -> Ran {
    let folder = Folder::empty();
    folder.write("view.mvdxml", view(&format!("Name!='{name}'")));
    folder.write("m.ifc", model);
    folder.check(&format!("m.ifc{flags}"))
}

#[test]
fn escaped_bytes_are_in_the_encoding_of_the_raw_text() {
    let japanese = doors(b"", b"", &[&SHIFT_JIS.encode("防火扉コンクリート").0, br"\X\83h\X\83A"]);
    forbidding("ドア", &japanese, "").expect(1, &[]);
    forbidding("ドア", &japanese, " --encoding shift_jis").expect(1, &[]);
    let wall = WINDOWS_1251.encode("Стена дома").0;
    let russian = doors(b"", b"", &[&wall, br"\X\C4\X\E2\X\E5\X\F0\X\FC"]);
    forbidding("Дверь", &russian, "").expect(1, &[]);
    forbidding("Дверь", &russian, " --encoding cp1251").expect(1, &[]);
    forbidding("Окно", &russian, " --encoding cp1251").expect(0, &[]);
    let western = doors(b"", b"", &[&wall, br"T\X\FCr"]);
    forbidding("Tür", &western, " --encoding cp1251").expect(1, &[]);
}

#[test]
fn the_reading_not_taken_is_a_doubt() {
    forbidding("Я", &doors(b"", b"", &[br"\X\DF"]), " --encoding cp1251").expect(3, &[]);
    let gbk = |text| encoding_rs::GBK.encode(text).0;
    let chance = doors(b"", b"", &[&gbk("混凝土墙"), &gbk("一")]);
    forbidding("一", &chance, " --encoding gbk").expect(1, &[]);
    forbidding("门", &chance, " --encoding gbk").expect(0, &[]);
    forbidding("һ", &chance, " --encoding gbk").expect(3, &[]);
    forbidding("一", &doors(&gbk("混凝土墙项目"), b"", &[&gbk("一")]), "").expect(3, &[]);
}

#[test]
fn an_escape_may_follow_the_backslash_within_a_character() {
    let (single, doubled): (&[u8], &[u8]) = (b"\x8D\\\x91\xA2", b"\x8D\\\\\x91\xA2");
    let flag = " --encoding shift_jis";
    forbidding("表ü", &doors(b"", b"", &[b"\x95\\\\X2\\00FC\\X0\\"]), flag).expect(1, &[]);
    let model = doors(b"", b"", &[doubled, b"\x95\\\\\\X2\\00FC\\X0\\"]);
    for name in ["構造", "表ü"] {
        forbidding(name, &model, flag).expect(1, &[]);
    }
    forbidding("表", &doors(b"", b"", &[single, b"\x95\\\\"]), flag).expect(3, &[]);
}

#[test]
fn legacy_bytes_elsewhere_leave_utf8_as_it_is() {
    for (encoding, words) in [
        (SHIFT_JIS, "防火扉コンクリート"),
        (encoding_rs::GBK, "混凝土墙项目"),
        (WINDOWS_1251, "Проект дома"),
    ] {
        let legacy = encoding.encode(words).0;
        for name in ["Tür", "Дверь", "门"] {
            for model in [
                doors(&legacy, b"", &[name.as_bytes()]),
                doors(b"", &legacy, &[name.as_bytes()]),
                doors(b"", b"", &[&legacy, name.as_bytes()]),
            ] {
                for flags in [String::new(), format!(" --encoding {}", encoding.name())] {
                    let ran = forbidding(name, &model, &flags);
                    // These three bytes are also two characters of Shift JIS.
                    let is_ambiguous = encoding == SHIFT_JIS && name == "门";
                    assert!(
                        ran.code == 1 || is_ambiguous && ran.code == 3,
                        "{name}: {}",
                        ran.text()
                    );
                }
            }
        }
    }
}

#[test]
fn legacy_bytes_after_a_mark_are_read_as_asked() {
    let xml = b"<ifcXML><IfcDoor GlobalId='0000000000000000000001' Name='\xDF'/></ifcXML>";
    for model in [&doors(b"", b"", &[b"\xDF"])[..], xml] {
        let marked = [b"\xEF\xBB\xBF", model].concat();
        forbidding("Я", &marked, " --encoding cp1251 --schema IFC4").expect(1, &[]);
    }
}
