//! The program's allocator. The library leaves that choice to its user.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, which on Linux also asks for huge pages behind large blocks.
/// Indexing reads and writes large tables at random, where small pages overflow the TLB.
pub struct HugePages;

// SAFETY: every call goes to the system's allocator as it came, and returns what that gave.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller has promised what the system's allocator asks.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    #[cfg(target_os = "linux")]
    if size >= 4 << 20 && !block.is_null() {
        // From the start of its page, so that the mapping stays in one piece and can be moved.
        let lead = block.addr() % 4096;
        // SAFETY: this advice changes no contents, and a range that the kernel refuses is ignored.
        unsafe { libc::madvise(block.wrapping_sub(lead).cast(), size + lead, libc::MADV_HUGEPAGE) };
    }
    let _ = size;
    block
}
