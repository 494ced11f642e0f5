//! Rules on attributes that the schema derives from others.

use mvdcheck::{Model, Verdict};

use crate::support::*;

const CURVES: &str = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((0.,0.,0.));
    #3=IFCPOLYLINE((#1,#1));#4=IFCPOLYLINE((#2,#2));";

/// #10 is 2D and #11 is 3D. #12 trims a curve that is missing, and #13 itself.
const TRIMMED: &str = "#10=IFCTRIMMEDCURVE(#3,(#1),(#1),.T.,.CARTESIAN.);
    #11=IFCTRIMMEDCURVE(#4,(#2),(#2),.T.,.CARTESIAN.);
    #12=IFCTRIMMEDCURVE(#99,(#2),(#2),.T.,.CARTESIAN.);
    #13=IFCTRIMMEDCURVE(#13,(#2),(#2),.T.,.CARTESIAN.);";

/// `met | unmet | undetermined`.
fn decide(model: &Model, entity: &str, attributes: &str, body: &str) -> String {
    outcomes(&check(model, &one_concept(&template("t", entity, attributes), entity, body))).concat()
}

fn trimmed_curves() -> Model {
    model(&format!("{CURVES}{TRIMMED}"))
}

#[test]
fn each_derived_attribute_has_its_value() {
    let model = model(&format!(
        "{CURVES}#5=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#3);
        #6=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#3);#7=IFCCOMPOSITECURVE((#5,#5,#6),.F.);
        #10=IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM($,$,#2,2.,$,3.,$);
        #11=IFCBSPLINECURVEWITHKNOTS(2,(#1,#1,#1,#1,#1),.UNSPECIFIED.,.F.,.F.,(4,4),(0.,1.),.UNSPECIFIED.);
        #12=IFCBSPLINESURFACEWITHKNOTS(1,1,((#2,#2,#2),(#2,#2,#2)),.UNSPECIFIED.,.F.,.F.,.F.,
            (2,2),(2,1,2),(0.,1.),(0.,1.,2.),.UNSPECIFIED.);
        #13=IFCEDGELOOP((#14,#14));#14=IFCORIENTEDEDGE(*,*,$,.T.);
        #15=IFCTRIANGULATEDFACESET($,$,$,((1,2,3),(1,3,4)),$);
        #16=IFCTABLEROW((IFCLABEL('a'),IFCLABEL('b'),IFCLABEL('c')),.T.);
        #17=IFCTABLEROW($,.F.);#18=IFCTABLE($,(#16,#17,#17),$);
        #20=IFCMATERIALLAYER($,0.1,$,$,$,$,$);#21=IFCMATERIALLAYER($,0.2,$,$,$,$,$);
        #22=IFCMATERIALLAYERSET((#20,#21),$,$);"
    ));
    let operator = "IfcCartesianTransformationOperator";
    for (number, entity, attribute, value) in [
        (7, "IfcCompositeCurve", "Dim", "2"),
        (7, "IfcCompositeCurve", "NSegments", "3"),
        (7, "IfcCompositeCurve", "ClosedCurve", "FALSE"),
        (10, operator, "Scl", "2"),
        (10, operator, "Scl2", "3"),
        (10, operator, "Scl3", "2"),
        (11, "IfcBSplineCurve", "UpperIndexOnControlPoints", "4"),
        (11, "IfcBSplineCurve", "UpperIndexOnKnots", "2"),
        (12, "IfcBSplineSurface", "UUpper", "1"),
        (12, "IfcBSplineSurface", "VUpper", "2"),
        (12, "IfcBSplineSurface", "KnotUUpper", "2"),
        (12, "IfcBSplineSurface", "KnotVUpper", "3"),
        (13, "IfcEdgeLoop", "Ne", "2"),
        (15, "IfcTriangulatedFaceSet", "NumberOfTriangles", "2"),
        (18, "IfcTable", "NumberOfCellsInRow", "3"),
        (18, "IfcTable", "NumberOfHeadings", "1"),
        (18, "IfcTable", "NumberOfDataRows", "2"),
        (22, "IfcMaterialLayerSet", "TotalThickness", "0.3"),
    ] {
        let attributes = format!("{attribute}:X");
        for (operator, expected) in [("=", format!("{number}||")), ("!=", format!("|{number}|"))] {
            let body = rule(&format!("X{operator}{value}"));
            assert_eq!(decide(&model, entity, &attributes, &body), expected, "{attribute}");
        }
    }
}

#[test]
fn the_ends_of_an_oriented_edge_are_instances() {
    let model = model(&format!(
        "{CURVES}#5=IFCVERTEXPOINT(#1);#6=IFCVERTEXPOINT(#2);#7=IFCEDGE(#5,#6);
        #8=IFCORIENTEDEDGE(*,*,#7,.T.);#9=IFCORIENTEDEDGE(*,*,#7,.F.);"
    ));
    for (end, expected) in [("EdgeStart", "7 8|9|"), ("EdgeEnd", "9|7 8|")] {
        let attributes = format!("{end}(IfcVertexPoint(VertexGeometry(IfcPoint(Dim:Dim))))");
        assert_eq!(decide(&model, "IfcEdge", &attributes, &rule("Dim=2")), expected);
    }
}

#[test]
fn a_value_that_cannot_be_worked_out_decides_nothing() {
    let model = trimmed_curves();
    for (attributes, body, expected) in [
        ("Dim:Dim", rule("Dim=2"), "10|11|12 13"),
        ("Dim:Dim", rule("NOT Dim=3"), "10|11|12 13"),
        ("Dim:Dim", rule("Dim[Exists]=FALSE"), "|10 11|12 13"),
        ("Dim:Dim{Dim=2}", String::new(), "10|11|12 13"),
        ("Dim:Dim SenseAgreement:Sense", guarded("Dim=3", &rule("Sense=FALSE")), "|11|12 13"),
        ("Dim:Dim SenseAgreement:Sense", rule("Sense=TRUE"), "10 11 12 13||"),
    ] {
        let found = decide(&model, "IfcTrimmedCurve", attributes, &body);
        assert_eq!(found, expected, "{attributes} {body}");
    }
}

#[test]
fn a_value_that_cannot_be_worked_out_is_a_doubt() {
    let entity = "IfcTrimmedCurve";
    let view = one_concept(&template("t", entity, "Dim:Dim"), entity, &rule("NOT Dim=1"));
    let report = check(&trimmed_curves(), &view);
    assert_eq!(report.verdict, Verdict::Inconclusive);
    let doubts: Vec<_> =
        report.doubts.iter().map(|doubt| (&*doubt.code, &*doubt.message)).collect();
    let message = "#12 leads to a derived attribute whose value cannot be worked out";
    assert_eq!(doubts, [("derived-attribute", message)]);
}

#[test]
fn each_link_of_a_long_chain_has_its_dimension() {
    let mut records = "#1=IFCSPHERE($,1.);".to_owned();
    for number in 2..=100_000 {
        records += &format!("#{number}=IFCBOOLEANRESULT(.UNION.,#{},#1);", number - 1);
    }
    let found = decide(&model(&records), "IfcBooleanResult", "Dim:Dim", &rule("Dim=3"));
    assert!(found.ends_with(" 100000||"));
}

#[test]
fn a_query_shows_derived_values() {
    let folder = Folder::empty();
    let entity = "IfcTrimmedCurve";
    folder.write("model.ifc", step("IFC4", &format!("{CURVES}{TRIMMED}")));
    folder.write("view.mvdxml", one_concept(&template("t", entity, "Dim:Dim"), entity, ""));
    let query = ["query", "model.ifc", "--mvd", "view.mvdxml", "--template", "t"];
    let table = Ran::of(folder.command(&query).args(["--format", "csv"])).expect(0, &[]);
    let values: Vec<_> = table.out.lines().filter_map(|row| row.rsplit(',').next()).collect();
    assert_eq!(values, ["Dim", "2", "3", "", ""]);
    Ran::of(folder.command(&query).args(["--where", "Dim=2"]))
        .assert_refused("cannot be decided for #12");
}
