//! Memory for long arrays.

/// The words in a huge page.
pub(crate) const HUGE_PAGE: usize = 1 << 18;

/// As [`Vec::with_capacity`], but asks Linux to back a long array with huge pages. Faulting small
/// pages in takes about as long as transforming what they hold.
pub(crate) fn with_capacity<T>(count: usize) -> Vec<T> {
    let mut array = Vec::with_capacity(count);
    advise_if_long(array.spare_capacity_mut());
    array
}

/// As [`with_capacity`], filled with zeros. Fresh pages hold those already, and are not touched.
pub(crate) fn zeros<T: Clone + Default>(count: usize) -> Vec<T> {
    let mut array = vec![T::default(); count];
    advise_if_long(&mut array);
    array
}

/// Prepares the heap for many short arrays, which will take up to this many words together.
///
/// Once glibc has seen a block of up to 32 MB freed, it takes the next from its heap, and no longer
/// returns that much to the system after each job. The second block leaves its huge pages there.
pub(crate) fn keep_heap(words: usize) {
    for _ in 0..2 {
        let mut block = Vec::<u64>::new();
        if block.try_reserve_exact(words.min(15 * HUGE_PAGE)).is_ok() {
            advise_if_long(std::hint::black_box(block.spare_capacity_mut()));
        }
    }
}

fn advise_if_long<T>(array: &mut [T]) {
    let (first, bytes, page) = (array.as_mut_ptr().cast::<u8>(), size_of_val(array), 8 * HUGE_PAGE);
    if bytes >= 2 * page {
        let skipped = first.align_offset(page).min(bytes);
        advise(first.wrapping_add(skipped), (bytes - skipped) / page * page);
    }
}

#[cfg(target_os = "linux")]
fn advise(start: *mut u8, bytes: usize) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    // SAFETY: the range is ours, and this advice changes no contents. A refusal does no harm.
    unsafe { madvise(start.cast(), bytes, MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_: *mut u8, _: usize) {}
