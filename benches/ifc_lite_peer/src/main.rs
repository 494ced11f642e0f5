//! `scan MODEL` counts the records. `list MODEL` visits each property of each object's sets.

use std::error::Error;

use ifc_lite_core::{EntityDecoder, EntityIndex, EntityScanner};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, work, path] = &arguments[..] else { return Err("usage: scan|list MODEL".into()) };
    let content = std::fs::read(path)?;
    let count = if work == "scan" { EntityScanner::new(&content).count() } else { list(&content)? };
    println!("{count}");
    Ok(())
}

/// One scan builds the index and finds the relationships, which is the least the library needs.
fn list(content: &[u8]) -> Result<usize, Box<dyn Error>> {
    let (mut index, mut relationships) = (EntityIndex::default(), Vec::new());
    let mut scanner = EntityScanner::new(content);
    while let Some((id, entity, start, end)) = scanner.next_entity() {
        index.insert(id, (start, end));
        if entity == "IFCRELDEFINESBYPROPERTIES" {
            relationships.push((start, end));
        }
    }
    let mut decoder = EntityDecoder::with_index(content, index);
    let mut listed = 0;
    for (start, end) in relationships {
        let relationship = decoder.decode_at_uncached(start, end)?;
        let objects = relationship.get_list(4).map_or(0, <[_]>::len);
        let Some(set) = relationship.get_ref(5) else { continue };
        if let Some(properties) = decoder.decode_by_id(set)?.get(4) {
            let properties = decoder.resolve_ref_list(properties).unwrap_or_default();
            listed += objects * properties.iter().filter(|p| p.get_string(0).is_some()).count();
        }
    }
    Ok(listed)
}
