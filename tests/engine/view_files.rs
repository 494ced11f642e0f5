//! mvdXML as editors save it.

use mvdcheck::{Options, Views};

use crate::support::*;

fn view(parameters: &str) -> String {
    one_concept(
        &template("t", "", "Name:Name Tag:Tag"),
        "IfcWall",
        &format!(r#"<TemplateRule Parameters="{parameters}"/>"#),
    )
}

fn met(bytes: impl Into<Vec<u8>>) -> Vec<u64> {
    let views = Views::from_bytes("view.mvdxml", bytes.into()).unwrap();
    mvdcheck::check(&house(), &views, &Options::default()).unwrap().concepts.remove(0).met
}

fn declared(encoding: &str, text: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\n{text}")
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn any_encoding_is_read_whatever_the_declaration_says() {
    let text = view("Name='Außenwand'");
    for label in ["utf-8", "utf-16", "ISO-8859-1", "windows-1252", "no-such-encoding"] {
        for start in ["", "\u{feff}", "\r\n  "] {
            let text = format!("{start}{}", declared(label, &text));
            assert_eq!(met(text.clone()), [100], "UTF-8 as {label}");
            assert_eq!(met(utf16(&text, u16::to_le_bytes)), [100], "UTF-16LE as {label}");
            assert_eq!(met(utf16(&text, u16::to_be_bytes)), [100], "UTF-16BE as {label}");
        }
        assert_eq!(
            met(declared(label, &text).chars().map(|c| c as u8).collect::<Vec<_>>()),
            [100],
            "Latin-1 as {label}"
        );
    }
}

#[test]
fn entities_and_typographic_quotes_are_read() {
    for parameters in [
        "Name=&apos;Au&#223;enwand&#x27;",
        "Name=‘Außenwand’",
        "Name=„Außenwand“",
        "Name & Tag='T1'",
        "Name &amp; Tag&lt;'T2'",
    ] {
        assert_eq!(met(view(parameters)), [100], "{parameters}");
    }
    assert_eq!(
        met(format!("<!DOCTYPE mvdXML [<!ENTITY tag \"'T1'\">]>{}", view("Tag=&tag;"))),
        [100]
    );
}

#[test]
fn names_match_in_any_case_and_namespace() {
    let prefixed = view("tag='T1'").replace("</", "\0").replace('<', "<m:").replace('\0', "</m:");
    assert_eq!(
        met(prefixed
            .replace("Parameters", "parameters")
            .replace("IfcWall", "IFCWALL")
            .replace("\"Tag\"", "\"TAG\"")),
        [100]
    );
}

#[test]
fn a_definition_may_be_cdata_or_markup_in_several_languages() {
    let bodies = r#"<Definitions><Definition><Body lang="en"><![CDATA[<p>Tag < <b>T2</b></p>]]></Body></Definition>
        <Definition><Body lang="de"><p>Kennung &amp; <i>Name</i></p></Body></Definition></Definitions><Template "#;
    let view = view("Tag='T1'").replace("<Template ", bodies);
    let advice = |language: Option<&str>| {
        let mut options = Options::default();
        options.language = language.map(str::to_owned);
        check_with(&house(), &view, &options).findings.remove(0).advice.unwrap()
    };
    assert_eq!(
        [None, Some("de-AT"), Some("fr")].map(advice),
        ["Tag < T2", "Kennung & Name", "Tag < T2"]
    );
}

#[test]
fn a_syntax_error_is_placed_past_entities_and_in_utf_16() {
    let text = view("Name=&apos;ß&apos; AND\n  Tag=&apos;T1&apos;&apos;").replace('\n', "\r\n");
    let views = Views::from_bytes("view.mvdxml", utf16(&text, u16::to_le_bytes)).unwrap();
    let fault =
        mvdcheck::check(&house(), &views, &Options::default()).unwrap().view_faults.remove(0);
    assert_eq!((fault.line, fault.column, fault.message.as_str()), (5, 21, "stray quote"));
}

#[test]
fn nothing_outside_the_file_is_fetched() {
    let folder = tempfile::tempdir().unwrap();
    let outside = folder.path().join("outside.mvdxml");
    std::fs::write(&outside, template("t", "", "Tag:Tag")).unwrap();
    let by_href = one_concept("", "IfcWall", &rule("Tag"))
        .replace(r#"ref="t""#, &format!(r#"href="{}""#, outside.display()));
    assert_eq!(outcomes(&check(&house(), &by_href)), ["||100 101 102 103"]);
    let by_entity = format!(
        "<!DOCTYPE mvdXML [<!ENTITY t SYSTEM \"{}\">]>\n{}",
        outside.display(),
        one_concept("&t;", "IfcWall", "")
    );
    let error = Views::from_bytes("view.mvdxml", by_entity.into()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "view.mvdxml:3: &t; is an external entity, which is never fetched; put its text in the file"
    );
}

#[test]
fn a_file_that_is_no_view_gets_one_clear_message() {
    let whole = view("Tag");
    let files = [
        "",
        "Name;Tag\nWall;T1\n",
        "%PDF-1.7\n",
        &step("IFC4", ""),
        "<project/>",
        &whole[..whole.find("</Roots>").unwrap()],
        &whole[..whole.find("applicableRootEntity").unwrap()],
        &whole.replace("</Concepts>", "</Concept>"),
        &whole.replace(r#"Parameters="Tag""#, "Parameters=“Tag”"),
        &whole.replace(r#"Parameters="Tag""#, r#"Parameters="Tag="T1"""#),
        &whole.repeat(2),
    ];
    let messages =
        files.map(|file| Views::from_bytes("view.mvdxml", file.into()).unwrap_err().to_string());
    snapshot("unusable-views", &messages.join("\n"));
}
