//! What the fuzz targets share: each reads its input, and checks it against a fixed counterpart.

use std::sync::{LazyLock, Once};

use mvdcheck::authoring::{LintOptions, lint};
use mvdcheck::{Checker, Input, Model, Options, Rules, Views, Waivers, check};

/// A view whose one rule is `EXPRESSION`.
pub const VIEW: &str = include_str!("../view.mvdxml");

/// An IDS file whose one pattern is `PATTERN`.
pub const IDS: &str = include_str!("../pattern.ids");

/// As the value of an XML attribute.
pub fn escaped(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// Handing work to another thread would cost more than the work.
fn stay_on_this_thread() {
    static POOL: Once = Once::new();
    let pool = || rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    POOL.call_once(|| pool().build_global().expect("the first use of rayon"));
}

pub fn model(bytes: &[u8]) {
    static VIEWS: LazyLock<Views> = LazyLock::new(|| {
        let view = VIEW.replace("EXPRESSION", "Name[Unique]=TRUE AND Set='A' AND Value > 1");
        Views::from_bytes("fixed", view.into()).expect("a valid view")
    });
    stay_on_this_thread();
    // A check costs far more than reading, so only some inputs get one.
    if let Ok(model) = Model::from_bytes("fuzzed", bytes.to_vec())
        && bytes.len().is_multiple_of(8)
    {
        std::hint::black_box(check(&model, &VIEWS, &Options::default()).ok());
    }
}

pub fn view(bytes: Vec<u8>) {
    static MODEL: LazyLock<Model> = LazyLock::new(|| {
        let bytes = include_bytes!("../../examples/house.ifc").to_vec();
        Model::from_bytes("fixed", bytes).expect("a valid model")
    });
    stay_on_this_thread();
    if let Ok(views) = Views::from_bytes("fuzzed", bytes) {
        std::hint::black_box(check(&MODEL, &views, &Options::default()).ok());
    }
}

pub fn ids(bytes: &[u8]) {
    stay_on_this_thread();
    let input = Input::from_bytes("fuzzed", bytes.to_vec());
    std::hint::black_box(lint([input], &LintOptions::default()).ok());
    view(bytes.to_vec());
}

/// Each input is a model for all the rules, and a file of waivers.
pub fn rules(bytes: &[u8]) {
    static CHECKER: LazyLock<Checker> = LazyLock::new(|| {
        let mut options = Options::default();
        options.validate = true;
        options.rules = Rules::all();
        let no_concepts = Views::load(["templates"]).expect("a built-in file");
        Checker::new(no_concepts, &options).expect("valid options")
    });
    stay_on_this_thread();
    match Model::from_bytes("fuzzed", bytes.to_vec()) {
        Ok(model) => drop(std::hint::black_box(CHECKER.check(&model))),
        Err(_) => drop(Waivers::default().add_file(Input::from_bytes("fuzzed", bytes.to_vec()))),
    }
}
