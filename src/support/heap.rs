//! Tunes the C library's allocator for a process that does one job and ends.

/// Makes glibc keep freed memory for the next allocation. By default it gives each large block back to
/// the system, so every segment's tables are made in fresh pages, which the kernel must fault in and clear.
pub(crate) fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, bytes) in [
        (libc::M_MMAP_THRESHOLD, 32 << 20),
        (libc::M_TRIM_THRESHOLD, 128 << 20),
        (libc::M_TOP_PAD, 2 << 20),
    ] {
        // SAFETY: these settings change only when the allocator calls the system, and it may be given them at any time.
        unsafe { libc::mallopt(setting, bytes) };
    }
}
