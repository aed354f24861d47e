#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| symgrade::fuzz::plain_text(bytes));
