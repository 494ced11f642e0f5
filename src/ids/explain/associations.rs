//! The classifications and the materials that an instance has.

use super::{Found, MOST_LISTED, listed_texts};
use crate::ids::compare::Scalar;
use crate::ids::constraint::Constraint;
use crate::ids::eval::{Evaluator, Subject};
use crate::ifc::classifications::Classification;
use crate::model::Instance;
use crate::words::{listed, quoted};

impl<'a> Evaluator<'a> {
    pub(super) fn found_classification(
        &self,
        system: Option<&Constraint>,
        value: Option<&Constraint>,
        subject: &Subject<'a>,
    ) -> Found {
        let all: Vec<_> = self.classifications(subject).found.iter().map(|it| &it.found).collect();
        let mut in_system = all.clone();
        in_system.retain(|one| self.is_in_system(system, one).is_met());
        if let Some(fit) = in_system.iter().find(|one| self.has_code(value, one).is_met()) {
            return Found::only_specific(format!("it has {}", self.reference(fit)));
        }
        match (system, value) {
            _ if all.is_empty() => Found::alike("it has no classification"),
            (Some(system), _) if in_system.is_empty() => self.found_other_systems(&all, system),
            (_, Some(value)) => self.found_other_codes(&in_system, system, value, subject),
            (_, None) => Found::default(),
        }
    }

    /// `'EF_25' in 'Uniclass' (#12)`
    fn reference(&self, classification: &Classification<'_>) -> String {
        let code = classification.codes.first().map_or("no code".to_owned(), |code| quoted(code));
        let system = classification.system.as_ref().map_or("no system".to_owned(), |it| quoted(it));
        format!("{code} in {system} ({})", self.model.label(classification.instance))
    }

    fn found_other_systems(&self, all: &[&Classification<'_>], wanted: &Constraint) -> Found {
        let mut systems: Vec<_> = all.iter().filter_map(|one| one.system.as_deref()).collect();
        systems.sort_unstable();
        systems.dedup();
        if systems.is_empty() {
            let mut found = Found::alike("its classification");
            found.push_labelled("", &self.model.label(all[0].instance), " names no system");
            return found;
        }
        let mut found = Found::alike(format!(
            "it is classified only in {}",
            listed_texts(systems.iter().copied())
        ));
        if let Some((miss, name, ())) =
            self.nearest_of(systems.iter().map(|&name| (name, ())), wanted)
        {
            match systems.len() {
                1 => found.push(&format!(", which {}", miss.impartial_phrase())),
                _ => {
                    found.push(&format!(", of which {} {}", quoted(name), miss.impartial_phrase()))
                }
            }
            found.is_near = true;
        } else if let Some(slip) =
            systems.iter().find_map(|&it| wanted.slip_on(&Scalar::Text(it.into())))
        {
            found.push(&format!(", and {}", slip.reason()));
            found.is_near = true;
        }
        found
    }

    fn found_other_codes(
        &self,
        in_system: &[&Classification<'_>],
        system: Option<&Constraint>,
        wanted: &Constraint,
        subject: &Subject<'a>,
    ) -> Found {
        let references: Vec<_> = in_system.iter().map(|one| self.reference(one)).collect();
        let mut found =
            Found::only_specific(format!("it has {}", listed(&references, "and", MOST_LISTED)));
        let codes: Vec<_> = in_system.iter().filter_map(|one| one.codes.first()).collect();
        let inherited = self.type_of(subject).found.map(|it| self.own_classifications(it));
        let is_fit = |one: &Classification<'_>| {
            self.is_in_system(system, one).is_met() && self.has_code(Some(wanted), one).is_met()
        };
        if inherited.is_some_and(|all| all.found.iter().any(|one| is_fit(&one.found))) {
            found.specific += ", which overrides the right one on its type";
        } else if codes
            .iter()
            .any(|code| wanted.literals.iter().any(|it| code.starts_with(&it.text)))
        {
            found.specific += "; a code counts as beneath another only through ReferencedSource";
            found.is_near = true;
        } else if let [only] = codes[..] {
            self.add_slip_of(&mut found, &Scalar::Text(only.as_ref().into()), wanted);
        }
        found
    }

    pub(super) fn found_material(
        &self,
        wanted: Option<&Constraint>,
        subject: &Subject<'a>,
    ) -> Found {
        let materials = &self.materials(subject).found;
        let Some(&first) = materials.first() else {
            let mut found = Found::alike("it has no material");
            if self.shared.wholes.has_parts(subject.instance) {
                found.push(", and those of its parts do not count");
            }
            return found;
        };
        let lists: Vec<_> = materials.iter().map(|&material| self.names_in(material)).collect();
        let names: Vec<&str> =
            lists.iter().flat_map(|list| &list.found).map(|name| &**name).collect();
        let label = self.model.label(first);
        if let Some(fit) = wanted.and_then(|it| names.iter().find(|name| it.accepts_text(name))) {
            return Found::only_specific(format!("it has {} ({label})", quoted(fit)));
        }
        if names.is_empty() {
            let mut found = Found::alike("its material");
            found.push_labelled("", &label, " has no name");
            return found;
        }
        let mut found = Found::only_specific(format!(
            "it has {} ({label})",
            listed_texts(names.iter().copied())
        ));
        let Some(wanted) = wanted else { return found };
        if self.type_of(subject).found.is_some_and(|it| self.has_material(it, wanted)) {
            found.specific += ", which replaces the right one on its type";
        } else if let [only] = names[..] {
            self.add_slip_of(&mut found, &Scalar::Text(only.into()), wanted);
        } else if let Some((miss, name, ())) =
            self.nearest_of(names.iter().map(|&it| (it, ())), wanted)
        {
            found.specific += &format!(", of which {} {}", quoted(name), miss.impartial_phrase());
            found.is_near = true;
        }
        found
    }

    fn has_material(&self, object: Instance, wanted: &Constraint) -> bool {
        let materials = self.shared.materials.of(object).found;
        materials
            .iter()
            .any(|&it| self.names_in(it).found.iter().any(|name| wanted.accepts_text(name)))
    }
}
