//! The coordinate reference systems of the EPSG dataset. `tables/README.md` gives the format.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

const TABLE: &str = include_str!("../../../../tables/epsg.txt");

pub(super) const PREFIX: &str = "EPSG:";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct System {
    /// `projected`, `geographic`, `geocentric`, `vertical` or `compound`.
    pub kind: &'static str,
    pub is_deprecated: bool,
    /// The unit of its eastings and northings, if it has any.
    pub metres_per_unit: Option<f64>,
}

impl System {
    /// The system that a text such as `EPSG:25832` names, with nothing before, between or after.
    pub fn named(text: &str) -> Option<Self> {
        static RANGES: LazyLock<Vec<(RangeInclusive<u32>, System)>> = LazyLock::new(parse);
        let digits = text.strip_prefix(PREFIX).filter(|digits| !digits.starts_with(['0', '+']))?;
        let code: u32 = digits.parse().ok()?;
        let (codes, system) =
            RANGES.get(RANGES.partition_point(|(codes, _)| *codes.end() < code))?;
        codes.contains(&code).then_some(*system)
    }

    pub fn has_heights(self) -> bool {
        matches!(self.kind, "vertical" | "compound")
    }
}

/// Such as `v11.022 of 2024-11-05`.
pub(super) fn version() -> &'static str {
    TABLE.lines().find_map(|line| line.strip_prefix("version ")).unwrap_or_default()
}

/// Sorted by code.
fn parse() -> Vec<(RangeInclusive<u32>, System)> {
    let mut ranges = Vec::new();
    for line in TABLE.lines() {
        let words: Vec<_> = line.split(' ').collect();
        let [kind, status @ ("current" | "deprecated"), unit, ref codes @ ..] = words[..] else {
            continue;
        };
        let is_deprecated = status == "deprecated";
        let system = System { kind, is_deprecated, metres_per_unit: unit.parse().ok() };
        for range in codes {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            if let (Ok(first), Ok(last)) = (first.parse(), last.parse()) {
                ranges.push((first..=last, system));
            }
        }
    }
    ranges.sort_by_key(|(codes, _)| *codes.start());
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_code_is_listed_twice() {
        assert!(parse().windows(2).all(|pair| pair[0].0.end() < pair[1].0.start()));
        assert!(version().starts_with('v'));
    }

    #[test]
    fn a_code_gives_its_kind_and_unit() {
        for (name, kind, unit) in [
            ("EPSG:2056", "projected", Some(1.0)),
            ("EPSG:2222", "projected", Some(0.3048)),
            ("EPSG:7405", "compound", Some(1.0)),
            ("EPSG:4258", "geographic", None),
            ("EPSG:5701", "vertical", None),
        ] {
            let system = System::named(name).unwrap();
            assert_eq!((system.kind, system.metres_per_unit), (kind, unit), "{name}");
        }
    }

    #[test]
    fn only_the_plain_spelling_names_a_system() {
        for name in
            ["2056", "epsg:2056", "EPSG: 2056", "EPSG:02056", "EPSG:+2056", "EPSG:", "EPSG:999999"]
        {
            assert_eq!(System::named(name), None, "{name}");
        }
    }
}
