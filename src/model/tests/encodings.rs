//! Text in an encoding that its file does not name.

use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS, WINDOWS_1251};

use super::*;

fn materials(names: &[&str]) -> String {
    let records =
        names.iter().zip(1..).map(|(name, id)| format!("#{id}=IFCMATERIAL('{name}',$,$);"));
    step(&records.collect::<Vec<_>>().join("\n"))
}

fn names(model: &Model) -> Vec<String> {
    instances(model).map(|instance| model.text(instance, "Name").unwrap().into_owned()).collect()
}

fn read_in(encoding: &str, bytes: impl Into<Vec<u8>>) -> Model {
    OpenOptions::default().encoding(encoding).unwrap().read("m", bytes.into()).unwrap()
}

fn escaped(bytes: &[u8]) -> String {
    let each = bytes.iter().map(|&byte| match byte {
        b'\\' => r"\\".to_owned(),
        ..0x80 => char::from(byte).to_string(),
        0x80..0xA0 => format!(r"\X\{byte:02X}"),
        _ => format!(r"\S\{}", char::from(byte - 0x80)),
    });
    each.collect()
}

const JAPANESE: [&str; 5] = ["構造用コンクリート", "表", "ソ表X2", "予定表S", "ドア"];

#[test]
fn raw_text_is_read_in_the_encoding_that_it_seems_to_have() {
    let cases: [(&'static Encoding, &[&str]); 4] = [
        (SHIFT_JIS, &JAPANESE),
        (GBK, &["混凝土墙", "防火门", "一层", "联通"]),
        (BIG5, &["混凝土牆", "防火門功能", "許可"]),
        (WINDOWS_1251, &["Стена", "Дверь"]),
    ];
    for (encoding, written) in cases {
        let model = read(encoding.encode(&materials(written)).0).unwrap();
        assert_eq!(
            (names(&model), model.faults()),
            (written.iter().map(|&n| n.into()).collect(), &[][..])
        );
        assert_eq!(model.guessed_encoding(), Some(encoding.name()));
        assert!(model.notes()[0].contains("first on line 2"), "{:?}", model.notes());

        let materials: String =
            written.iter().map(|name| format!("<IfcMaterial Name='{name}'/>")).collect();
        let model = read(encoding.encode(&format!("<ifcXML>{materials}</ifcXML>")).0).unwrap();
        assert_eq!(names(&model), written);
        assert_eq!(model.guessed_encoding(), Some(encoding.name()));
    }
}

#[test]
fn the_backslash_within_a_character_may_be_doubled() {
    let bytes = SHIFT_JIS.encode(&materials(&["構造用コンクリート", "表"])).0.into_owned();
    let doubled = bytes.iter().flat_map(|&byte| vec![byte; 1 + usize::from(byte == b'\\')]);
    assert_eq!(names(&read(doubled.collect::<Vec<_>>()).unwrap()), ["構造用コンクリート", "表"]);
}

#[test]
fn bytes_that_are_escaped_one_by_one_are_put_together() {
    for encoding in [SHIFT_JIS, encoding_rs::UTF_8] {
        let written = JAPANESE.map(|name| escaped(&encoding.encode(name).0));
        let model = read(materials(&written.each_ref().map(String::as_str))).unwrap();
        assert_eq!(names(&model), JAPANESE);
        assert_eq!((model.guessed_encoding(), model.tolerated()), (Some(encoding.name()), &[][..]));
    }
    let russian = materials(&[&escaped(&WINDOWS_1251.encode("Дверь").0)]);
    assert_eq!(names(&read(russian.clone()).unwrap()), ["Äâåðü"]);
    assert_eq!(names(&read_in("cp1251", russian)), ["Дверь"]);
    assert_eq!(names(&read_in("cp1251", materials(&[r"T\S\|r"]))), ["Tür"]);
    let western = read(materials(&[r"T\S\|r \X\96 Bob\X\92s"])).unwrap();
    assert_eq!(
        (names(&western), western.notes()),
        (vec!["Tür \u{96} Bob\u{92}s".to_owned()], &[][..])
    );
}

#[test]
fn a_file_may_hold_utf8_beside_legacy_text() {
    let file = materials(&["@", "コンクリート壁"]);
    let (before, after) = file.split_once('@').unwrap();
    let model =
        read([before.as_bytes(), &SHIFT_JIS.encode("防火ドア").0, after.as_bytes()].concat());
    assert_eq!(names(&model.unwrap()), ["防火ドア", "コンクリート壁"]);
}

#[test]
fn a_given_encoding_overrules_the_guess_but_not_a_mark() {
    let bytes = WINDOWS_1251.encode(&materials(&["Я"])).0.into_owned();
    assert_eq!(names(&read(bytes.clone()).unwrap()), ["ß"]);
    let model = read_in("windows-1251", bytes);
    assert_eq!((names(&model), model.guessed_encoding()), (vec!["Я".to_owned()], None));
    let xml =
        b"<?xml version='1.0' encoding='ISO-8859-1'?><ifcXML><IfcMaterial Name='\xDF'/></ifcXML>";
    assert_eq!(names(&read_in("windows-1251", xml)), ["Я"]);
    assert_eq!(names(&read_in("gbk", format!("\u{feff}{}", materials(&["Tür"])))), ["Tür"]);
    assert!(read_in("gbk", materials(&["Tür"])).notes()[0].contains("although it is valid UTF-8"));
    assert_eq!(read_in("utf-8", materials(&["Tür"])).notes(), [""; 0]);
}

#[test]
fn bytes_in_a_comment_are_no_guess() {
    let model =
        read(WINDOWS_1251.encode(&step("/* Стена */#1=IFCMATERIAL('A',$,$);\njunk")).0).unwrap();
    assert_eq!(model.guessed_encoding(), None);
}
