//! Files that are malformed or pass a limit. Each is refused in words, with its place.

use serde_json::json;

use crate::common::Folder;
use crate::support::*;

/// The commands that cannot work on a file that they cannot read.
const COMMANDS: [&[&str]; 7] = [
    &["check", "yard.ifc", "--ids", "bad.ids"],
    &["explain", "yard.ifc", "11", "--ids", "bad.ids"],
    &["certify", "yard.ifc", "--ids", "bad.ids"],
    &["concepts", "IfcWall", "--ids", "bad.ids"],
    &["test", "bad.ids", "yard.ifc"],
    &["views", "bad.ids"],
    &["doc", "bad.ids"],
];

fn with_file(content: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::yard();
    folder.write("bad.ids", content);
    folder
}

#[test]
fn every_command_refuses_malformed_xml_at_its_line() {
    let folder = with_file(YARD_IDS.replace("Tag</simpleValue>", "Tag"));
    for command in COMMANDS {
        folder.run(command).expect(2, &["bad.ids:16:", "simpleValue"]);
    }
}

#[test]
fn each_slip_of_xml_is_refused_at_its_line() {
    for (sound, slip, line) in [
        (r#"name="No proxies""#, "name=No proxies", 24),
        (r#"name="No proxies""#, r#"name="No" name="proxies""#, 24),
        ("<title>Yard rules", "<title>Yard < rules", 4),
        ("</ids>", "</ids>\n<ids/>", 47),
    ] {
        let folder = with_file(YARD_IDS.replace(sound, slip));
        let place = format!("bad.ids:{line}:");
        folder.run(COMMANDS[0]).assert_refused(&place);
        folder.run(&["lint", "bad.ids"]).expect(1, &["[xml-syntax]", &place]);
    }
}

#[test]
fn a_file_cut_short_anywhere_is_refused_with_a_line() {
    for length in 1..YARD_IDS.trim_end().len() {
        let Err(error) = mvdcheck::Views::from_bytes("cut.ids", YARD_IDS[..length].into()) else {
            panic!("the first {length} bytes are accepted");
        };
        let message = error.to_string();
        let place = message.strip_prefix("cut.ids:").unwrap_or_default();
        assert!(place.starts_with(|next: char| next.is_ascii_digit()), "{length}: {message}");
    }
}

#[test]
fn a_file_that_is_no_xml_is_called_what_it_is() {
    for (content, cause) in [
        ("", "bad.ids: the file is empty"),
        ("Walls need a fire rating.", "bad.ids: is neither an mvdXML view nor an IDS file"),
        ("%PDF-1.7", "bad.ids: is a PDF document"),
    ] {
        with_file(content).run(COMMANDS[0]).assert_refused(cause);
    }
}

#[test]
fn a_file_without_specifications_does_not_pass() {
    let folder = with_file(ids("Nothing", &[]));
    folder.run(COMMANDS[0]).expect(3, &["bad.ids:1:", "the file has no specification"]);
}

#[test]
fn a_file_over_64_mib_is_refused() {
    let folder = with_file(format!("{YARD_IDS}{}", " ".repeat(64 << 20)));
    for command in [COMMANDS[0], &["lint", "bad.ids"]] {
        folder.run(command).assert_refused("bad.ids: is larger than the limit of 64 MiB");
    }
}

#[test]
fn elements_that_nest_too_deep_are_refused() {
    let nested = "<partOf>".repeat(100_000) + &"</partOf>".repeat(100_000);
    let folder = with_file(ids("Deep", &[walls_with("Deep", &nested)]));
    folder.run(COMMANDS[0]).expect(2, &["bad.ids:2:", "nest deeper than the limit of 256"]);
}

#[test]
fn entities_that_expand_without_end_are_refused() {
    let text = ids("T", &[walls_with("&again;", &attribute("Name"))]);
    let folder = with_file(format!(r#"<!DOCTYPE ids [<!ENTITY again "&again;&again;">]>{text}"#));
    folder.run(COMMANDS[0]).expect(2, &["bad.ids:2:", "expands past the limit"]);
}

/// Its specification is undetermined, and the one before it is still checked.
#[track_caller]
fn assert_unusable(patterns: &[impl AsRef<str>], cause: &str) {
    let specifications =
        [walls_with("Sound", &name_matching(&[".+"])), walls_with("Bad", &name_matching(patterns))];
    let folder = with_file(ids("Patterns", &specifications));
    let (exit, report) = folder.report(&["--ids", "bad.ids"]);
    assert_eq!(exit, 3, "{cause}");
    assert_eq!(each(&report["concepts"], "met"), json!([[10, 11], []]), "{cause}");
    assert_eq!(each(&report["concepts"], "undetermined"), json!([[], [10, 11]]), "{cause}");
    let faults = report["view_faults"].as_array().unwrap();
    let fault = faults.iter().find(|fault| fault["message"].as_str().unwrap().contains(cause));
    let fault = fault.unwrap_or_else(|| panic!("`{cause}` is not in {faults:#?}"));
    assert_eq!(
        [&fault["code"], &fault["file"], &fault["line"]],
        [&json!("invalid-pattern"), &json!("bad.ids"), &json!(3)]
    );
    assert!(fault["message"].as_str().unwrap().len() < 400, "a long pattern is quoted whole");
}

#[test]
fn a_malformed_pattern_is_told_what_is_wrong_with_it() {
    for (pattern, cause) in [
        ("(a", "a `(` is never closed"),
        ("a)", "a `)` closes no group"),
        ("[a", "a `[` is never closed"),
        ("[]", "a class is empty"),
        ("[z-a]", "the range z-a runs backwards"),
        ("a{2", "a `{` is never closed"),
        ("a{3,2}", "counts downwards"),
        ("a{,2}", "is no count"),
        ("*.ifc", "any text is `.*`"),
        ("(?i)a", "no flags"),
        (r"\bwall", r"XSD has no `\b`"),
        (r"\p{IsElvish}", "is no Unicode category"),
        (r"a\", r"ends in a lone `\`"),
    ] {
        assert_unusable(&[pattern], cause);
    }
}

fn nested_groups(depth: usize) -> String {
    format!("{}.+{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn a_pattern_that_is_too_long_is_unusable() {
    assert_unusable(&["a".repeat(100_001)], "longer than the limit of 100,000 characters");
}

#[test]
fn a_pattern_that_nests_too_deep_is_unusable() {
    for depth in [51, 20_000] {
        assert_unusable(&[nested_groups(depth)], "groups nest deeper than the limit of 50");
        let classes = format!("{}[a]{}", "[a-".repeat(depth), "]".repeat(depth));
        assert_unusable(&[classes], "classes nest deeper than the limit of 50");
    }
}

#[test]
fn a_pattern_of_too_many_large_classes_is_unusable() {
    assert_unusable(&[r"\w".repeat(1000)], "limit of 500,000 ranges");
}

#[test]
fn a_pattern_that_repeats_too_often_is_unusable() {
    for pattern in ["a{250001}", "((a{100}){100}){100}", "a{99999999999999999999}"] {
        assert_unusable(&[pattern], "longer than the limit of 250,000 characters");
    }
}

fn numbered(count: usize, pattern: &str) -> Vec<String> {
    (0..count).map(|number| format!("{pattern}{number}")).collect()
}

#[test]
fn the_patterns_of_a_file_are_limited_in_number() {
    assert_unusable(&numbered(10_000, "a"), "limit of 10,000 patterns");
}

#[test]
fn the_patterns_of_a_file_are_limited_in_their_classes_together() {
    // Each is within the limit for one. As members of one class they compile quickly.
    let patterns = numbered(30, &format!("[{}]", r"\w".repeat(500)));
    assert_unusable(&patterns, "limit of 10,000,000 ranges");
}

#[test]
fn the_patterns_of_a_file_are_limited_in_their_repetitions_together() {
    assert_unusable(&numbered(21, "a{240000}"), "limit of 5,000,000 characters");
}

#[test]
fn patterns_within_the_limits_are_used() {
    let repeated = vec![".+"; 10_001];
    let specifications = [
        walls_with("Deep", &name_matching(&[nested_groups(50)])),
        walls_with("Long", &name_matching(&[format!(".+|{}", "a".repeat(99_997))])),
        walls_with("Counted", &name_matching(&[r"[\w ]{1,255}"])),
        walls_with("The same again", &name_matching(&repeated)),
    ];
    with_file(ids("Patterns", &specifications)).run(COMMANDS[0]).expect(0, &["conforms"]);
}

#[test]
fn a_pattern_on_which_backtracking_would_never_end_is_decided() {
    let rules = ids("Patterns", &[walls_with("Nested", &name_matching(&["(a|aa)*(a*)*b"]))]);
    let text = "a".repeat(10_000);
    let report = checked(&walls_named(&[format!("{text}b"), text]), &rules).unwrap();
    assert_eq!((&report.concepts[0].met[..], &report.concepts[0].unmet[..]), (&[1][..], &[2][..]));
}
