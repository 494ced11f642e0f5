#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    mvdcheck_fuzz::view(mvdcheck_fuzz::VIEW.replace("EXPRESSION", &escaped).into());
});
