//! Remembers where long walks through a model end.
//!
//! Each link of a chain may ask for its end, and each user of one big shell may search its faces. Walking
//! anew each time would be quadratic. Short walks, which are nearly all, are not remembered.
//!
//! A *question* names a kind of walk, and must always come with the same function.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::{Instance, Model, Node};

/// A walk of at most so many steps is quicker than a look at the memo.
const SHORT_WALK: usize = 32;

type Answers = FxHashMap<(&'static str, Instance), Option<Instance>>;

#[derive(Default)]
pub(super) struct Memo {
    answers: Mutex<Answers>,
    representations: OnceLock<Vec<Instance>>,
}

impl Memo {
    fn answers(&self) -> MutexGuard<'_, Answers> {
        self.answers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Model {
    /// By instance, the representation that it is in. Several rules need this walk of all the geometry,
    /// and the first to ask makes it, on its own thread.
    pub(crate) fn representation_of_each(&self, walk: fn(&Model) -> Vec<Instance>) -> &[Instance] {
        self.memo.representations.get_or_init(|| walk(self))
    }
}

impl<'m> Node<'m> {
    /// The last instance that `next` leads to, which may be this one. `None` if it leads in a circle.
    /// `next` must not use the memo itself.
    #[inline]
    pub fn end_of_chain(
        self,
        question: &'static str,
        next: fn(Node<'m>) -> Option<Node<'m>>,
    ) -> Option<Node<'m>> {
        let mut link = self;
        for _ in 0..SHORT_WALK {
            match next(link) {
                Some(following) => link = following,
                None => return Some(link),
            }
        }
        link.end_of_long_chain(question, next)
    }

    fn end_of_long_chain(
        self,
        question: &'static str,
        next: fn(Node<'m>) -> Option<Node<'m>>,
    ) -> Option<Node<'m>> {
        let mut answers = self.model.memo.answers();
        let mut passed = Vec::new();
        let mut link = self;
        let end = loop {
            if let Some(&known) = answers.get(&(question, link.instance)) {
                break known;
            }
            let Some(following) = next(link) else { break Some(link.instance) };
            // This is the right answer if the walk comes back here.
            answers.insert((question, link.instance), None);
            passed.push(link.instance);
            link = following;
        };
        for instance in passed {
            answers.insert((question, instance), end);
        }
        self.model.node(end?)
    }

    /// The first instance in one of its lists that is wanted.
    pub fn first_in(
        self,
        attribute: &str,
        question: &'static str,
        is_wanted: impl Fn(Node<'m>) -> bool,
    ) -> Option<Node<'m>> {
        let mut members = self.nodes(attribute);
        for _ in 0..SHORT_WALK {
            let member = members.next()?;
            if is_wanted(member) {
                return Some(member);
            }
        }
        let key = (question, self.instance);
        if let Some(&known) = self.model.memo.answers().get(&key) {
            return self.model.node(known?);
        }
        let found = members.find(|&member| is_wanted(member));
        self.model.memo.answers().insert(key, found.map(|member| member.instance));
        found
    }
}

#[cfg(test)]
mod tests {
    use crate::model::{Model, Node};

    fn model_of(records: impl Iterator<Item = String>) -> Model {
        let data: String = records.collect();
        let text = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
        );
        Model::from_bytes("memo.ifc", text.into()).unwrap()
    }

    fn parent(placement: Node) -> Option<Node> {
        placement.node("PlacementRelTo")
    }

    /// The ends, from each of 50,000 placements. All but the last are relative to the next.
    fn ends_of_chain(parent_of_last: &str) -> Vec<Option<String>> {
        let links = (1..50_000).map(|id| format!("#{id}=IFCLOCALPLACEMENT(#{},$);", id + 1));
        let model =
            model_of(links.chain([format!("#50000=IFCLOCALPLACEMENT({parent_of_last},$);")]));
        let ends = model.nodes_of("IfcLocalPlacement").map(|link| link.end_of_chain("top", parent));
        ends.map(|end| end.map(Node::label)).collect()
    }

    #[test]
    fn each_link_of_a_long_chain_finds_its_end() {
        assert!(ends_of_chain("$").iter().all(|end| end.as_deref() == Some("#50000")));
    }

    #[test]
    fn a_chain_into_a_circle_has_no_end() {
        assert!(ends_of_chain("#40000").iter().all(Option::is_none));
    }

    #[test]
    fn each_question_about_a_long_list_has_its_own_answer() {
        let list = format!("#3=IFCGEOMETRICSET(({}#2));", "#1,".repeat(100));
        let members = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCPLANE($);".to_owned();
        let model = model_of([members, list].into_iter());
        let set = model.nodes_of("IfcGeometricSet").next().unwrap();
        for _ in 0..2 {
            let surface = set.first_in("Elements", "surface", |it| it.is("IfcSurface"));
            assert_eq!(surface.map(Node::label).as_deref(), Some("#2"));
            assert_eq!(set.first_in("Elements", "curve", |it| it.is("IfcCurve")), None);
        }
    }
}
