//! Makes a `Definition`'s HTML safe. Tags are written anew from an allow-list, never copied.

use crate::mvdxml::html_tag::{Tag, among};
use crate::report::markup::escaped;

const KEPT: &str = "p ul ol li dl dt dd em i b strong u code pre sub sup small blockquote table caption thead tbody tr td th";
const HEADINGS: &str = "h1 h2 h3 h4 h5 h6";
/// Their content goes with them.
const SILENCED: &str =
    "script style title iframe object svg math template noscript textarea select";
/// Their content stays. Any other `<name>` is text, as in `Pset_<name>`.
const DROPPED: &str = "a abbr acronym big body button center cite col colgroup div embed figcaption figure font form head \
    html input link base meta nobr section span tfoot tt var video audio source";
const MAX_DEPTH: usize = 32;
const MAX_ENTITY_NAME: usize = 10;

pub(super) fn sanitised(html: &str) -> String {
    let (mut safe, mut open) = (String::new(), Vec::new());
    let mut rest = html;
    while let Some(at) = rest.find('<') {
        add_text(&mut safe, &rest[..at]);
        rest = &rest[at..];
        if rest.starts_with("<!--") {
            rest = rest.split_once("-->").map_or("", |(_, after)| after);
            continue;
        }
        match Tag::at(rest) {
            Some(tag) if among(SILENCED, &tag.name).is_some() => rest = after_element(rest, &tag),
            Some(tag) if add_tag(&mut safe, &mut open, &tag) => rest = &rest[tag.length..],
            _ => {
                safe += "&lt;";
                rest = &rest[1..];
            }
        }
    }
    add_text(&mut safe, rest);
    close_from(&mut safe, &mut open, 0);
    safe
}

fn after_element<'h>(html: &'h str, tag: &Tag<'_>) -> &'h str {
    if tag.is_closing || html[..tag.length].ends_with("/>") {
        return &html[tag.length..];
    }
    let mut closings =
        html.match_indices("</").filter_map(|(at, _)| Some((at, Tag::at(&html[at..])?)));
    closings
        .find(|(_, closing)| closing.name == tag.name)
        .map_or("", |(at, closing)| &html[at + closing.length..])
}

/// False if it is no HTML tag.
fn add_tag(safe: &mut String, open: &mut Vec<&'static str>, tag: &Tag<'_>) -> bool {
    let name = tag.name.as_str();
    let link = tag
        .attribute("href")
        .filter(|href| name == "a" && ["https://", "http://"].iter().any(|s| href.starts_with(s)));
    let is_link = link.is_some() || (name == "a" && tag.is_closing);
    match among(KEPT, name).or(among(HEADINGS, name).map(|_| "h6")).or(is_link.then_some("a")) {
        Some(name) if tag.is_closing => {
            open.iter()
                .rposition(|known| *known == name)
                .into_iter()
                .for_each(|at| close_from(safe, open, at));
        }
        Some(_) if open.len() == MAX_DEPTH => {}
        Some(name) => {
            // These end at the next of their kind.
            if among("p li dt dd td th tr", name).is_some() && open.last() == Some(&name) {
                close_from(safe, open, open.len() - 1);
            }
            open.push(name);
            *safe += &format!("<{name}");
            if let Some(href) = link {
                *safe += &format!(
                    " href=\"{}\" rel=\"noreferrer\"",
                    escaped(&href.replace("&amp;", "&"))
                );
            }
            for span in ["colspan", "rowspan"] {
                safe.extend(
                    tag.attribute(span)
                        .and_then(|n| n.parse::<u8>().ok())
                        .map(|n| format!(" {span}=\"{n}\"")),
                );
            }
            safe.push('>');
        }
        None if name == "br" || name == "hr" => *safe += &format!("<{name}>"),
        None if name == "img" => {
            let described = tag.attribute("alt").filter(|alt| !alt.is_empty());
            add_text(
                safe,
                &described.map_or("[image]".to_owned(), |alt| format!("[image: {alt}]")),
            );
        }
        None if name == "div" => safe.push(' '),
        None => return among(DROPPED, name).is_some(),
    }
    true
}

fn close_from(safe: &mut String, open: &mut Vec<&'static str>, depth: usize) {
    safe.extend(open.drain(depth..).rev().map(|name| format!("</{name}>")));
}

/// A character reference such as `&nbsp;` stays one: it can only ever be text.
fn add_text(safe: &mut String, text: &str) {
    for (index, piece) in text.split('&').enumerate() {
        let is_name = |name: &str| {
            (1..=MAX_ENTITY_NAME).contains(&name.len())
                && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'#')
        };
        if index > 0 {
            *safe += if piece.split_once(';').is_some_and(|(name, _)| is_name(name)) {
                "&"
            } else {
                "&amp;"
            };
        }
        *safe += &escaped(piece);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn structure_stays_and_all_that_acts_or_loads_goes() {
        for (html, safe) in [
            ("<P class=x onclick='go()'>An <EM>IfcWall</em>", "<p>An <em>IfcWall</em></p>"),
            ("a<script>alert('<b>')</script>b<style>p{}</style>c<!-- <b> -->d", "abcd"),
            ("<img src=x onerror=go() alt='a plan'><svg/onload=go()>", "[image: a plan]"),
            ("<a href=\"javascript:go()\">a</a><a href='../b.htm'>b</a>", "ab"),
            (
                "<a href='https://example.org/?a=\"b&amp;c'>a</a>",
                "<a href=\"https://example.org/?a=&quot;b&amp;c\" rel=\"noreferrer\">a</a>",
            ),
            (
                "</div></section><h1>Title</h1><td colspan=2>",
                " <h6>Title</h6><td colspan=\"2\"></td>",
            ),
            ("Pset_<name>, a < b & c&nbsp;&lt;", "Pset_&lt;name&gt;, a &lt; b &amp; c&nbsp;&lt;"),
            ("<ul><li>a<li>b</ul>", "<ul><li>a</li><li>b</li></ul>"),
        ] {
            assert_eq!(sanitised(html), safe);
        }
    }

    proptest! {
        #[test]
        fn only_allowed_tags_come_out(html in r#"(<|>|</|/|a|p|td|script|img| |href=|https://|onload=|"|'|&|;|é|<!--|-->){0,24}"#) {
            let allowed = regex::Regex::new(r#"</?(p|td|a)>|<(p|td|a) href="https://[^"<>]*" rel="noreferrer">"#).unwrap();
            prop_assert!(!allowed.replace_all(&sanitised(&html), "").contains(['<', '>', '"']));
        }
    }
}
