//! The kinds of unit, as people write them.

/// The words that the kinds of unit are run together from, where there are several.
const FIRST_WORDS: [&str; 34] = [
    "absorbed",
    "amount",
    "angular",
    "dose",
    "dynamic",
    "electric",
    "flow",
    "flux",
    "heat",
    "heating",
    "integer",
    "ion",
    "isothermal",
    "kinematic",
    "linear",
    "luminous",
    "magnetic",
    "mass",
    "modulus",
    "moisture",
    "molecular",
    "moment",
    "of",
    "per",
    "planar",
    "plane",
    "rotational",
    "solid",
    "sound",
    "specific",
    "thermal",
    "thermodynamic",
    "vapor",
    "volumetric",
];

/// `plane angle` for `PLANEANGLEUNIT`.
pub(crate) fn kind_in_words(kind: &str) -> String {
    let name = kind.trim_end_matches("UNIT").to_lowercase();
    let (mut words, mut rest) = (Vec::new(), &name[..]);
    while let Some(word) =
        FIRST_WORDS.iter().rfind(|word| rest.len() > word.len() && rest.starts_with(**word))
    {
        words.push(*word);
        rest = &rest[word.len()..];
    }
    words.push(rest);
    words.join(" ")
}
