use std::collections::BTreeSet;

use super::table::declared_name;
use super::*;

fn schema(name: &str) -> Arc<Schema> {
    Schema::built_in(name).unwrap()
}

/// The stored form of `lines`: what they add to, change in and drop from `base`.
fn stored(name: &str, lines: &[String], base: Option<(&str, &[String])>) -> String {
    let (origin, base) = match base {
        Some((name, lines)) => (format!(", as differences from {name}"), lines),
        None => (String::new(), &[][..]),
    };
    let names: BTreeSet<&str> = lines.iter().map(|line| declared_name(line)).collect();
    let known: BTreeSet<&String> = base.iter().collect();
    let dropped = base.iter().map(|line| declared_name(line)).filter(|name| !names.contains(name));
    let mut text = format!(
        "{}\n# Facts of {name}, a schema of buildingSMART International{origin}.\n\
         # Generated: see docs/schemas.md.\n",
        table::SIGNATURE
    );
    text.extend(lines.iter().filter(|line| !known.contains(line)).map(|line| format!("{line}\n")));
    text.extend(dropped.map(|name| format!("drop {name}\n")));
    text
}

#[test]
#[ignore = "needs ../shared"]
fn tables_are_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut read = std::collections::BTreeMap::new();
    for file in std::fs::read_dir(root.join("../shared/schemas")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "exp") {
            let text = std::fs::read_to_string(&path).unwrap();
            read.extend([express::read(&path.display().to_string(), &text).unwrap()]);
        }
    }
    for built_in::BuiltIn { name, base, .. } in built_in::ALL {
        let text = stored(name, &read[name], base.map(|base| (base, &read[base][..])));
        let path = root.join(format!("schemas/{name}.txt"));
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        assert!(std::fs::read_to_string(&path).unwrap() == text, "{name} is out of date");
    }
}

#[test]
fn every_table_links_and_has_the_published_counts() {
    for name in Schema::built_in_names() {
        assert_eq!(schema(name).name(), name);
    }
    let published = [
        ("IFC2X3", 653, 115),
        ("IFC4", 776, 153),
        ("IFC4X1", 801, 158),
        ("IFC4X2", 816, 160),
        ("IFC4X3_ADD2", 876, 165),
    ];
    for (name, entities, inverses) in published {
        let schema = schema(name);
        let declared: BTreeSet<_> =
            schema.entities.iter().flat_map(|entity| &entity.inverses).map(Arc::as_ptr).collect();
        assert_eq!((schema.entities().len(), declared.len()), (entities, inverses), "{name}");
    }
}

#[test]
fn aliases_name_their_release() {
    for (alias, name, release, stand_in) in [
        ("ifc2x3_final", "IFC2X3", "IFC2X3", false),
        ("IFC2X2_FINAL", "IFC2X3", "IFC2X3", true),
        ("IFC2X4_RC3", "IFC4", "IFC4", true),
        ("Ifc4x3_rc1", "IFC4X3_RC1", "IFC4X3", false),
    ] {
        let found = schema(alias);
        assert_eq!((found.name(), found.release()), (name, release));
        assert_eq!(Schema::is_stand_in(alias), stand_in);
    }
    let error = Schema::named_or_file("IFC9").unwrap_err().to_string();
    assert!(error.contains("IFC9") && error.contains("IFC4X3_ADD2"), "{error}");
}

#[test]
fn inheritance_selects_and_defined_types() {
    let schema = schema("IFC4");
    let named = |name| schema.lookup(name).unwrap();
    for (actual, wanted, expected) in [
        ("IFCWALLSTANDARDCASE", "ifcroot", true),
        ("IfcRoot", "IfcWall", false),
        ("IfcPositiveLengthMeasure", "IfcLengthMeasure", true),
        ("IfcLengthMeasure", "IfcPositiveLengthMeasure", false),
        ("IfcLabel", "IfcValue", true),
        ("IfcWall", "IfcDefinitionSelect", true),
        ("IfcLineIndex", "IfcPositiveInteger", false),
    ] {
        assert_eq!(schema.is_a(named(actual), named(wanted)), expected, "{actual} {wanted}");
    }
    let entity = |name| schema.entity_named(name).unwrap();
    assert_eq!(schema.subtypes(entity("IfcWall")).count(), 3);
    assert_eq!(schema.position(entity("IfcWall"), "predefinedtype"), Some(8));
    assert!(schema.entity(entity("IfcSIUnit")).attributes[0].derived);
    let inverse = schema.inverse(entity("IfcWall"), "IsTypedBy").unwrap();
    let typed_by = entity("IfcRelDefinesByType");
    assert_eq!((inverse.source, inverse.position, inverse.max), (typed_by, 4, Some(1)));
}

#[test]
fn reads_any_express_schema() {
    let text = "(* a (* nested *) remark *) schema shop '{ 1 0 }';
        type code = string(4) fixed; where short : true; end_type;
        entity priced; price, tax : optional real; end_entity;
        entity coded abstract supertype; id : code; unique id; end_entity; -- ENTITY no;
        entity item subtype of (coded, priced);
            self\\priced.price : integer; corner : array [-1:1] of optional number;
        derive self\\priced.tax : real := 0.2; word : string := 'a;b';
        end_entity;
        function f : string; return ('ENTITY'); end_function;
        end_schema;";
    let schema = Schema::from_express("shop.exp", text).unwrap();
    let item = schema.entity_named("ITEM").unwrap();
    let attributes = &schema.entity(item).attributes;
    let shape: Vec<_> = attributes.iter().map(|a| (&*a.name, a.optional, a.derived)).collect();
    let expected = [("id", false, false), ("price", false, false), ("tax", true, true)];
    assert_eq!(shape[..3], expected);
    assert_eq!(attributes[3].declared.aggregates[0].max, Some(3));
    assert!(schema.is_subtype(item, schema.entity_named("priced").unwrap()));
}

#[test]
fn a_faulty_schema_is_refused() {
    for (body, cause) in [
        ("ENTITY a SUBTYPE OF (a); END_ENTITY;", "s.exp: a is its own supertype"),
        ("TYPE a = b; END_TYPE; TYPE b = SELECT (a); END_TYPE;", "is defined by itself"),
        ("ENTITY a; x : b; END_ENTITY;", "s.exp: b is used but not declared"),
        ("ENTITY a; END_ENTITY; ENTITY A; END_ENTITY;", "is declared twice"),
        ("\nENTITY a; x y; END_ENTITY;", "s.exp:2: not an EXPRESS schema"),
    ] {
        let text = format!("SCHEMA s; {body} END_SCHEMA;");
        let error = Schema::from_express("s.exp", &text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
