#![no_main]

libfuzzer_sys::fuzz_target!(|query: &str| bncx::fuzzing::simple(query));
