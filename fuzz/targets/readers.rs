#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| bncx::fuzzing::readers(file));
