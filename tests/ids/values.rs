//! Equality, tolerance and ranges.

use crate::support::*;

#[test]
fn text_is_compared_exactly() {
    let records =
        walls_with(&["IFCLABEL('Ab')", "IFCLABEL('ab')", "IFCLABEL('Ab ')", "IFCLABEL('Abc')"]);
    assert_eq!(walls(&records, &p("IFCLABEL", "Ab")), "1|2 3 4|");
    assert_eq!(walls(&records, &p("IFCLABEL", "Ab ")), "3|1 2 4|");
}

#[test]
fn text_that_looks_like_a_number_stays_text() {
    assert_eq!(compared("IFCLABEL", "'1' '1.0' '01'", "1"), "1|2 3|");
}

#[test]
fn the_escapes_of_both_files_are_decoded() {
    assert_eq!(compared("IFCLABEL", r"'T\X2\00FC\X0\r''s&' 'Tur''s&'", "Tür's&"), "1|2|");
}

#[test]
fn dates_and_durations_are_compared_as_text() {
    assert_eq!(compared("IFCDATE", "'2024-03-01' '2024-03-01Z'", "2024-03-01"), "1|2|");
    let times = "'2024-03-01T12:00:00Z' '2024-03-01T13:00:00+01:00'";
    assert_eq!(compared("IFCDATETIME", times, "2024-03-01T12:00:00Z"), "1|2|");
    assert_eq!(compared("IFCDURATION", "'PT60M' 'PT1H'", "PT1H"), "2|1|");
}

#[test]
fn a_range_of_dates_follows_the_calendar() {
    let dates = "'2023-12-31' '2024-01-01' '2024-02-29' '2024-03-01'";
    let winter = restriction("date", "minInclusive=2024-01-01 maxExclusive=2024-03-01");
    assert_eq!(compared("IFCDATE", dates, &winter), "2 3|1 4|");
    let times = "'2024-03-01T12:30:00+01:00' '2024-03-01T11:30:00-01:00'";
    let afternoon = restriction("dateTime", "minExclusive=2024-03-01T12:00:00Z");
    assert_eq!(compared("IFCDATETIME", times, &afternoon), "2|1|");
}

#[test]
fn a_range_of_durations_follows_their_length() {
    let short = restriction("duration", "maxInclusive=PT2H");
    assert_eq!(compared("IFCDURATION", "'PT90M' 'PT120M' 'PT10H' 'P1D'", &short), "1 2|3 4|");
}

#[test]
fn booleans_are_true_and_false() {
    assert_eq!(compared("IFCBOOLEAN", ".T. .F.", "true"), "1|2|");
    assert_eq!(compared("IFCBOOLEAN", ".T. .F.", "false"), "2|1|");
}

#[test]
fn a_real_can_be_written_in_any_form_of_xsd() {
    for value in ["42", "42.", "42.0", "+42", "4.2e1", "4.2E+1", "420e-1"] {
        assert_eq!(compared("IFCREAL", "42. -42.", value), "1|2|", "{value}");
    }
}

#[test]
fn integers_have_no_tolerance() {
    assert_eq!(compared("IFCINTEGER", "10000000 10000001", "10000000"), "1|2|");
    let beyond_reals = "9007199254740992 9007199254740993";
    assert_eq!(compared("IFCINTEGER", beyond_reals, "9007199254740993"), "2|1|");
}

#[test]
fn reals_are_equal_up_to_and_including_the_margin() {
    // Both edges, and then a little beyond each.
    for (value, reals) in [
        ("0", "0.000001 -0.000001 0.00000101 -0.00000101"),
        ("1", "1.000002 0.999998 1.00000201 0.99999799"),
        ("-1", "-1.000002 -0.999998 -1.00000201 -0.99999799"),
        ("250", "250.000251 249.999749 250.000252 249.999748"),
        ("3000000", "3000003.000001 2999996.999999 3000003.00001 2999996.99999"),
        ("0.0005", "0.0005010005 0.0004989995 0.000501001 0.000498999"),
    ] {
        assert_eq!(compared("IFCREAL", reals, value), "1 2|3 4|", "{value}");
    }
}

#[test]
fn the_tolerance_holds_in_enumerations() {
    let listed = restriction("double", "enumeration=1 enumeration=3");
    assert_eq!(compared("IFCREAL", "1.000002 2.999996 3.000005 2.", &listed), "1 2|3 4|");
}

#[test]
fn ranges_have_no_tolerance() {
    for (bound, expected) in [
        ("minInclusive=1", "2 3|1|"),
        ("minExclusive=1", "3|1 2|"),
        ("maxInclusive=1", "1 2|3|"),
        ("maxExclusive=1", "1|2 3|"),
    ] {
        let reals = "0.999999999 1. 1.000000001";
        assert_eq!(compared("IFCREAL", reals, &restriction("double", bound)), expected, "{bound}");
        let range = restriction("integer", bound);
        assert_eq!(compared("IFCINTEGER", "0 1 2", &range), expected, "{bound}");
    }
}

#[test]
fn a_length_counts_characters() {
    for (length, expected) in
        [("length=2", "2|1 3|"), ("minLength=2", "2 3|1|"), ("maxLength=2", "1 2|3|")]
    {
        let wanted = restriction("string", length);
        assert_eq!(compared("IFCLABEL", r"'a' '\X2\00E400F6\X0\' 'abc'", &wanted), expected);
    }
}

#[test]
fn the_different_facets_of_a_restriction_must_all_hold() {
    let wanted = restriction("string", "pattern=a.* maxLength=2");
    assert_eq!(compared("IFCLABEL", "'ab' 'abc' 'bb'", &wanted), "1|2 3|");
}
