//! Links the optimised program at a fixed address on x86-64 Linux.
//!
//! A position-independent program has 40,000 pointers that the loader must adjust at every start,
//! which takes a sixth of the time of a small query. The stack, the heap, the libraries and the
//! mapped files still get random addresses. Set `BNCX_PIE` to keep the program's own random too.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=BNCX_PIE");
    let setting = |name| env::var(name).unwrap_or_default();
    if setting("TARGET") == "x86_64-unknown-linux-gnu"
        && setting("PROFILE") == "release"
        && !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
        && env::var_os("BNCX_PIE").is_none()
    {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
