//! Memory for long arrays.

/// The words in a huge page.
pub(crate) const HUGE_PAGE: usize = 1 << 18;

/// As [`Vec::with_capacity`], but asks Linux to back a long array with huge pages. Faulting small
/// pages in takes about as long as transforming what they hold.
pub(crate) fn with_capacity(words: usize) -> Vec<u64> {
    let mut array = Vec::with_capacity(words);
    if words >= 2 * HUGE_PAGE {
        let spare = array.spare_capacity_mut();
        let start = spare.as_ptr().align_offset(8 * HUGE_PAGE).min(words);
        advise(&mut spare[start..][..(words - start) / HUGE_PAGE * HUGE_PAGE]);
    }
    array
}

#[cfg(target_os = "linux")]
fn advise<T>(pages: &mut [T]) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    // SAFETY: the range is ours, and this advice changes no contents. A refusal does no harm.
    unsafe { madvise(pages.as_mut_ptr().cast(), size_of_val(pages), MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise<T>(_: &mut [T]) {}
