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

/// One scan indexes only what is needed, and nothing is cached: the library's quickest way.
fn list(content: &[u8]) -> Result<usize, Box<dyn Error>> {
    let (mut index, mut relationships) = (EntityIndex::default(), Vec::new());
    let mut scanner = EntityScanner::new(content);
    while let Some((id, entity, start, end)) = scanner.next_entity() {
        if entity.starts_with("IFCPROPERTY") {
            index.insert(id, (start, end));
        } else if entity == "IFCRELDEFINESBYPROPERTIES" {
            relationships.push((start, end));
        }
    }
    let decoder = EntityDecoder::new(content);
    let decode = |id: u32| {
        let &(start, end) = index.get(&id)?;
        decoder.decode_at_uncached(start, end).ok()
    };
    let mut listed = 0;
    for (start, end) in relationships {
        let relationship = decoder.decode_at_uncached(start, end)?;
        let objects = relationship.get_list(4).map_or(0, <[_]>::len);
        let members = relationship.get_ref(5).and_then(decode).and_then(|set| set.get_refs(4));
        let properties = members.into_iter().flatten().filter_map(decode);
        listed += objects * properties.filter(|property| property.get_string(0).is_some()).count();
    }
    Ok(listed)
}
