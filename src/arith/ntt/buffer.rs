//! Working memory for the transforms, which is reused so that it is neither cleared nor faulted in
//! for each product.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::kernel::{HUGE_PAGE, zeros};

/// The words in a cache line.
const LINE: usize = 8;
/// The longest buffer that is kept for reuse (4 MB).
const LONGEST_KEPT: usize = 1 << 19;
/// The most words that a thread keeps (16 MB), and in how many buffers.
const MOST_KEPT: (usize, usize) = (1 << 21, 64);

thread_local! {
    /// The buffers that this thread has dropped, the latest last, and their total length.
    static KEPT: RefCell<(Vec<Vec<u64>>, usize)> = const { RefCell::new((Vec::new(), 0)) };
}

/// Words that start on a cache line.
pub(crate) struct Buffer {
    words: Vec<u64>,
    start: usize,
    length: usize,
}

impl Buffer {
    /// The contents are arbitrary.
    pub(crate) fn new(length: usize) -> Self {
        let alignment = if length > LONGEST_KEPT { HUGE_PAGE } else { LINE };
        let reused = |(kept, total): &mut (Vec<Vec<u64>>, usize)| {
            let fits = length + alignment..=length + length / 2 + alignment;
            let words =
                kept.remove(kept.iter().rposition(|words| fits.contains(&words.capacity()))?);
            *total -= words.capacity();
            Some(words)
        };
        let found = KEPT.try_with(|kept| reused(&mut kept.borrow_mut())).ok().flatten();
        let mut words = found.unwrap_or_else(|| zeros(length + alignment));
        let start = words.as_ptr().align_offset(8 * alignment).min(alignment);
        if cfg!(test) {
            // Whatever reads a word that it has not written then goes wrong.
            words.fill(u64::MAX);
        }
        Self { words, start, length }
    }

    pub(crate) fn copy_of(words: &[u64]) -> Self {
        let mut copy = Self::new(words.len());
        copy.copy_from_slice(words);
        copy
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.words.capacity() > LONGEST_KEPT + LINE {
            return;
        }
        // A thread that is ending keeps nothing.
        let _ = KEPT.try_with(|kept| {
            let (kept, total) = &mut *kept.borrow_mut();
            *total += self.words.capacity();
            kept.push(std::mem::take(&mut self.words));
            while *total > MOST_KEPT.0 || kept.len() > MOST_KEPT.1 {
                *total -= kept.remove(0).capacity();
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [u64];
    #[inline]
    fn deref(&self) -> &[u64] {
        &self.words[self.start..][..self.length]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..][..self.length]
    }
}
