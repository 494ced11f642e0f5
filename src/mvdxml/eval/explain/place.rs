//! Names a place in a template as a person would: "the Name of its type", "a layer".

use crate::mvdxml::plan::{AttributeId, Branch, Cut, EntityRuleId, Plan, Slot};
use crate::words::plural;

/// A RuleID may stand in many places; the first few tell enough.
const MOST_PATHS: usize = 8;
const MOST_STEPS_SEARCHED: usize = 10_000;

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
    ("Quantities", "", "quantity", true),
    ("Representation", "", "shape", false),
    ("Representations", "", "representation", true),
    ("Items", "", "representation item", true),
    ("ObjectPlacement", "", "placement", false),
    ("PlacementRelTo", "", "parent placement", false),
    ("PlacesObject", "PlacementRelTo", PLACEMENT_PARENT, false),
    ("OwnerHistory", "", "owner history", false),
];

/// One attribute rule on a path, and the entity rule taken there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
}

#[derive(Clone)]
struct Noun {
    word: String,
    is_instance: bool,
    is_many: bool,
}

impl Place {
    /// With `as_own`, a place on the type is worded as if it were on the instance.
    pub fn new(plan: &Plan<'_>, path: &[Hop], as_own: bool) -> Self {
        let mut nouns = nouns(plan, path);
        let is_on_type = nouns.len() > 1 && nouns[0].word == "type";
        if is_on_type && as_own {
            nouns.remove(0);
        }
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
            is_instance: last.is_instance,
            is_many: last.is_many,
            is_of_many: nouns.iter().nth_back(1).is_some_and(|holder| holder.is_many),
            noun: last.word,
            holder: phrase(&nouns[..nouns.len().saturating_sub(1)]),
            phrase: phrase(&nouns),
        }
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
    let entity = hop.rule.map_or("", |rule| &plan[rule].source.entity.text).to_ascii_lowercase();
    entity.starts_with("ifcrel")
        || matches!(&*entity, "ifcproductdefinitionshape" | "ifcproductrepresentation")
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

/// The paths from the top of a cut to a RuleID, in template order.
pub(super) fn paths_to(cut: &Cut, slot: Slot) -> Vec<Vec<Hop>> {
    let mut search = PathSearch { cut, slot, path: Vec::new(), found: Vec::new(), steps: 0 };
    search.under(&cut.top);
    search.found
}

struct PathSearch<'c> {
    cut: &'c Cut,
    slot: Slot,
    path: Vec<Hop>,
    found: Vec<Vec<Hop>>,
    steps: usize,
}

impl<'c> PathSearch<'c> {
    fn under(&mut self, branch: &'c Branch) {
        for step in self.cut.steps_under(branch) {
            self.steps += 1;
            let is_circling =
                self.path.iter().filter(|hop| hop.attribute == step.attribute).count() > 1;
            if self.found.len() >= MOST_PATHS || self.steps > MOST_STEPS_SEARCHED || is_circling {
                return;
            }
            if step.slot == Some(self.slot) {
                self.found.push(
                    [&self.path[..], &[Hop { attribute: step.attribute, rule: None }]].concat(),
                );
            }
            for (rule, branch) in &step.branches {
                self.path.push(Hop { attribute: step.attribute, rule: Some(*rule) });
                if branch.slot == Some(self.slot) {
                    self.found.push(self.path.clone());
                }
                self.under(branch);
                self.path.pop();
            }
        }
    }
}
