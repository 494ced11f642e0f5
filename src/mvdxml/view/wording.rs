//! Picks a view's own words in the reader's language, as plain text.

use super::{Identity, Wording};
use crate::document::xml::entity_at;
use crate::mvdxml::html_tag::{Tag, among};

/// The message for a rule that is false.
pub(crate) fn failure(messages: &[Wording], language: Option<&str>) -> Option<String> {
    let states = [Some("failure"), Some("warning"), None, Some("comment")];
    let in_order = states
        .into_iter()
        .flat_map(|state| messages.iter().filter(move |m| m.state.as_deref() == state));
    choose(in_order, language).map(|message| plain_text(&message.text))
}

/// The message for a rule that is true.
pub(crate) fn success(messages: &[Wording], language: Option<&str>) -> Option<String> {
    let successes = messages.iter().filter(|message| message.state.as_deref() == Some("success"));
    choose(successes, language).map(|message| plain_text(&message.text))
}

pub(crate) fn definition(identity: &Identity, language: Option<&str>) -> Option<String> {
    choose(&identity.definitions, language)
        .map(|body| plain_text(&body.text))
        .filter(|text| !text.is_empty())
}

/// The first in the wanted language, else in another region's form of it, else in English, else the first.
pub(crate) fn choose<'w>(
    wordings: impl IntoIterator<Item = &'w Wording>,
    language: Option<&str>,
) -> Option<&'w Wording> {
    fn primary(tag: &str) -> &str {
        tag.split(['-', '_']).next().unwrap_or(tag)
    }
    let wanted = language.unwrap_or("en");
    wordings.into_iter().min_by_key(|wording| {
        let own = wording.language.as_deref().unwrap_or("en");
        (
            !own.eq_ignore_ascii_case(wanted),
            !primary(own).eq_ignore_ascii_case(primary(wanted)),
            primary(own) != "en",
        )
    })
}

/// Drops the HTML that definitions are often written in. `a < b` and `<name>` are text, and stay.
pub(crate) fn plain_text(html: &str) -> String {
    const INLINE: &str = "a b i u em strong span code sub sup font small tt abbr";
    const BLOCKS: &str = "p br div ul ol li table thead tbody tr td th h1 h2 h3 h4 h5 h6 blockquote img hr pre dl dt dd figure figcaption";
    let mut plain = String::with_capacity(html.len());
    let mut rest = html;
    while let Some(c) = rest.chars().next() {
        let (meant, written) = match Tag::at(rest) {
            Some(tag) if among(INLINE, &tag.name).is_some() => (None, tag.length),
            Some(tag) if among(BLOCKS, &tag.name).is_some() => (Some(' '), tag.length),
            _ => match entity_at(rest) {
                Some((meant, written)) => (Some(meant), written),
                None => (Some(c), c.len_utf8()),
            },
        };
        plain.extend(meant);
        rest = &rest[written..];
    }
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_text_stays() {
        let html = "<p class=\"std\">An <i>IfcWall</i>, U &lt; 1 &amp; a < b</p><p>Pset_<name></p>";
        assert_eq!(plain_text(html), "An IfcWall, U < 1 & a < b Pset_<name>");
    }

    #[test]
    fn the_nearest_language_is_chosen() {
        let wording = |language: &str| Wording {
            language: Some(language.into()),
            state: None,
            text: language.into(),
        };
        let wordings = ["fr", "de-ch", "en", "de"].map(wording);
        let chosen = |language| choose(&wordings, language).unwrap().text.as_str();
        assert_eq!(
            [None, Some("DE"), Some("de-CH"), Some("fr-CA"), Some("ja")].map(chosen),
            ["en", "de", "de-ch", "fr", "en"]
        );
    }
}
