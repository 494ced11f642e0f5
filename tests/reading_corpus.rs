//! Real exports, from ../shared/corpus.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use mvdcheck::{Level, Model, Options, Views, check};
use rayon::prelude::*;

/// Each model's file, schema and number of instances.
const MODELS: &[(&str, &str, usize)] = &[
    ("acca_rail_signalling_ifc4x3add2.ifc", "IFC4X3_ADD2", 22953),
    ("allplan2014_rebar_ifc2x3.ifc", "IFC2X3", 11663),
    ("archicad16_japanese_sjis_ifc2x3.ifc", "IFC2X3", 1242),
    ("archicad20_fzk_haus_ifc4.ifc", "IFC4", 44249),
    ("archicad20_institute_ifc4.ifczip", "IFC4", 147712),
    ("bsi_grid_placement_ifc4x3add2.ifc", "IFC4X3_ADD2", 525),
    ("bsi_wall_elemented_bom_ifc4.ifc", "IFC4", 468),
    ("bsi_wall_opening_window_ifc4.ifc", "IFC4", 133),
    ("bsi_wall_opening_window_ifc4.ifcxml", "IFC4", 127),
    ("cafmconnect_with_documents_xml_ifc4.ifczip", "IFC4", 8169),
    ("card1_alignment_provisionforvoid_ifc4x1.ifc", "IFC4X1", 343),
    ("civil3d2024_alignments_ifc4x3.ifc", "IFC4X3", 1906),
    ("cobie_duplex_design_ifc2x3.ifc", "IFC2X3", 6373),
    ("constructivity_street1_ifc4.ifcxml", "IFC4", 228),
    ("geometrygym_footing_ifc4x2.ifc", "IFC4X2", 90),
    ("geometrygym_rhino_linear_placement_ifc4x3rc4.ifc", "IFC4X3_RC4", 4178),
    ("kit_simple_road_ifc4x3rc2.ifc", "IFC4X3_RC2", 6500),
    ("microstation_wall_ifc2x3.ifc", "IFC2X3", 861),
    ("provi_rail_ifc4x3rc1.ifc", "IFC4X3_RC1", 1589),
    ("revit16_small_ifc2x3.ifcxml", "IFC2X3", 256),
    ("revit17_wall_ifc2x3_final.ifc", "IFC2X3", 131),
    ("revit19_digitalhub_arc_sb_ifc4.ifczip", "IFC4", 337643),
    ("revit2011_duplex_arch_ifc2x3.ifc", "IFC2X3", 38898),
    ("revit2014_4walls_ifc2x3.ifc", "IFC2X3", 579),
    ("revit2014_4walls_ifc2x3.ifcxml", "IFC2X3", 579),
    ("revit26_wall_door_imperial_ifc4x3add2.ifc", "IFC4X3_ADD2", 5104),
    ("revit_samplehouse_ifc4.ifc", "IFC4", 47309),
    ("sketchup_pcert_architecture_ifc4.ifc", "IFC4", 444),
    ("tekla2019_mini_project_ifc2x3.ifc", "IFC2X3", 49044),
    ("tekla20_schependomlaan_frames_ifc2x3.ifcZIP", "IFC2X3", 29058),
    ("tue-Duplex_A_20110505_modified.ifc", "IFC2X3", 38251),
    ("vectorworks2013_japanese_ifc2x3.ifc", "IFC2X3", 2634),
    ("vectorworks2016_abstract_class_ifc2x3.ifc", "IFC2X3", 630),
    ("xbim-MinimalWindow.ifc", "IFC4", 13),
    ("xbim-mvdXML_ifc4_unit-test.ifc", "IFC4", 342),
    ("xbim-mvdXML_ifc4_unit-test_not-empty-fireRating.ifc", "IFC4", 343),
    ("xbim-mvdXML_ifc4_unit-test_type.ifc", "IFC4", 341),
];

const CONVERTER_DUMP: &str = "not_ifcxml_converter_dump_fzk_haus.ifcxml";

fn corpus(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus").join(path)
}

#[test]
#[ignore = "needs ../shared"]
fn every_model_is_checked_whole() {
    let views = Views::load([corpus("../bench/properties.mvdxml")]).unwrap();
    MODELS.par_iter().for_each(|&(file, schema, instances)| {
        let model = Model::open(corpus("ifc").join(file)).unwrap();
        let report = check(&model, &views, &Options::default()).unwrap();
        assert_eq!((&*report.schema, report.instances), (schema, instances), "{file}");
        let codes: BTreeSet<&str> = report.model_faults.iter().map(|fault| &*fault.code).collect();
        let expected: &[&str] = match file {
            "geometrygym_rhino_linear_placement_ifc4x3rc4.ifc" => {
                &["too-many-attributes", "unknown-entity"]
            }
            "vectorworks2016_abstract_class_ifc2x3.ifc" => &["abstract-entity"],
            _ => &[],
        };
        assert_eq!(Vec::from_iter(codes), expected, "{file}");
    });
    let error = Model::open(corpus("ifc").join(CONVERTER_DUMP)).unwrap_err();
    assert!(error.cause().contains("a converter's XML summary"), "{error}");
}

#[test]
#[ignore = "needs ../shared"]
fn step_and_ifcxml_of_one_model_give_the_same_results() {
    let views = Views::load([corpus("mvd/bsi-ReferenceView_V1-2.mvdxml")]).unwrap();
    // One level makes a finding of each instance that is unmet, the other of each that is met.
    for level in [Level::Mandatory, Level::Excluded] {
        let mut options = Options::default();
        options.unrated = Some(level);
        let [step, xml] = ["ifc", "ifcxml"].map(|extension| {
            let model =
                Model::open(corpus("ifc/revit2014_4walls_ifc2x3").with_extension(extension));
            let findings = check(&model.unwrap(), &views, &options).unwrap().findings;
            let mut found: Vec<_> =
                findings.into_iter().map(|f| (f.concept, f.global_id, f.name)).collect();
            found.sort();
            found
        });
        assert!(step.iter().filter(|found| found.1.is_some()).count() > 20);
        assert_eq!(step, xml);
    }
}
