//! Names a place in a template as a person would: "the Name of its type", "a layer".

use crate::mvdxml::plan::{AttributeId, EntityRuleId, Plan};
use crate::words::plural;

/// The product that a placement is relative to; the placements in between go unsaid.
const PLACEMENT_PARENT: &str = "placement parent";

/// An attribute; the attribute before it or its entity rule, where that matters; the word for
/// one of its values; whether there are usually several. The first that fits is taken.
const NOUNS: &[(&str, &str, &str, bool)] = &[
    ("RelatingType", "", "type", false),
    ("IsTypedBy", "", "type", false),
    ("RelatingStructure", "ReferencedInStructures", "referencing structure", true),
    ("RelatingStructure", "", "container", false),
    ("ContainedInStructure", "", "container", false),
    ("RelatedElements", "", "contained product", true),
    ("RelatingObject", "Nests", "host", false),
    ("RelatingObject", "", "parent", false),
    ("Decomposes", "", "parent", false),
    ("RelatedObjects", "IsDecomposedBy", "part", true),
    ("RelatedObjects", "IsNestedBy", "nested object", true),
    ("RelatedObjects", "IsGroupedBy", "member", true),
    ("RelatedObjects", "", "related object", true),
    ("IsDecomposedBy", "", "decomposition into parts", true),
    ("RelatingGroup", "", "group", true),
    ("RelatedOpeningElement", "", "opening", true),
    ("RelatingOpeningElement", "", "host opening", false),
    ("RelatedBuildingElement", "HasFillings", "filling", true),
    ("HasAssociations", "IfcRelAssociatesMaterial", "material association", true),
    ("HasAssociations", "IfcRelAssociatesClassification", "classification", true),
    ("HasAssociations", "", "association", true),
    ("RelatingMaterial", "", "material", false),
    ("Material", "", "material", false),
    ("Materials", "", "material", true),
    ("ForProfileSet", "", "profile set", false),
    ("ForLayerSet", "", "layer set", false),
    ("MaterialLayers", "", "material layer", true),
    ("MaterialConstituents", "", "material constituent", true),
    ("MaterialProfiles", "", "material profile", true),
    ("RelatingClassification", "", "classification reference", true),
    ("ReferencedSource", "", "classification system", false),
    ("RelatingDocument", "", "document", true),
    ("RelatingPropertyDefinition", "IfcElementQuantity", "quantity set", true),
    ("RelatingPropertyDefinition", "", "property set", true),
    ("HasPropertySets", "IfcElementQuantity", "quantity set", true),
    ("HasPropertySets", "", "property set", true),
    ("HasProperties", "IfcMaterialProperties", "property set", true),
    ("HasProperties", "", "property", true),
    ("Properties", "HasProperties", "property", true),
    ("Quantities", "", "quantity", true),
    ("Representation", "", "shape", false),
    ("Representations", "", "representation", true),
    ("Items", "", "representation item", true),
    ("ObjectPlacement", "", "placement", false),
    ("PlacementRelTo", "", "parent placement", false),
    ("PlacesObject", "PlacementRelTo", PLACEMENT_PARENT, false),
    ("OwnerHistory", "", "owner history", false),
];

/// How the attributes for the value of a property or a quantity begin.
const MAIN_VALUES: [&str; 10] = [
    "Nominal",
    "Enumeration",
    "List",
    "Length",
    "Area",
    "Volume",
    "Count",
    "Weight",
    "Time",
    "Number",
];

/// The brief word for the classification system of a reference.
pub(super) const SYSTEM: &str = "system";

/// One attribute rule on a path, and the entity rule taken there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Hop {
    pub attribute: AttributeId,
    pub rule: Option<EntityRuleId>,
}

/// Properties are spoken of as `Set.Property`, whatever the template calls their parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Other,
    SetName,
    PropertyName,
    Property,
    PropertyValue,
}

#[derive(Debug, Clone)]
pub(super) struct Place {
    /// Empty for the instance itself.
    pub path: Vec<Hop>,
    pub role: Role,
    /// Whether it lies beneath the instance's type.
    pub is_on_type: bool,
    /// Whether it lies beneath a material.
    pub is_of_material: bool,
    /// Whether its values are instances.
    pub is_instance: bool,
    pub is_many: bool,
    /// Whether its holder is one of several.
    pub is_of_many: bool,
    /// `container`, `Name`
    pub noun: String,
    /// What has it: `it`, `its type`, `a material layer`.
    pub holder: String,
    /// `its container`, `the Name of its type`
    pub phrase: String,
    /// The same place in fewer words, where people have them.
    brief: Option<Box<Place>>,
    /// Whether `noun` is a thing that stands for its own name, as in "its material is 'Oak'".
    pub stands_for_name: bool,
}

#[derive(Clone)]
struct Noun {
    word: String,
    is_instance: bool,
    is_many: bool,
}

impl Role {
    /// Whether it is the name of a set or of a property.
    pub fn is_name(self) -> bool {
        matches!(self, Self::SetName | Self::PropertyName)
    }
}

impl Place {
    /// With `as_own`, a place on the type is worded as if it were on the instance.
    pub fn new(plan: &Plan<'_>, path: &[Hop], as_own: bool) -> Self {
        Self::of_nouns(path, nouns(plan, path), as_own)
    }

    /// The place of a RuleID that stands at the end of several `paths`, called `word`. It says only
    /// what is true of them all.
    pub fn common(plan: &Plan<'_>, paths: &[Vec<Hop>], word: &str, as_own: bool) -> Self {
        let first = &paths[0];
        let name = |hop: &Hop| &plan[hop.attribute].source.attribute.text;
        let mut shared = first.len() - 1;
        for path in paths {
            let hops = first.iter().zip(&path[..path.len().saturating_sub(1)]);
            shared = shared.min(hops.take_while(|(a, b)| name(a) == name(b)).count());
        }
        let is_nameable = shared > 0 && !is_glue(plan, first[shared - 1]);
        let mut nouns = nouns(plan, if is_nameable { &first[..shared] } else { first });
        if !is_nameable {
            nouns.pop();
        }
        nouns.push(Noun { word: word.to_owned(), is_instance: false, is_many: false });
        let mut place = Self::of_nouns(first, nouns, as_own);
        if place.role.is_name() {
            place.role = Role::Other;
        }
        place
    }

    fn of_nouns(path: &[Hop], mut nouns: Vec<Noun>, as_own: bool) -> Self {
        let is_on_type = nouns.len() > 1 && nouns[0].word == "type";
        if is_on_type && as_own {
            nouns.remove(0);
        }
        let mut place = Self::worded(path, &nouns, is_on_type);
        if let Some((nouns, stands_for_name)) = briefly(&nouns) {
            let brief = Self { stands_for_name, ..Self::worded(path, &nouns, is_on_type) };
            place.brief = Some(Box::new(brief));
        }
        place
    }

    fn worded(path: &[Hop], nouns: &[Noun], is_on_type: bool) -> Self {
        let word = |from_end: usize| nouns.iter().nth_back(from_end).map_or("", |noun| &noun.word);
        let is_property = |word: &str| matches!(word, "property" | "quantity");
        let role = match word(0) {
            "Name" if is_set(word(1)) => Role::SetName,
            "Name" if is_property(word(1)) => Role::PropertyName,
            last if is_property(last) => Role::Property,
            _ if is_property(word(1)) => Role::PropertyValue,
            _ => Role::Other,
        };
        let last = nouns.last().cloned().unwrap_or(Noun {
            word: String::new(),
            is_instance: true,
            is_many: false,
        });
        Self {
            path: path.to_vec(),
            role,
            is_on_type,
            is_of_material: nouns.iter().any(|noun| noun.word == "material"),
            is_instance: last.is_instance,
            is_many: last.is_many,
            is_of_many: nouns.iter().nth_back(1).is_some_and(|holder| holder.is_many),
            noun: last.word,
            holder: phrase(&nouns[..nouns.len().saturating_sub(1)]),
            phrase: phrase(nouns),
            brief: None,
            stands_for_name: false,
        }
    }

    pub fn brief(&self) -> &Self {
        self.brief.as_deref().unwrap_or(self)
    }

    /// Whether it is what people mean by the value of a property or a quantity.
    pub fn is_main_value(&self) -> bool {
        let rest = MAIN_VALUES.iter().find_map(|kind| self.noun.strip_prefix(kind));
        rest.is_some_and(|rest| rest.starts_with("Value"))
    }

    /// Whether it is a value of a property at all, such as a bound, and not its unit or description.
    pub fn is_some_value(&self) -> bool {
        !self.is_instance && self.noun != "Description"
    }

    /// Whether it is the code of a classification reference.
    pub fn is_classification_code(&self) -> bool {
        matches!(&*self.noun, "Identification" | "ItemReference")
            && self.holder == "a classification reference"
    }

    pub fn is_set(&self) -> bool {
        is_set(&self.noun)
    }

    /// `a container`, `an opening`
    pub fn one(&self) -> String {
        with_article(&self.noun)
    }

    /// The noun after a number.
    pub fn counted(&self, is_one: bool) -> String {
        if is_one || self.noun.ends_with('s') {
            self.noun.clone()
        } else if self.noun.starts_with(char::is_lowercase) {
            plural(&self.noun)
        } else {
            // The name of an attribute keeps its spelling.
            format!("{}s", self.noun)
        }
    }
}

/// Shortens the way to an attribute of a material or a classification system: "a material layer
/// whose material", not "the Name of the material of a material layer". The second result says
/// whether a `Name` was left unsaid.
fn briefly(nouns: &[Noun]) -> Option<(Vec<Noun>, bool)> {
    let (last, way) = nouns.split_last().filter(|(last, _)| !last.is_instance)?;
    let mut brief: Vec<Noun> = Vec::new();
    for noun in way {
        let before = brief.last().map_or("", |before| &before.word);
        match (before, &*noun.word) {
            (SYSTEM, "classification system") => {}
            ("classification reference", "classification system") => {
                brief.push(Noun { word: SYSTEM.to_owned(), ..noun.clone() })
            }
            ("material", "layer set" | "profile set") => {
                brief.pop();
                brief.push(noun.clone());
            }
            _ => brief.push(noun.clone()),
        }
    }
    let is_of_many = brief.iter().nth_back(1).is_some_and(|holder| holder.is_many);
    let holder = brief.last_mut()?;
    let is_name = last.word == "Name";
    match &*holder.word {
        "material" | SYSTEM if is_name => holder.is_instance = false,
        "material" | SYSTEM if is_of_many && !holder.is_many => {
            *holder = Noun { word: format!("{}'s {}", holder.word, last.word), ..last.clone() }
        }
        "layer set" | "profile set" => {
            brief.push(last.clone());
            return Some((brief, false));
        }
        _ => return None,
    }
    Some((brief, is_name))
}

fn is_set(noun: &str) -> bool {
    matches!(noun, "property set" | "quantity set")
}

pub(super) fn with_article(noun: &str) -> String {
    let article =
        if noun.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an" } else { "a" };
    format!("{article} {noun}")
}

fn phrase(nouns: &[Noun]) -> String {
    match nouns {
        [] => "it".to_owned(),
        [first, .., last] if last.is_many && first.word == "type" => {
            format!("{} of its type", with_article(&last.word))
        }
        [.., last] if last.is_many => with_article(&last.word),
        [only] => format!("its {}", only.word),
        [holder @ .., last] => format!("the {} of {}", last.word, phrase(holder)),
    }
}

/// Whether people pass over this hop on the way to the next: a relationship, or a product's shape.
pub(super) fn is_glue(plan: &Plan<'_>, hop: Hop) -> bool {
    const SHAPES: [&str; 2] = ["IfcProductDefinitionShape", "IfcProductRepresentation"];
    let entity = hop.rule.map_or("", |rule| &plan[rule].source.entity.text);
    entity.get(.."IfcRel".len()).is_some_and(|start| start.eq_ignore_ascii_case("IfcRel"))
        || SHAPES.iter().any(|shape| shape.eq_ignore_ascii_case(entity))
}

fn nouns(plan: &Plan<'_>, path: &[Hop]) -> Vec<Noun> {
    let name = |hop: &Hop| plan[hop.attribute].source.attribute.text.as_str();
    let all = path.iter().enumerate().map(|(index, hop)| {
        let entity = hop.rule.map_or("", |rule| &plan[rule].source.entity.text);
        let before = index.checked_sub(1).map_or("", |before| name(&path[before]));
        let known = NOUNS.iter().find(|(attribute, near, ..)| {
            attribute.eq_ignore_ascii_case(name(hop))
                && ["", entity, before].iter().any(|name| name.eq_ignore_ascii_case(near))
        });
        let shape = &plan[hop.attribute];
        let is_instance =
            shape.leads_to_entities.unwrap_or_else(|| plan[shape.read].leads_to_entities());
        match known {
            Some(&(.., word, is_many)) => {
                Noun { word: word.to_owned(), is_instance: true, is_many }
            }
            None if is_glue(plan, *hop) => {
                Noun { word: format!("{} relationship", name(hop)), is_instance, is_many: true }
            }
            None => Noun { word: name(hop).to_owned(), is_instance, is_many: false },
        }
    });
    let all: Vec<_> = all.collect();
    let leads_to_parent =
        |index: usize| all[index + 1..].iter().take(2).any(|noun| noun.word == PLACEMENT_PARENT);
    let is_passed_over = |index: usize| {
        leads_to_parent(index) || {
            is_glue(plan, path[index]) && all.get(index + 1).is_some_and(|next| next.is_instance)
        }
    };
    (0..all.len()).filter(|&index| !is_passed_over(index)).map(|index| all[index].clone()).collect()
}
