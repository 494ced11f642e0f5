//! Files that are hard-wrapped at some column.

use super::*;

const SOUND: &str = r#"/* by hand */ISO-10303-21;
HEADER;FILE_DESCRIPTION(('ViewDefinition [A, B]'),'2;1');
FILE_NAME('m','2026-01-01T00:00:00',('Me'),(''),'writer','system','');FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#100=IFCWALL('0000000000000000000001',$,'T\X2\00FC00DF\X0\r''s \S\d \X\E9 \\ \S\'',$,'#5=A;',#205,$,$,.SHEAR.);
/* first */#205= IFCLOCALPLACEMENT($,#3000);/**//* #9=IFCWALL(); */
#3000=IFCCARTESIANPOINT((0.123456789,-1.5E-03,+12345.));
#41=IFCPROPERTYSINGLEVALUE('Дверь 🏠'/* a / b * c */,'',IFCBOOLEAN(.T.),$);
#42=IFCSIUNIT(/*derived*/*,.LENGTHUNIT.,.MILLI.,.METRE.);
#43=IFCCARTESIANPOINT((-nan(ind),1.#INF,nan(snan)));
#44=IFCPROPERTYSINGLEVALUE('','6'',',IFCBINARY("0A1B"),#77);
/* last */
ENDSEC;
END-ISO-10303-21;"#;

/// As `fold -b` wraps, with the line that each byte comes to lie on.
fn wrapped(text: &[u8], width: usize, line_end: &str) -> (Vec<u8>, Vec<u64>) {
    let (mut bytes, mut lines, mut line) = (Vec::new(), Vec::new(), 1);
    for piece in text.split_inclusive(|&byte| byte == b'\n').flat_map(|whole| whole.chunks(width)) {
        bytes.extend(piece.strip_suffix(b"\n").unwrap_or(piece));
        bytes.extend(line_end.bytes());
        lines.extend(piece.iter().map(|_| line));
        line += 1;
    }
    (bytes, lines)
}

fn without_lines(model: &Model) -> String {
    let Header { description, time_stamp, preprocessor, schema, .. } = model.header();
    let dump = dump(model);
    let mut lines: Vec<_> =
        dump.lines().skip(1).map(|line| line.split_once(':').unwrap().1).collect();
    lines.sort_unstable();
    format!(
        "{description:?} {time_stamp} {preprocessor} {schema} {:?} {lines:#?}",
        model.guessed_encoding()
    )
}

fn assert_wrapping_changes_nothing(text: &[u8]) {
    let whole = read(text).unwrap();
    let joined: Vec<u8> =
        text.iter().map(|&byte| if byte == b'\n' { b' ' } else { byte }).collect();
    for line_end in ["\n", "\r\n"] {
        for (source, widths) in [(text, 1..130), (&joined[..], 1..text.len())] {
            for width in widths {
                let (bytes, lines) = wrapped(source, width, line_end);
                let model = read(bytes).unwrap_or_else(|error| panic!("at {width}: {error}"));
                assert_eq!(without_lines(&model), without_lines(&whole), "at {width}");
                for instance in instances(&model) {
                    let head = format!("{}=", model.label(instance));
                    let at = memchr::memmem::find(text, head.as_bytes()).unwrap();
                    assert_eq!(model.line(instance), lines[at], "{head} at {width}");
                }
            }
        }
    }
}

#[test]
fn a_file_wrapped_at_any_column_reads_as_it_did() {
    assert_eq!(read(SOUND).unwrap().instance_count(), 7);
    assert_wrapping_changes_nothing(SOUND.as_bytes());
}

#[test]
fn comments_of_any_shape_may_be_wrapped() {
    let records =
        "/**** a/b ****/#1=IFCMATERIAL('a */ b',$,$);/* c /*/#2=IFCMATERIAL('',/*d*/$,$);/**/";
    assert_eq!(read(step(records)).unwrap().instance_count(), 2);
    assert_wrapping_changes_nothing(step(records).as_bytes());
}

#[test]
fn a_break_may_split_a_character_of_a_legacy_encoding() {
    let text = step("#1=IFCMATERIAL('構造用コンクリート','表',$);\n#2=IFCMATERIAL('防火扉',$,$);");
    assert_wrapping_changes_nothing(&encoding_rs::SHIFT_JIS.encode(&text).0);
    assert_wrapping_changes_nothing(
        step(r#"#1=IFCMATERIAL('\X\83h\X\83A','\X\8D\\\X\91\S\"',$);"#).as_bytes(),
    );
}

#[test]
fn the_only_split_may_be_in_the_end_of_a_comment() {
    let full = "a".repeat(200);
    for (first, last) in [(&full[..], "/* b */"), ("a", "/* b */"), ("a", "")] {
        let model = read(step(&format!("/* {first} *\n/#1=IFCMATERIAL('',$,$);{last}"))).unwrap();
        assert_eq!((model.instance_count(), model.faults()), (1, &[][..]));
    }
    let banner = read(step("/*******\n/* title\n*******/#1=IFCMATERIAL('',$,$);")).unwrap();
    assert_eq!((banner.instance_count(), banner.faults()), (1, &[][..]));
}

#[test]
fn a_break_still_ends_a_keyword_or_a_damaged_record() {
    let text = step("#1=IFCMATERIAL('',$\n#2=IFCMATERIAL('',$,$);\njunk").replace("DATA;", "DATA");
    let model = read(text.replacen("ENDSEC;", "ENDSEC\n", 1)).unwrap();
    assert_eq!(model.fault_count(FaultKind::DamagedRecord), 2);
    assert_eq!(model.text(Instance(1), "Name").unwrap(), "");
}
