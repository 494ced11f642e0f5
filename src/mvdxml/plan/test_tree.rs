//! A concept's rules as a tree of tests.

use super::cut::{CutId, StepId};
use super::walk::RuleRef;
use crate::mvdxml::rule::Connective;
use crate::mvdxml::view::{Applicability, Cardinality, Diagnostic, Rule, TemplateId};

pub(crate) struct Test<'v> {
    pub kind: TestKind<'v>,
    pub is_negated: bool,
    pub is_optional: bool,
    pub condition: Option<Box<Condition<'v>>>,
    pub source: Option<&'v Rule>,
}

pub(crate) enum TestKind<'v> {
    Always,
    Broken(Box<Diagnostic>),
    /// Each of these templates holds alone.
    Alone(Vec<TemplateId>),
    /// Some row satisfies the rule.
    Rows(RuleRef),
    /// `is_table` marks an `or` that was written as `and`.
    Group {
        operator: Connective,
        children: Vec<Test<'v>>,
        is_table: bool,
    },
    /// For some owner of the attribute in `cut`, `test` is true, seeing only that owner's values.
    SomeOwner {
        cut: CutId,
        test: Box<Test<'v>>,
    },
    /// For some value of the owner at hand that the templates apply to, `test` is true.
    SomeValue {
        templates: Vec<TemplateId>,
        test: Box<Test<'v>>,
    },
}

/// An `Applicability` inside a rule: the rule must be true for every value that it selects.
pub(crate) struct Condition<'v> {
    pub source: &'v Applicability,
    pub test: Test<'v>,
    /// The attribute rule whose values are tried. Without one, the instance is.
    pub scope: Option<(CutId, StepId)>,
    /// A rule that is true of the instance whenever the condition is true of some value.
    pub implies: Option<RuleRef>,
    pub occurrences: Option<Cardinality>,
}

impl<'v> From<TestKind<'v>> for Test<'v> {
    fn from(kind: TestKind<'v>) -> Self {
        Self { kind, is_negated: false, is_optional: false, condition: None, source: None }
    }
}

impl<'v> Test<'v> {
    pub(super) fn broken(fault: Diagnostic) -> Self {
        TestKind::Broken(fault.into()).into()
    }

    /// This test and all inside it, conditions included.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            next += 1;
            parts.extend(part.condition.as_ref().map(|condition| &condition.test));
            match &part.kind {
                TestKind::Group { children, .. } => parts.extend(children),
                TestKind::SomeOwner { test, .. } | TestKind::SomeValue { test, .. } => {
                    parts.push(test)
                }
                _ => {}
            }
        }
        parts
    }

    pub fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.parts().into_iter().filter_map(|part| match &part.kind {
            TestKind::Broken(fault) => Some(&**fault),
            _ => None,
        })
    }

    pub fn is_plain(&self) -> bool {
        !self.is_negated && self.condition.is_none()
    }

    /// Whether it asks that something not be so.
    pub fn is_inverted(&self) -> bool {
        self.is_negated
            || matches!(self.kind, TestKind::Group { operator, .. } if operator.inverts())
    }

    /// Editors wrap single rules in groups of one.
    pub fn unwrapped(&self) -> &Self {
        match &self.kind {
            TestKind::Group { operator: Connective::And | Connective::Or, children, .. }
                if children.len() == 1 && self.is_plain() =>
            {
                children[0].unwrapped()
            }
            _ => self,
        }
    }

    /// The rule, if this only asks that some row satisfy it.
    pub fn plain_rule(&self) -> Option<RuleRef> {
        let test = self.unwrapped();
        if let (TestKind::Rows(rule), true) = (&test.kind, test.is_plain()) {
            Some(*rule)
        } else {
            None
        }
    }

    /// The rows, if this is a plain list of alternatives.
    pub fn table_rows(&self) -> &[Self] {
        let is_row =
            |test: &Self| test.condition.is_none() && !matches!(test.kind, TestKind::Group { .. });
        match &self.kind {
            TestKind::Group { operator: Connective::Or, children, .. }
                if self.is_plain() && children.iter().all(is_row) =>
            {
                children
            }
            _ => &[],
        }
    }
}
