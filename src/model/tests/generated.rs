//! Random models, written in random ways.

use std::collections::HashMap;

use super::*;

/// The tokens of a value, and how [`show`] gives it.
type Written = (Vec<String>, String);

fn character() -> impl Strategy<Value = (String, char)> {
    let characters: Vec<char> = "aZ0 '\\/*#=;(),$é§ÜД🏠".chars().collect();
    (select(characters), 0..5).prop_map(|(c, way)| {
        let units =
            || c.encode_utf16(&mut [0; 2]).iter().map(|u| format!("{u:04X}")).collect::<String>();
        let written = match (u32::from(c), way) {
            (_, 0) => format!(r"\X2\{}\X0\", units()),
            (code, 1) => format!(r"\X4\{code:08x}\X0\"),
            (code @ ..256, 2) => format!(r"\X\{code:02X}"),
            (code @ 160..256, 3) if c != '§' => format!(r"\S\{}", char::from(code as u8 - 128)),
            _ if c == '\'' || c == '\\' => format!("{c}{c}"),
            _ => c.to_string(),
        };
        (written, c)
    })
}

fn text() -> impl Strategy<Value = Written> {
    let characters = prop::collection::vec(character(), 0..8);
    (characters, prop::option::weighted(0.3, any::<Index>())).prop_map(|(characters, wrap)| {
        let (written, text): (String, String) = characters.into_iter().unzip();
        let mut written: Vec<char> = written.chars().collect();
        if let Some(at) = wrap {
            written.insert(at.index(written.len() + 1), '\n');
        }
        (vec![format!("'{}'", String::from_iter(written))], format!("{text:?}"))
    })
}

fn list(members: Vec<Written>) -> Written {
    let (tokens, shown): (Vec<_>, Vec<_>) = members.into_iter().unzip();
    let tokens = [vec!["(".to_owned()], tokens.join(&",".to_owned()), vec![")".to_owned()]];
    (tokens.concat(), format!("({})", shown.join(", ")))
}

fn value() -> impl Strategy<Value = Written> {
    let word = |written: &str, shown: &str| (vec![written.to_owned()], shown.to_owned());
    let leaf = prop_oneof![
        select(vec!["$", "*", ".T.", ".NOT_2.", "#1"]).prop_map(move |w| word(w, w)),
        any::<i64>().prop_map(move |n| word(&n.to_string(), &n.to_string())),
        (-999..999, -9..9).prop_map(move |(digits, power)| {
            let written = format!("{digits}.5E{power}");
            word(&written, &format!("{:?}", written.parse::<f64>().unwrap()))
        }),
        text(),
        Just(word("'\\X\\41;#9=IFCWALL('", "\"A;#9=IFCWALL(\"")),
    ];
    leaf.prop_recursive(4, 12, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(list),
            inner.prop_map(|inner| {
                let (tokens, shown) = list(vec![inner]);
                ([vec!["IFCLABEL".to_owned()], tokens].concat(), format!("IfcLabel{shown}"))
            }),
        ]
    })
}

fn gap() -> impl Strategy<Value = &'static str> {
    let gaps = vec![" ", "\t", "\n", "\r\n", "/**/", " /* it's ) */ ", "/*\n#9=IFCWALL();\n*/"];
    prop_oneof![12 => Just(""), 1 => select(gaps)]
}

fn read_in_chunks(bytes: Vec<u8>, size: usize) -> Result<Model> {
    OpenOptions { chunk_size: Some(size), ..OpenOptions::default() }.read("m", bytes)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn spacing_escapes_and_chunks_change_nothing(
        records in prop::collection::vec(prop::collection::vec(value(), 3).prop_map(list), 1..12),
        gaps in prop::collection::vec(gap(), 1..60),
        chunk_size in 1..300usize,
    ) {
        let tokens = records.iter().zip(1..).flat_map(|((values, _), id)| {
            let head = [format!("#{id}"), "=".to_owned(), "IFCMATERIAL".to_owned()];
            [&head[..], values, &[";".to_owned()]].concat()
        });
        let data: String = tokens.zip(gaps.iter().cycle()).map(|(token, gap)| token + gap).collect();
        let model = read_in_chunks(step(&data).into(), chunk_size).unwrap();
        let found: Vec<_> = instances(&model).map(|i| show_all(&model, model.attributes(i))).collect();
        prop_assert_eq!(found, records.into_iter().map(|record| record.1).collect::<Vec<_>>());
        prop_assert_eq!(model.faults(), []);
        let whole = read(step(&data)).unwrap();
        prop_assert_eq!(dump(&model), dump(&whole));
    }

    #[test]
    fn a_mutated_file_reads_the_same_wherever_chunks_split(
        bytes in prop_oneof![3 => mutated(QUIRKS), 1 => mutated(NESTED), 1 => mutated(WRAPPED)],
        chunk_size in 1..300usize,
    ) {
        let whole = read(bytes.clone()).map(|model| dump(&model));
        prop_assert_eq!(read_in_chunks(bytes, chunk_size).map(|model| dump(&model)), whole);
    }

    #[test]
    fn a_number_leads_to_its_first_record(
        numbers in prop::collection::vec(
            prop_oneof![4 => 0..200u64, 1 => 4_294_967_290..4_294_967_300u64, 1 => u64::MAX - 70..=u64::MAX],
            1..40,
        ),
        is_sorted: bool,
        chunk_size in 1..300usize,
    ) {
        let mut numbers = numbers;
        if is_sorted {
            numbers.sort_unstable();
        }
        let records: String = numbers.iter().map(|n| format!("#{n}=IFCMATERIALLIST((#{}));", n ^ 1)).collect();
        let model = read_in_chunks(step(&records).into(), chunk_size).unwrap();
        let first: HashMap<u64, usize> = numbers.iter().enumerate().rev().map(|(i, &n)| (n, i)).collect();
        for number in numbers.iter().flat_map(|&n| [n, n ^ 1, n.wrapping_sub(64)]) {
            prop_assert_eq!(model.by_number(number).map(Instance::index), first.get(&number).copied());
        }
        let dangling = numbers.iter().filter(|&n| !first.contains_key(&(n ^ 1))).count();
        prop_assert_eq!(model.fault_count(FaultKind::DanglingReference), dangling as u64);
        prop_assert_eq!(model.fault_count(FaultKind::DuplicateId), (numbers.len() - first.len()) as u64);
    }
}
