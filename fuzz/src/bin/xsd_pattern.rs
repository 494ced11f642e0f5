#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let escaped = mvdcheck_fuzz::escaped(bytes);
    mvdcheck_fuzz::view(mvdcheck_fuzz::IDS.replace("PATTERN", &escaped).into());
});
