use std::fmt::Write;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// The tree with all its structure spelt out, and no positions.
fn tree(expr: &Expr) -> String {
    match expr {
        Expr::Compare(c) => {
            let right = match &c.right {
                Right::Operand(operand) => format!("Operand({operand})"),
                other => format!("{other:?}"),
            };
            format!("<{} {:?} {right}>", c.left, c.operator)
        }
        Expr::Not(inner) => format!("not{{{}}}", tree(inner)),
        Expr::Parentheses(inner) => format!("({})", tree(inner)),
        Expr::Chain(first, rest) => rest
            .iter()
            .fold(tree(first), |left, (by, term)| format!("{by:?}{{{left}, {}}}", tree(term))),
    }
}

fn snapshot(name: &str, expressions: &[&str]) {
    let mut shown = String::new();
    for text in expressions {
        match parse(text) {
            Ok(Parsed { expr, dialects }) => {
                let dialects: String = dialects.iter().map(|(d, _)| format!(" +{d:?}")).collect();
                writeln!(shown, "{text}\n    {}{dialects}", tree(&expr))
            }
            Err(error) => {
                let indent = " ".repeat(text[..error.range.start].chars().count());
                let help = error.help.map(|help| format!(" ({help})")).unwrap_or_default();
                writeln!(shown, "{text}\n{indent}^ {}{help}", error.message)
            }
        }
        .unwrap();
    }
    insta::with_settings!({snapshot_path => "../../../snapshots/rule", prepend_module_to_snapshot => false}, {
        insta::assert_snapshot!(name, shown);
    });
}

#[test]
fn standard_expressions() {
    snapshot(
        "standard",
        &[
            "Name[Value]='W-101'",
            "A=1 OR B=2 AND C=3 xor D=4",
            "A=1 NAND B=2 AND C=3 NOR D=4 | E=5",
            "NOT (A>=1.5e-3 & !B[exists]=TRUE)",
            "Name[Value]=Description[Value]",
            "SELF[Type]!='IfcWall'",
            "[Size]<=2",
            r"Name=reg 'W-\d\\d\''",
            r"Name='\u00DF \uD83D\uDE00 \101 \t \' \\ \x'",
            "Order=1 AND Notes=2 OR Android=3",
        ],
    );
}

#[test]
fn dialects() {
    snapshot(
        "dialects",
        &[
            "Pset=Other data;Prop=Mark;",
            "PredefinedType=;Spatial Composite=IfcProject;",
            "O.PName == \"x\" && Value <> .T.",
            "FireRating",
            "FireRating AND Status=Not started or (Code=E456.789)",
            "A= AND B=OR",
            "Name=‘Wand’ AND Tag=„T1“",
            "Name=regular",
        ],
    );
}

#[test]
fn syntax_errors() {
    snapshot(
        "errors",
        &[
            "Prop='IsExternal'' AND Value=TRUE",
            "Name='Tom's'",
            "Name='open",
            "Name=reg'open",
            "Name='Wand’",
            "Name[Valeu]='x'",
            "(A=1 OR B=2",
            "A=1)",
            "A=1 AND",
            "A ~ 1",
            "Value=>0.1",
            "='x'",
            "A='x' B='y'",
        ],
    );
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| format!("{}A=1{}", "(".repeat(depth), ")".repeat(depth));
    assert!(parse(&nested(MAX_NESTING)).is_ok());
    for text in [nested(MAX_NESTING + 1), nested(100_000), format!("{}A=1", "!".repeat(100_000))] {
        assert!(parse(&text).unwrap_err().message.contains("limit of 64"));
    }
}

#[test]
fn a_long_list_is_not_deep() {
    let text = vec!["A=1"; 20_000].join(" OR ");
    assert_eq!(parse(&text).unwrap().expr.comparisons().len(), 20_000);
}

fn operand() -> impl Strategy<Value = Operand> {
    let metrics = [Metric::Value, Metric::Size, Metric::Type, Metric::Unique, Metric::Exists];
    ("[B-M][a-z_.]{0,5}( [B-M][a-z]{1,3})?", prop::sample::select(metrics.to_vec()))
        .prop_map(|(name, metric)| Operand { name, metric, range: 0..0 })
}

fn comparison() -> impl Strategy<Value = Expr> {
    use Operator::*;
    let operators = vec![Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual];
    let right = prop_oneof![
        r#"[a-z'"\\ ;()ß\n]{0,8}"#.prop_map(Right::Quoted),
        r"[a-z'\\.*]{0,8}".prop_map(Right::Pattern),
        "-?[0-9]{1,3}|[B-M][a-z]{0,4}( [b-m]{1,3})?".prop_map(Right::Bare),
        operand().prop_map(Right::Operand),
        Just(Right::Nothing),
    ];
    (operand(), prop::sample::select(operators), right).prop_map(|(left, operator, right)| {
        let operator = if matches!(right, Right::Nothing) { Equal } else { operator };
        Expr::Compare(Comparison { left, operator, right, right_range: 0..0 })
    })
}

fn chain(term: BoxedStrategy<Expr>, level: [Connective; 2]) -> BoxedStrategy<Expr> {
    let rest = prop::collection::vec((prop::sample::select(level.to_vec()), term.clone()), 0..2);
    (term, rest)
        .prop_map(
            |(first, rest)| if rest.is_empty() { first } else { Expr::Chain(first.into(), rest) },
        )
        .boxed()
}

fn expression() -> impl Strategy<Value = Expr> {
    use Connective::*;
    comparison().prop_recursive(2, 24, 3, |inner| {
        let group = inner.prop_map(|expr| Expr::Parentheses(expr.into()));
        let term = (prop_oneof![comparison(), group], any::<bool>())
            .prop_map(|(term, negate)| if negate { Expr::Not(term.into()) } else { term });
        chain(chain(chain(term.boxed(), [And, Nand]), [Xor, Nxor]), [Or, Nor])
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn printed_and_parsed_again_is_the_same(expr in expression()) {
        prop_assert_eq!(tree(&parse(&expr.to_string()).unwrap().expr), tree(&expr));
    }

    #[test]
    fn a_mutated_expression_parses_or_points_inside_itself(
        expr in expression(),
        at in any::<prop::sample::Index>(),
        removed in 0..4usize,
        inserted in r#"[\[\]()'"\\;!=<“ ß]{0,3}"#,
    ) {
        let mut chars: Vec<char> = expr.to_string().chars().collect();
        let start = at.index(chars.len());
        chars.splice(start..chars.len().min(start + removed), inserted.chars());
        let text = String::from_iter(chars);
        if let Err(error) = parse(&text) {
            prop_assert!(text.get(error.range).is_some());
        }
    }
}
