#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.contains(&b'<') {
        mvdcheck_fuzz::model(bytes);
    }
});
