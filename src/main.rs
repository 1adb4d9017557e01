//! The `bncx` program.

// With the feature `python`, the library has the allocator.
#[cfg(not(feature = "python"))]
mod huge_pages;

#[cfg(not(feature = "python"))]
#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages;

fn main() -> std::process::ExitCode {
    bncx::run_command_line()
}
