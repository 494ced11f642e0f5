#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mvdcheck_fuzz::rules(bytes));
