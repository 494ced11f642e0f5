//! The material facet.

use crate::support::*;

/// Each name says what bears it.
const MATERIALS: &str = "
    10 Material Name='material' Category='material-category' Description='description'
    11 MaterialList Materials=(#19,#10)\n19 Material Name='other'
    20 MaterialLayer Material=#10 Name='part' Category='part-category'
    21 MaterialLayerSet MaterialLayers=(#29,#20) LayerSetName='set'\n29 MaterialLayer
    22 MaterialLayerSetUsage ForLayerSet=#21
    30 MaterialProfile Material=#10 Name='part' Category='part-category'
    31 MaterialProfileSet MaterialProfiles=(#30) Name='set'
    32 MaterialProfileSetUsage ForProfileSet=#31
    40 MaterialConstituent Material=#10 Name='part' Category='part-category'
    41 MaterialConstituentSet MaterialConstituents=(#40) Name='set'
";

#[test]
fn names_and_categories_are_found_through_sets_usages_and_lists() {
    let of_material = "material material-category";
    let of_part = "material material-category part part-category";
    let of_set = "material material-category part part-category set";
    for (numbers, expected) in
        [(&[10, 11][..], of_material), (&[20, 30, 40], of_part), (&[21, 22, 31, 32, 41], of_set)]
    {
        for number in numbers {
            let records = format!("1 Wall\n1 made {number}{MATERIALS}");
            let mut found = Vec::new();
            for name in of_set.split(' ').chain(["description", "Material"]) {
                if walls(&records, &material(name)) == "1||" {
                    found.push(name);
                }
            }
            assert_eq!(found.join(" "), expected, "#{number}");
        }
    }
}

#[test]
fn without_a_value_any_material_will_do() {
    let records = format!("1 Wall\n2 Wall\n3 Wall\n1 made 10\n2 made 22{MATERIALS}");
    assert_eq!(walls(&records, &material("")), "1 2|3|");
    assert_eq!(walls(&records, &prohibited(&material(""))), "3|1 2|");
}

#[test]
fn the_material_of_an_occurrence_replaces_that_of_its_type() {
    let records = format!(
        "1 Wall\n2 Wall\n5 WallType\n1 typed 5\n2 typed 5\n5 made 10\n2 made 19{MATERIALS}"
    );
    assert_eq!(walls(&records, &material("material")), "1|2|");
    assert_eq!(walls(&records, &material(&pattern("o.*"))), "2|1|");
}

#[test]
fn parts_lend_nothing_to_their_whole() {
    let records = format!("1 Wall\n2 Member\n2 aggregated 1\n2 made 10{MATERIALS}");
    assert_eq!(walls(&records, &material("")), "|1|");
}

#[test]
fn ifc2x3_layers_are_read() {
    let records = "1 Wall\n1 made 13\n10 Material Name='Oak'\n11 MaterialLayer Material=#10
        12 MaterialLayerSet MaterialLayers=(#11) LayerSetName='Panel'
        13 MaterialLayerSetUsage ForLayerSet=#12";
    let both = of_walls(&(material("Oak") + &material("Panel")));
    assert_eq!(sure(&check_in("IFC2X3", records, &both)), "1||");
}
