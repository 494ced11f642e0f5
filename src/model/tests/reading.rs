//! Files as exporters write them.

use super::*;

#[test]
fn fixtures_are_read() {
    for (name, text) in [("quirks", QUIRKS), ("nested", NESTED), ("wrapped", WRAPPED)] {
        let model = read(text).unwrap();
        let Header { originating_system, preprocessor, .. } = model.header();
        let views = model.header().view_definitions();
        let read = format!("{views:?} {originating_system:?} {preprocessor:?}\n{}", dump(&model));
        insta::with_settings!({ snapshot_path => "../../../snapshots/reading", prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(name, read);
        });
    }
}

#[test]
fn a_string_is_decoded_and_keeps_its_damage_to_itself() {
    let cases: &[(&[u8], &str)] = &[
        (b"", ""),
        (b"''", "'"),
        (b"a'',b", "a',b"),
        (b"a'\r\n'b", "a'b"),
        (br"\\S\\", r"\S\"),
        (br"\S\' 1", "§ 1"),
        (br"\S\'' 1", "§ 1"),
        (br"\S\', 1", "§, 1"),
        (br"\S\'", "§"),
        (br"\S\\", "Ü"),
        (br"\PB\\S\#\PA\\S\#", "Ł£"),
        (br"\X2\00e9\X0\\S\'", "é§"),
        (b"\\\nX2\\04\r\n14\\X\n0\\", "Д"),
        (br"\X2\D83CDFE0\X0\", "🏠"),
        (br"\X2\D83C\X0\", "\u{fffd}"),
        (br"\X2\00E9", "é"),
        (br"\X2\00E900\X0\!", "é\u{fffd}!"),
        (br"\X4\00110000\X0\", "\u{fffd}"),
        (br"D:\jobs\", r"D:\jobs\"),
        (br"D:\S\", r"D:\S\"),
        (br"\X\G1", r"\X\G1"),
        (b"6'", "6'"),
        (b"Bob's and Al's", "Bob's and Al's"),
        (b"A\xE7o \x80", "Aço €"),
        ("Aço".as_bytes(), "Aço"),
        (b"\xC3\n\xA7", "ç"),
        (b"/* ); #3=IFCWALL( ENDSEC;", "/* ); #3=IFCWALL( ENDSEC;"),
    ];
    for (written, expected) in cases {
        let file = step("#1=IFCMATERIAL('@',$,$);\n#2=IFCMATERIAL('B','',$);");
        let (before, after) = file.split_once('@').unwrap();
        let model = read([before.as_bytes(), written, after.as_bytes()].concat()).unwrap();
        let names: Vec<_> = instances(&model).map(|i| model.text(i, "Name").unwrap()).collect();
        assert_eq!(names, [expected, "B"], "{}", written.escape_ascii());
        assert_eq!(model.faults(), []);
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = step("#1=IFCMATERIAL('Tür',$,$);\n\n#2=IFCMATERIAL('B',$,$);");
    let marked = format!("\u{feff}{text}");
    let variants: [Vec<u8>; 7] = [
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\n").into(),
        format!("{text}\0\0\x1a").into(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
        marked.into(),
    ];
    for bytes in variants {
        let is_latin = bytes.windows(3).any(|bytes| bytes == b"T\xFCr");
        let model = read(bytes).unwrap();
        assert_eq!(model.notes().concat().contains("line 2, is read as Windows-1252"), is_latin);
        assert_eq!(model.text(Instance(0), "Name").unwrap(), "Tür");
        assert_eq!((model.line(Instance(1)), model.faults()), (4, &[][..]));
    }
}

#[test]
fn lines_are_counted_across_blocks() {
    let records: String = (1..=400).map(|id| format!("#{id}=IFCMATERIAL('',$,$);\n")).collect();
    for line_end in ["\n", "\r", "\r\n"] {
        for padding in 0..28 {
            let model =
                read(step(&format!("{:padding$}{records}", "")).replace('\n', line_end)).unwrap();
            assert!(
                instances(&model)
                    .all(|instance| model.line(instance) == model.number(instance) + 1)
            );
        }
    }
}

#[test]
fn a_truncated_model_is_never_whole() {
    for text in [QUIRKS, NESTED] {
        for length in 0..text.trim_end().len() - 1 {
            if let Ok(model) = read(&text.as_bytes()[..length]) {
                assert_eq!(model.fault_count(FaultKind::MissingEnd), 1, "cut at {length}");
            }
        }
    }
}

#[test]
fn what_cannot_be_read_gets_one_message() {
    let deep_list = format!("#1=IFCMATERIAL({}", "(".repeat(100_000));
    let deep_xml = format!("<ifcXML>\n{}", "<a>".repeat(100_000));
    for (text, message) in [
        ("", "m: the file is empty"),
        ("%PDF-1.7", "m: is a PDF document, not an IFC model"),
        ("<mvdXML/>", "m: is an mvdXML view, not an IFC model"),
        ("<ifc><decomposition/></ifc>", "m: is not ifcXML but a converter's XML summary"),
        ("<house/>", "m: is not ifcXML: its root element is <house>"),
        ("Dear all", "m: is not an IFC model: it starts with \"Dear all\""),
        ("PK\x03\x04", "m: the zip archive is damaged or cut short"),
        (
            &step("").replace("IFC4", "AP214"),
            "m:1: the header names the schema AP214, which is not",
        ),
        (&step("").replace("'IFC4'", ""), "m:1: the header names no schema; give --schema"),
        (&step("/* open"), "m:2: the comment that begins here is never closed"),
        (&step("/**/#1=IFCMATERIAL('/*',$,$);\n/* open"), "m:3: the comment that begins here"),
        (&step("").replace("HEADER;", "HEADER;/*"), "m:1: the comment that begins here"),
        (&step("/* open").replace("END-ISO-10303-21;", ""), "m:3: the file is cut short"),
        (&step(&deep_list), "m:2: lists nest deeper than 64 levels"),
        (&deep_xml, "m:2: elements nest deeper than 10000 levels"),
        ("<ifcXML>\n<a>", "m:2: the file is cut short: <a> is never closed"),
        ("<ifcXML>\n<a></b>", "m:2: the XML is not well formed"),
        (
            "<!DOCTYPE a [<!ENTITY b SYSTEM 'c'>]><ifcXML/>",
            "m:1: a model may not declare XML entities",
        ),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn the_schema_is_chosen_and_explained() {
    let wall = "#1=IFCWALL('',$,$,$,$,$,$,$);";
    let xml = |namespace: &str, body: &str| format!("<ifcXML xmlns='{namespace}'>{body}</ifcXML>");
    for (text, schema, note) in [
        (
            step(wall).replace("IFC4", "IFC2X2_FINAL"),
            "IFC2X3",
            "IFC2X2_FINAL, which is read as IFC2X3",
        ),
        (step(wall), "IFC4", "try --schema IFC2X3"),
        (xml("a/IFC4x3/RC2", "<IfcWall/>"), "IFC4X3_RC2", "which its namespace names"),
        (
            xml("a/IFC4/Add2", "<IfcRoad/>"),
            "IFC4X3_ADD2",
            "fits better than the IFC4 of its namespace",
        ),
        (xml("a/IFC2x3", "<IfcWall PredefinedType='shear'/>"), "IFC4", "fits better"),
        (xml("a", "<IfcWall/>"), "IFC4", "it names no schema"),
    ] {
        let model = read(text).unwrap();
        assert_eq!(model.schema_name(), schema);
        assert!(model.notes()[0].contains(note), "{:?}", model.notes());
    }
    let model =
        OpenOptions::default().schema("ifc2x3").unwrap().read("m", step(wall).into()).unwrap();
    assert_eq!((model.schema_name(), model.faults()), ("IFC2X3", &[][..]));
}

#[test]
fn a_long_chain_of_nested_instances_needs_no_stack() {
    let (open, close) = ("<PlacementRelTo xsi:type='IfcLocalPlacement'>", "</PlacementRelTo>");
    let chain = open.repeat(9_000) + &close.repeat(9_000);
    let model = read(format!("<ifcXML><IfcLocalPlacement>{chain}</IfcLocalPlacement></ifcXML>"));
    assert_eq!(model.unwrap().instance_count(), 9_001);
}

#[test]
fn an_instance_is_found_by_its_label() {
    for text in [NESTED, &step("#18446744073709551615=IFCACTORROLE();#0=IFCACTORROLE();")] {
        let model = read(text).unwrap();
        assert!(instances(&model).all(|i| model.by_label(&model.label(i)) == Some(i)));
        assert_eq!(model.by_label("nothing"), None);
    }
}

#[test]
fn instances_and_inverses_are_listed_in_file_order() {
    const COUNT: u64 = 66_000;
    let entity = |id: u64| if id.is_multiple_of(3) { "IFCWALL" } else { "IFCSLAB" };
    let mut records: String =
        (1..=COUNT).rev().map(|id| format!("#{id}={}($);", entity(id))).collect();
    let all: Vec<String> = (1..=COUNT).map(|id| format!("#{id}")).collect();
    records += &format!("#70001=IFCRELAGGREGATES($,$,$,$,$,({},#3),'last');", all.join(","));
    records += "#70000=IFCRELAGGREGATES($,$,$,$,$,(#3));";
    let model = read(step(&records)).unwrap();
    let named = |name| model.schema.entity_named(name).unwrap();
    let numbers = |list: &[Instance]| list.iter().map(|&i| model.number(i)).collect::<Vec<_>>();

    let walls = numbers(model.instances_of(named("IfcWall")).as_slice());
    assert!(walls.into_iter().eq((1..=COUNT).rev().filter(|id| id.is_multiple_of(3))));
    assert!(model.instances_of(named("IfcElement")).eq(instances(&model).take(COUNT as usize)));
    let index = model.inverse_index(named("IfcRelAggregates"), 5);
    let sources = |number| numbers(index.get(model.by_number(number).unwrap()));
    assert_eq!([sources(3), sources(4), sources(70_000)], [&[70_001, 70_000][..], &[70_001], &[]]);
    assert_eq!(show(&model, model.attribute(model.by_number(70_001).unwrap(), 6)), "\"last\"");
}

#[test]
fn a_long_string_may_quote_records() {
    let quoted = "#7=IFCMATERIAL(''a'',$,''b'');\n".repeat(30_000);
    let model = read(step(&format!("#1=IFCMATERIAL('\n{quoted}',$,$);"))).unwrap();
    assert_eq!((model.instance_count(), model.faults()), (1, &[][..]));
}

#[test]
fn the_header_has_lists_where_its_schema_does() {
    for (sound, faulty, message) in [
        (
            "((''),'2;1')",
            "('','2;1')",
            "the description of FILE_DESCRIPTION must be a list of strings",
        ),
        ("'2;1'", "('2;1')", "the implementation_level of FILE_DESCRIPTION must be one string"),
        ("(''),('')", "(''),(('a'))", "the organization of FILE_NAME must be a list of strings"),
        (
            "(('IFC4'))",
            "('IFC4')",
            "the schema_identifiers of FILE_SCHEMA must be a list of strings",
        ),
    ] {
        let model = read(step("").replace(sound, faulty)).unwrap();
        let messages: Vec<_> = model.tolerated().iter().map(|fault| &fault.message).collect();
        assert_eq!(messages, [message]);
    }
}

#[test]
fn a_line_break_in_an_xml_attribute_is_a_space() {
    let model = read("<ifcXML><IfcMaterial Name='a\nb\r\nc\td&#10;e'/></ifcXML>").unwrap();
    assert_eq!(model.text(Instance(0), "Name").unwrap(), "a b c d\ne");
}
