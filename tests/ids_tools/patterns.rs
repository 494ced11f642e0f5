//! Random XSD patterns, held against a matcher that is too plain to be wrong.

use std::collections::BTreeSet;

use mvdcheck::Verdict;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

/// The common letters come twice, so that more texts match. `^$&~` mean something in other dialects.
const ALPHABET: &str = "aabbB1é _-.^$&~";

/// What each escape matches of the alphabet. In upper case it matches the rest.
const ESCAPES: [(&str, &str, &str); 8] = [
    (r"\d", r"\D", "1"),
    (r"\s", r"\S", " "),
    (r"\w", r"\W", "abB1é^$~"),
    (r"\i", r"\I", "abBé_"),
    (r"\c", r"\C", "abB1é_-."),
    (r"\p{Ll}", r"\P{Ll}", "abé"),
    (r"\p{P}", r"\P{P}", "_-.&"),
    (r"\p{IsBasicLatin}", r"\P{IsBasicLatin}", "abB1 _-.^$&~"),
];

const QUANTIFIERS: [(&str, usize, usize); 8] = [
    ("?", 0, 1),
    ("*", 0, MANY),
    ("+", 1, MANY),
    ("{0}", 0, 0),
    ("{2}", 2, 2),
    ("{2,}", 2, MANY),
    ("{0,2}", 0, 2),
    ("{1,3}", 1, 3),
];

/// More than any text has characters.
const MANY: usize = 6;

const GARBAGE: [&str; 34] = [
    "a",
    "é",
    "𝄞",
    "0",
    "9",
    " ",
    ",",
    "-",
    "^",
    "$",
    ".",
    "|",
    "?",
    "*",
    "+",
    "(",
    ")",
    "(?:",
    "[",
    "[^",
    "-[",
    "]",
    "{",
    "}",
    "{2}",
    "{0,",
    "{4294967296}",
    r"\",
    r"\w",
    r"\p",
    r"\P{",
    "Is",
    "Lu",
    "&&",
];

/// One character of a text: how it is written, and those of the alphabet that it matches.
#[derive(Debug, Clone)]
struct Set {
    written: String,
    members: String,
}

impl Set {
    fn new(written: impl Into<String>, has: impl Fn(char) -> bool) -> Self {
        Self { written: written.into(), members: ALPHABET.chars().filter(|&it| has(it)).collect() }
    }

    /// Escaped if it is one of the special ones.
    fn of_character(character: char, special: &str) -> Self {
        let escape = if special.contains(character) { r"\" } else { "" };
        Self::new(format!("{escape}{character}"), |it| it == character)
    }

    fn of_class(members: &[Set], is_negated: bool, without: Option<Set>) -> Self {
        let mut written = String::from(if is_negated { "[^" } else { "[" });
        written.extend(members.iter().map(|member| &*member.written));
        if let Some(without) = &without {
            written += &format!("-{}", without.written);
        }
        Self::new(written + "]", |it| {
            members.iter().any(|member| member.has(it)) != is_negated
                && !without.as_ref().is_some_and(|without| without.has(it))
        })
    }

    fn has(&self, character: char) -> bool {
        self.members.contains(character)
    }
}

#[derive(Debug, Clone)]
enum Pattern {
    One(Set),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeated(Box<Pattern>, (&'static str, usize, usize)),
}

impl Pattern {
    /// With no more parentheses than it needs, so that precedence is tested too.
    fn written(&self) -> String {
        match self {
            Self::One(set) => set.written.clone(),
            Self::Sequence(parts) => parts.iter().map(Self::as_piece).collect(),
            Self::Choice(parts) => parts.iter().map(Self::written).collect::<Vec<_>>().join("|"),
            Self::Repeated(part, (sign, ..)) => match &**part {
                Self::One(set) => format!("{}{sign}", set.written),
                _ => format!("({}){sign}", part.written()),
            },
        }
    }

    fn as_piece(&self) -> String {
        match self {
            Self::Choice(_) => format!("({})", self.written()),
            _ => self.written(),
        }
    }

    /// Where a match can end that begins at one of `starts`.
    fn ends(&self, text: &[char], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let mut ends = BTreeSet::new();
        match self {
            Self::One(set) => {
                for start in starts {
                    if start < text.len() && set.has(text[start]) {
                        ends.insert(start + 1);
                    }
                }
            }
            Self::Sequence(parts) => {
                ends = starts;
                for part in parts {
                    ends = part.ends(text, ends);
                }
            }
            Self::Choice(parts) => {
                for part in parts {
                    ends.extend(part.ends(text, starts.clone()));
                }
            }
            Self::Repeated(part, (_, min, max)) => {
                for count in 0..=*max {
                    if count >= *min {
                        ends.extend(&starts);
                    }
                    starts = part.ends(text, starts);
                }
            }
        }
        ends
    }

    fn covers(&self, text: &str) -> bool {
        let text: Vec<_> = text.chars().collect();
        self.ends(&text, BTreeSet::from([0])).contains(&text.len())
    }
}

fn character() -> impl Strategy<Value = char> {
    select(ALPHABET.chars().collect::<Vec<_>>())
}

fn escape() -> impl Strategy<Value = Set> {
    (select(&ESCAPES[..]), any::<bool>()).prop_map(|((lower, upper, members), is_upper)| {
        Set::new(if is_upper { upper } else { lower }, |it| members.contains(it) != is_upper)
    })
}

fn class_member() -> impl Strategy<Value = Set> {
    let range = select(&[('a', 'b'), ('A', 'a'), ('0', '9'), ('$', '.'), ('b', 'é')][..]);
    prop_oneof![
        3 => character().prop_map(|it| Set::of_character(it, "-^")),
        1 => range.prop_map(|(a, b)| Set::new(format!("{a}-{b}"), |it| (a..=b).contains(&it))),
        1 => escape(),
    ]
}

fn class(depth: usize) -> BoxedStrategy<Set> {
    let without = match depth {
        0 => Just(None).boxed(),
        _ => proptest::option::weighted(0.3, class(depth - 1)).boxed(),
    };
    (vec(class_member(), 1..5), any::<bool>(), without)
        .prop_map(|(members, is_negated, without)| Set::of_class(&members, is_negated, without))
        .boxed()
}

fn pattern() -> impl Strategy<Value = Pattern> {
    let set = prop_oneof![
        3 => character().prop_map(|it| Set::of_character(it, ".")),
        1 => Just(Set::new(".", |_| true)),
        1 => escape(),
        2 => class(2),
    ];
    set.prop_map(Pattern::One).prop_recursive(3, 16, 3, |part| {
        prop_oneof![
            vec(part.clone(), 0..4).prop_map(Pattern::Sequence),
            vec(part.clone(), 2..4).prop_map(Pattern::Choice),
            (part, select(&QUANTIFIERS[..]))
                .prop_map(|(part, counts)| Pattern::Repeated(Box::new(part), counts)),
        ]
    })
}

/// Never empty, since an empty attribute fails whatever the pattern is.
fn text() -> impl Strategy<Value = String> {
    vec(character(), 1..5).prop_map(String::from_iter)
}

fn garbage() -> impl Strategy<Value = String> {
    prop_oneof![4 => vec(select(&GARBAGE[..]), 1..9).prop_map(|it| it.concat()), 1 => r"\PC{1,12}"]
}

fn one_specification_each(patterns: &[String]) -> String {
    let specification = |pattern| walls_with("Pattern", &name_matching(&[pattern]));
    ids("Patterns", &patterns.iter().map(specification).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_pattern_matches_what_a_naive_matcher_does(patterns in vec(pattern(), 1..50), texts in vec(text(), 1..80)) {
        let written: Vec<_> = patterns.iter().map(Pattern::written).collect();
        let report = checked(&walls_named(&texts), &one_specification_each(&written)).unwrap();
        prop_assert_eq!(report.concepts.len(), patterns.len());
        for (pattern, result) in patterns.iter().zip(&report.concepts) {
            for (number, text) in (1..).zip(&texts) {
                let due = if pattern.covers(text) { &result.met } else { &result.unmet };
                prop_assert!(due.contains(&number), "`{}` on `{text}`", pattern.written());
            }
        }
    }

    #[test]
    fn garbage_is_either_used_or_reported_and_never_panics(patterns in vec(garbage(), 1..100)) {
        let model = walls_named(&["a", "é_", "{2}"]);
        let report = checked(&model, &one_specification_each(&patterns)).unwrap();
        prop_assert_eq!(report.concepts.len(), patterns.len());
        for (line, result) in (2..).zip(&report.concepts) {
            let mut faults = report.view_faults.iter();
            if faults.any(|fault| fault.line == line && fault.code == "invalid-pattern") {
                prop_assert_eq!(result.undetermined.len(), 3);
                prop_assert_ne!(report.verdict, Verdict::Conforms);
            } else {
                prop_assert_eq!(result.met.len() + result.unmet.len(), 3, "line {}", line);
            }
        }
    }
}
