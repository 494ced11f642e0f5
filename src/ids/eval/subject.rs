//! One instance, with what it has. Each part is read when a facet first asks for it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use super::Evaluator;
use super::memo::ByName;
use crate::ifc::classifications::Classification;
use crate::ifc::links::{Instances, Read};
use crate::ifc::predefined::PredefinedType;
use crate::ifc::properties::Property;
use crate::model::Instance;
use crate::schema::EntityId;

pub(crate) struct Subject<'m> {
    pub instance: Instance,
    pub entity: EntityId,
    its_type: OnceCell<Read<Option<Instance>>>,
    predefined_type: OnceCell<Option<PredefinedType<'m>>>,
    own_sets: OnceCell<ByName<'m, Instance>>,
    inherited_sets: OnceCell<Option<Rc<ByName<'m, Instance>>>>,
    classifications: OnceCell<Read<Vec<Rc<Read<Classification<'m>>>>>>,
    materials: OnceCell<Read<Instances>>,
}

impl<'a> Evaluator<'a> {
    /// `None` for a record that could not be read.
    pub fn subject(&self, instance: Instance) -> Option<Subject<'a>> {
        Some(Subject {
            instance,
            entity: self.model.entity(instance)?,
            its_type: OnceCell::new(),
            predefined_type: OnceCell::new(),
            own_sets: OnceCell::new(),
            inherited_sets: OnceCell::new(),
            classifications: OnceCell::new(),
            materials: OnceCell::new(),
        })
    }

    pub fn type_of<'s>(&self, subject: &'s Subject<'a>) -> &'s Read<Option<Instance>> {
        subject.its_type.get_or_init(|| self.shared.objects.read_type(subject.instance))
    }

    pub fn predefined_type<'s>(&self, subject: &'s Subject<'a>) -> Option<&'s PredefinedType<'a>> {
        let read = || PredefinedType::of(self.model, subject.instance, self.type_of(subject).found);
        subject.predefined_type.get_or_init(read).as_ref()
    }

    fn sets_of(&self, owner: Instance) -> ByName<'a, Instance> {
        ByName::new(self.shared.properties.sets_of(&self.shared.objects, owner))
    }

    pub fn own_sets<'s>(&self, subject: &'s Subject<'a>) -> &'s ByName<'a, Instance> {
        subject.own_sets.get_or_init(|| self.sets_of(subject.instance))
    }

    pub fn inherited_sets<'s>(&self, subject: &'s Subject<'a>) -> Option<&'s ByName<'a, Instance>> {
        let sets = subject.inherited_sets.get_or_init(|| {
            let its_type = self.type_of(subject).found?;
            if let Some(known) = self.sets_of_types.get(&its_type) {
                return Some(known);
            }
            let sets = self.sets_of(its_type);
            Some(self.sets_of_types.insert(its_type, sets.all.len(), sets))
        });
        sets.as_deref()
    }

    pub fn members_of(&self, set: Instance) -> Rc<ByName<'a, Property>> {
        if let Some(known) = self.members.get(&set) {
            return known;
        }
        let members = ByName::new(self.shared.properties.members_of(set));
        self.members.insert(set, members.all.len(), members)
    }

    /// Its own, and those of its type in the systems where it has none.
    pub fn classifications<'s>(
        &self,
        subject: &'s Subject<'a>,
    ) -> &'s Read<Vec<Rc<Read<Classification<'a>>>>> {
        subject.classifications.get_or_init(|| {
            let mut all = self.own_classifications(subject.instance);
            let its_type = self.type_of(subject);
            let mut inherited =
                its_type.found.map(|it| self.own_classifications(it)).unwrap_or_default();
            inherited.found.retain(|of_type| {
                !all.found.iter().any(|own| own.found.system == of_type.found.system)
            });
            all.found.append(&mut inherited.found);
            all.dangling = all.dangling.or(its_type.dangling).or(inherited.dangling);
            all
        })
    }

    pub fn own_classifications(&self, object: Instance) -> Read<Vec<Rc<Read<Classification<'a>>>>> {
        let Read { found: instances, mut dangling } = self.shared.classifications.of(object);
        let mut found = Vec::with_capacity(instances.len());
        for instance in instances {
            let reference = self.references.get(&instance).unwrap_or_else(|| {
                let reference = self.shared.classifications.read(instance);
                self.references.insert(instance, reference.found.codes.len(), reference)
            });
            dangling = dangling.or(reference.dangling);
            found.push(reference);
        }
        Read { found, dangling }
    }

    /// Its own, or else those of its type.
    pub fn materials<'s>(&self, subject: &'s Subject<'a>) -> &'s Read<Instances> {
        subject.materials.get_or_init(|| {
            let own = self.shared.materials.of(subject.instance);
            if !own.found.is_empty() {
                return own;
            }
            let its_type = self.type_of(subject);
            let inherited =
                its_type.found.map(|it| self.shared.materials.of(it)).unwrap_or_default();
            Read {
                dangling: own.dangling.or(its_type.dangling).or(inherited.dangling),
                ..inherited
            }
        })
    }

    pub fn names_in(&self, material: Instance) -> Rc<Read<Vec<Cow<'a, str>>>> {
        if let Some(known) = self.material_names.get(&material) {
            return known;
        }
        let names = self.shared.materials.names_in(material);
        self.material_names.insert(material, names.found.len(), names)
    }
}
