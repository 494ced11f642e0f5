use super::*;

const CLEAN: &str = r"ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');
FILE_NAME('a.ifc','2026-01-01T00:00:00',('A'),('B'),'C','D','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#2=IFCCARTESIANPOINT((0.,1.5,-2.E-3));
#3=IFCAXIS2PLACEMENT3D(#2,$,$);
#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#3,$);
#5=IFCSHAPEREPRESENTATION(#4,'Body','Point',(#2));
#6=IFCPRODUCTDEFINITIONSHAPE($,$,(#5));
#7=IFCWALL('0000000000000000000007',$,'T\X2\00FC\X0\r''s \S\' 1',$,$,$,#6,$,.SHEAR.);
#8=IFCSLAB('0000000000000000000008',$,'Slab',$,$,$,$,$,$); /* it's a comment */
#9=IFCBUILDINGSTOREY('0000000000000000000009',$,'Ground',$,$,$,$,$,.ELEMENT.,0.);
#10=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000010',$,$,$,(#7),#9);
#11=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000011',$,$,$,(#8),#9);
#12=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),#1);
#13=IFCPROPERTYSET('0000000000000000000013',$,'Pset_WallCommon',$,(#12));
#14=IFCRELDEFINESBYPROPERTIES('0000000000000000000014',$,$,$,(#7,#8),IFCPROPERTYSETDEFINITIONSET((#13)));
#15=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.)));
#16=IFCPROPERTYENUMERATION('Status',(IFCLABEL('New'),IFCLABEL('Old')),$);
ENDSEC;
END-ISO-10303-21;
";

/// The text to replace, what replaces it, and the code and line of the one violation.
type Plant = (&'static str, &'static str, &'static str, u64);

const SYNTAX: &[Plant] = &[
    ("ISO", "\u{feff}ISO", "encoding", 1),
    (";\nHEADER", ";\rHEADER", "line-ends", 1),
    ("HEADER;", "", "file-structure", 1),
    ("('A')", "$", "header", 4),
    (",'2;1'", "", "header", 3),
    ("'IFC4'", "'Ifc4'", "schema-name", 5),
    ("DATA;", "", "file-structure", 8),
    ("'Slab'", "'Sl\u{e4}b'", "raw-character", 15),
    ("'Slab'", r"'D:\slabs'", "lone-backslash", 15),
    ("'Slab'", "'Bob's slab'", "lone-apostrophe", 15),
    ("'Slab'", r"'\X2\00E4'", "malformed-escape", 15),
    ("00FC", "00fc", "lower-case", 14),
    ("IFCSLAB", "IfcSlab", "lower-case", 15),
    (".SHEAR.", ".shear.", "lower-case", 14),
    ("-2.E-3", "2e-03", "malformed-number", 9),
    ("1.5", "1.#IND", "not-a-number", 9),
    ("1.5", "1.5.5", "unreadable-value", 9),
    ("(*,", "(,", "missing-value", 8),
    ("(#2));", "(#2))", "missing-semicolon", 12),
    ("(#2));", "(#2));;", "stray-character", 12),
    (".SHEAR.);", ".SHEAR.;", "damaged-record", 14),
    ("'Ground'", "'Ground", "damaged-record", 16),
    (
        "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)",
        "(IFCNAMEDUNIT(*,$)IFCSIUNIT($,$))",
        "complex-instance",
        8,
    ),
    (
        "#11=",
        "#10=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000010',$,$,$,(#7),#9);#11=",
        "duplicate-id",
        18,
    ),
    ("#11=", "ENDSEC; DATA; #11=", "several-data-sections", 18),
    ("END-ISO-10303-21;", "", "missing-end", 24),
    ("END-ISO-10303-21;", "END-ISO-10303-21;\0", "trailing-bytes", 25),
    ("END-ISO-10303-21;", "END-ISO-10303-21;\n#99=IFCWALL();", "trailing-records", 26),
];

const SCHEMA: &[Plant] = &[
    ("IFCWALL", "IFCWALLX", "unknown-entity", 14),
    (
        "IFCSLAB('0000000000000000000008',$,'Slab',$,",
        "IFCELEMENT('0000000000000000000008',$,'Slab',",
        "abstract-entity",
        15,
    ),
    ("07',$,", "07',", "too-few-attributes", 14),
    ("07',$,", "07',$,$,", "too-many-attributes", 14),
    ("'IsExternal'", "$", "missing-attribute", 19),
    ("(#7,#8)", "(#7,$)", "missing-attribute", 21),
    ("IFCBOOLEAN(.T.)", "IFCBOOLEAN($)", "missing-attribute", 19),
    ("(*,", "($,", "derived-attribute", 8),
    ("'Slab'", "*", "derived-attribute", 15),
    ("'Slab'", "12", "wrong-type", 15),
    ("'Slab'", "IFCLABEL('Slab')", "wrong-type", 15),
    ("1.5", "1", "wrong-type", 9),
    ("'Model',3", "'Model',3.", "wrong-type", 11),
    ("IFCBOOLEAN(.T.)", ".T.", "wrong-type", 19),
    ("IFCBOOLEAN(.T.)", "IFCBOOLEAN(.U.)", "wrong-type", 19),
    ("IFCBOOLEAN(.T.)", "IFCNOTHING(.T.)", "wrong-type", 19),
    ("IFCBOOLEAN(.T.)", "IFCWALLTYPEENUM(.SHEAR.)", "wrong-type", 19),
    ("(#8),#9", "#8,#9", "wrong-type", 18),
    (".SHEAR.", ".SHEER.", "unknown-enumeration-item", 14),
    ("'0000000000000000000008'", "'8'", "string-width", 15),
    ("(#12)", "()", "aggregate-size", 20),
    ("(1.,0.,0.)", "(1.,0.)", "aggregate-size", 22),
    ("(#7),#9", "(#7,#7),#9", "repeated-member", 17),
    ("'Old'", r"'N\X\65w'", "repeated-member", 23),
    ("$,#6,", "$,#99,", "dangling-reference", 14),
    ("$,#6,", "$,#2,", "wrong-entity", 14),
    ("(.T.),#1", "(.T.),#2", "wrong-entity", 19),
    ("((#13))", "((#12))", "wrong-entity", 21),
    ("(#8),#9", "(#8,#7),#9", "inverse-cardinality", 14),
    ("$,#6,", "$,$,", "inverse-cardinality", 13),
    ("0000000000000000000009", "0000000000000000000007", "not-unique", 16),
];

fn stages(text: &str) -> [Vec<Violation>; 2] {
    let model = Model::from_bytes("planted.ifc", text.into()).unwrap();
    [syntax(&model), schema(&model)]
}

#[test]
fn a_clean_model_has_no_violation() {
    assert_eq!(stages(CLEAN), [[], []]);
}

#[test]
fn each_planted_fault_is_one_violation_at_its_line() {
    let mut listing = String::new();
    for (stage, plants) in [SYNTAX, SCHEMA].into_iter().enumerate() {
        for &(old, new, code, line) in plants {
            let found = stages(&CLEAN.replacen(old, new, 1));
            let places: Vec<_> = found[stage].iter().map(|v| (v.code, v.line)).collect();
            assert_eq!(places, [(code, line)], "{new}: {found:#?}");
            assert_eq!(found[1 - stage], [], "{new}");
            listing += &format!("{line}: {code}: {}\n", found[stage][0].message);
        }
    }
    insta::with_settings!({ snapshot_path => "../../snapshots/validation", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("planted", listing);
    });
}

#[test]
fn every_code_is_planted_and_documented() {
    let planted: Vec<&str> = SYNTAX.iter().chain(SCHEMA).map(|plant| plant.2).collect();
    let page = include_str!("../../docs/validation.md");
    for code in FaultKind::ALL.iter().map(|kind| kind.code()).chain(planted.iter().copied()) {
        // Only ifcXML names its attributes.
        assert!(planted.contains(&code) || code == "unknown-attribute", "{code} is not planted");
        assert!(page.contains(&format!("`{code}`")), "{code} is not documented");
    }
}

#[test]
fn faults_beyond_the_cap_are_counted() {
    let records: String = (100..10_105).map(|id| format!("#{id}=IFCNOTHING();\n")).collect();
    let [_, found] = stages(&CLEAN.replacen("#1=", &format!("{records}#1="), 1));
    assert_eq!(found.len(), 10_001);
    assert_eq!(found[10_000].message, "5 more of this kind are not listed");
    assert_eq!((found[0].unlisted, found[10_000].unlisted), (0, 5));
}

proptest::proptest! {
    #![proptest_config(crate::model::tests::seeded(300))]

    #[test]
    fn a_mutated_model_never_stops_validation(bytes in crate::model::tests::mutated(CLEAN)) {
        if let Ok(model) = Model::from_bytes("mutated.ifc", bytes) {
            let found = [syntax(&model), schema(&model)].concat();
            let lost = model.faults().iter().any(|fault| fault.kind.loses_data());
            assert!(!lost || !found.is_empty());
            assert!(found.iter().all(|violation| violation.line > 0));
        }
    }
}

#[test]
fn ifcxml_is_validated_by_its_own_lines() {
    let [syntax, schema] = stages(
        "<ifcXML xmlns='IFC4'>
          <IfcWall GlobalId='0000000000000000000001' Colour='red'/>
          <IfcSlab/>
          <IfcCartesianPoint Coordinates='0,5 1'/>
          <IfcCartesianPoint Coordinates='x 1'/>
        </ifcXML>",
    );
    let places = |found: Vec<Violation>| found.iter().map(|v| (v.code, v.line)).collect::<Vec<_>>();
    assert_eq!(places(syntax), [("malformed-number", 4), ("unreadable-value", 5)]);
    assert_eq!(places(schema), [("unknown-attribute", 2), ("missing-attribute", 3)]);
}
