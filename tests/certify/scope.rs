//! What is outside a view, and when that is asked.

use crate::support::*;

fn outside(folder: &Folder, records: &str, flags: &str) -> Vec<String> {
    let (_, model) = folder.certify(&[("#19=", &format!("{records}\n#19="))], flags);
    let found = fields(&model["findings"], &["stage", "entity"]);
    found.iter().filter_map(|finding| Some(finding.strip_prefix("scope ")?.to_owned())).collect()
}

#[test]
fn breps_are_one_finding_and_their_parts_none() {
    let folder = Folder::new();
    let (code, model) = folder.certify(BREPS, "");
    let expected = [
        "17 IfcFacetedBrep is outside the view; the file has 2 instances, as in IfcShapeRepresentation #11",
    ];
    assert_eq!(
        (code, fields(&model["findings"], &["line", "message"])),
        (1, expected.map(String::from).to_vec())
    );

    let styled = [BREPS, &[("#19=", "#40=IFCSTYLEDITEM(#32,(#41),$);#41=IFCTEXTSTYLE($,$,$,#42,$);#42=IFCEXTERNALLYDEFINEDTEXTFONT($,'A',$);#19=")]].concat();
    let with_styles = r#"<ConceptRoot applicableRootEntity="IfcStyledItem"/></Roots>"#;
    folder.write("mesh.mvdxml", edited(MESH, &[("</Roots>", with_styles)]));
    assert_eq!(findings(&folder.certify(&styled, "").1), ["scope out-of-scope 17"]);

    let also_an_item = [BREPS, &[("'Brep',(#10,#30)", "'Other',(#10,#32)")]].concat();
    assert_eq!(
        fields(&folder.certify(&also_an_item, "").1["findings"], &["code", "entity"]),
        [
            "IfcShapeRepresentation.NoTopologicalItem IfcShapeRepresentation",
            "out-of-scope IfcFacetedBrep",
            "out-of-scope IfcFace"
        ]
    );
    let damaged =
        [BREPS, &[("BREP(#31)", "BREP((#31)"), ("#30=IFCFACETEDBREP(#31);", ""), (",#30", "")]]
            .concat();
    assert_eq!(findings(&folder.certify(&damaged, "").1), ["syntax damaged-record 17"]);
}

#[test]
fn subtypes_follow_the_stated_rule() {
    let folder = Folder::new();
    let id = "'0000000000000000000040'";
    for (records, expected) in [
        // IfcTessellatedFaceSet is abstract, and the view names none of its subtypes.
        (
            "#40=IFCPOLYGONALFACESET(#9,$,(#41),$);#41=IFCINDEXEDPOLYGONALFACE((1,2,3));"
                .to_owned(),
            &[][..],
        ),
        // IfcWall is not abstract; IfcRoot and IfcElementType have named subtypes.
        (format!("#40=IFCWALLSTANDARDCASE({id},$,'A',$,$,$,$,$,$);"), &["IfcWallStandardCase"]),
        (format!("#40=IFCGROUP({id},$,'A',$,$);"), &["IfcGroup"]),
        (format!("#40=IFCSLABTYPE({id},$,'A',$,$,$,$,$,$,.FLOOR.);"), &["IfcSlabType"]),
        // An optional attribute that no template names brings nothing.
        (
            "#40=IFCDIRECTION((1.,0.,0.));#41=IFCAXIS2PLACEMENT3D(#1,$,#40);".to_owned(),
            &["IfcDirection"],
        ),
        // An object does not hide behind a relationship, nor a circle behind itself.
        (
            format!(
                "#40=IFCGROUP({id},$,'A',$,$);#41=IFCRELASSIGNSTOGROUP('0000000000000000000041',$,$,$,(#14),$,#40);"
            ),
            &["IfcGroup", "IfcRelAssignsToGroup"],
        ),
        (
            "#40=IFCCLASSIFICATIONREFERENCE($,'A',$,#40,$,$);".to_owned(),
            &["IfcClassificationReference"],
        ),
    ] {
        assert_eq!(outside(&folder, &records, ""), expected, "{records}");
    }
}

#[test]
fn a_root_on_ifc_root_brings_nothing() {
    let folder = Folder::new();
    folder.write("mesh.mvdxml", r#"<ConceptRoot uuid="r" applicableRootEntity="IfcRoot"/>"#);
    let found = outside(&folder, "", "--scope on");
    assert!(
        ["IfcWall", "IfcProject", "IfcRelAggregates"]
            .iter()
            .all(|e| found.contains(&e.to_string()))
    );
}

#[test]
fn the_stage_applies_to_a_whole_view_or_on_request() {
    let folder = Folder::new();
    let scope = |flags| folder.certify(BREPS, flags).1["stages"][2]["outcome"].take();
    assert_eq!([scope(""), scope("--scope off")], ["failed", "skipped"]);
    for partial in [
        (r#" code="MeshView_V1-0""#, ""),
        (r#"RootEntity="IfcProject""#, r#"RootEntity="IfcSite""#),
    ] {
        folder.write("mesh.mvdxml", edited(MESH, &[partial]));
        assert_eq!([scope(""), scope("--scope on")], ["skipped", "failed"]);
    }
}

#[test]
fn selecting_concepts_does_not_narrow_the_scope() {
    assert!(outside(&Folder::new(), "", "--exchange Doors").is_empty());
}
