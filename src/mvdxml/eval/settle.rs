//! Whether instances fit a template that references itself, where the model has circles too.
//!
//! A way that comes back to an instance takes it to fit. Following every way is exponential, but
//! it has the same result as this: take all instances to fit, and strike out each that does not
//! even so, until none changes. That holds as long as one more fitting value cannot do harm. Where
//! it can, under an upper `Cardinality`, every way is followed after all.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::fits::Depth;
use crate::model::Instance;
use crate::mvdxml::view::TemplateId;

/// What is asked of one template on one instance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub template: TemplateId,
    pub instance: Instance,
    pub depth: Depth,
    /// Whether the template must hold, rather than only have no violated rule.
    pub must_hold: bool,
}

/// How the outermost open question is being answered.
#[derive(Default)]
pub(super) enum Fitting {
    #[default]
    Idle,
    /// Straight down, which is quickest, until a circle turns up.
    UntilCircle,
    Settling(Box<Settling>),
    EveryWay,
}

#[derive(Default)]
pub(super) struct Settling {
    answers: Vec<Answer>,
    indexes: FxHashMap<Question, usize>,
    pending: VecDeque<usize>,
    current: usize,
}

struct Answer {
    question: Question,
    fits: bool,
    is_pending: bool,
    /// The answers that took this one to fit.
    dependants: Vec<usize>,
}

impl Settling {
    fn index_of(&mut self, question: Question) -> usize {
        let next = self.answers.len();
        let index = *self.indexes.entry(question).or_insert(next);
        if index == next {
            let dependants = Vec::new();
            self.answers.push(Answer { question, fits: true, is_pending: true, dependants });
            self.pending.push_back(index);
        }
        index
    }

    fn answer_so_far(&mut self, question: Question) -> bool {
        let index = self.index_of(question);
        let answer = &mut self.answers[index];
        answer.dependants.push(self.current);
        answer.fits
    }

    fn next_question(&mut self) -> Option<Question> {
        self.current = self.pending.pop_front()?;
        let answer = &mut self.answers[self.current];
        answer.is_pending = false;
        Some(answer.question)
    }

    fn strike_out_current(&mut self) {
        let answer = &mut self.answers[self.current];
        answer.fits = false;
        for index in std::mem::take(&mut answer.dependants) {
            let dependant = &mut self.answers[index];
            if dependant.fits && !dependant.is_pending {
                dependant.is_pending = true;
                self.pending.push_back(index);
            }
        }
    }
}

impl Evaluator<'_> {
    #[inline]
    pub(super) fn answer(&mut self, question: Question) -> bool {
        if self.plan[question.template].is_recursive {
            self.answer_recursive(question)
        } else {
            self.work_out(question)
        }
    }

    /// If so, an answer that was settled is of no use: it may differ for the way that led here.
    #[inline]
    pub(super) fn follows_every_way(&self) -> bool {
        matches!(self.fitting_by, Fitting::EveryWay)
    }

    fn answer_recursive(&mut self, question: Question) -> bool {
        match &mut self.fitting_by {
            _ if self.is_giving_up => true,
            Fitting::Idle => {
                let assumptions = self.assumptions;
                let fits = self.answer_outermost(question);
                // What settling assumed has been borne out. An answer by every way holds only for
                // a way that starts here.
                if !self.follows_every_way() {
                    self.assumptions = assumptions;
                }
                self.fitting_by = Fitting::Idle;
                fits
            }
            Fitting::UntilCircle => {
                if !self.settled.contains_key(&question)
                    && let Some(fits) = self.work_out_inside(question)
                {
                    return fits;
                }
                self.start_again();
                true
            }
            Fitting::Settling(settling) => {
                self.assumptions += 1;
                match self.settled.get(&question) {
                    Some(&fits) => fits,
                    None => settling.answer_so_far(question),
                }
            }
            Fitting::EveryWay => self.work_out_inside(question).unwrap_or_else(|| {
                self.count_circle();
                true
            }),
        }
    }

    fn answer_outermost(&mut self, question: Question) -> bool {
        if let Some(&fits) = self.settled.get(&question) {
            return fits;
        }
        if !self.plan[question.template].has_circular_constraint {
            self.fitting_by = Fitting::UntilCircle;
            let fits = self.answer_recursive(question);
            if !self.must_start_again() {
                return fits;
            }
            if let Some(fits) = self.settle(question) {
                return fits;
            }
        }
        self.fitting_by = Fitting::EveryWay;
        self.answer_recursive(question)
    }

    /// `None` if this way has entered the template for the instance already.
    fn work_out_inside(&mut self, question: Question) -> Option<bool> {
        let Question { template, instance, depth, .. } = question;
        self.inside((template, Some(depth), instance), |this| this.work_out(question))
    }

    /// `None` if a fitting value could do harm, or the test was given up.
    fn settle(&mut self, question: Question) -> Option<bool> {
        let mut settling = Box::<Settling>::default();
        settling.index_of(question);
        while let Some(next) = settling.next_question() {
            self.fitting_by = Fitting::Settling(settling);
            let fits = self.work_out(next);
            let Fitting::Settling(continued) = std::mem::take(&mut self.fitting_by) else {
                return None;
            };
            if self.must_start_again() || self.is_giving_up {
                return None;
            }
            settling = continued;
            if !fits {
                settling.strike_out_current();
            }
        }
        self.settled.extend(settling.answers.iter().map(|answer| (answer.question, answer.fits)));
        Some(settling.answers[0].fits)
    }
}
