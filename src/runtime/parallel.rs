//! Data parallelism on scoped threads.
//!
//! There is no standing pool: no thread outlives a call, so a process may `fork` between calls
//! (as Python's `multiprocessing` does), and the calling thread takes part and can be interrupted.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;

use super::interrupt::{POLL_INTERVAL, abandon_when, checkpoint};
use super::meter::Steps;
use super::{limits, memory};

/// Starting a thread costs about 50 µs, so smaller jobs than this many nanoseconds stay serial.
const LEAST_WORK: usize = 400_000;
const WORKER_STACK: usize = 8 << 20;
const HEAP_BLOCK: usize = 12 << 20;
/// The address space of a worker: its stack, and the arena that glibc reserves for it and never
/// gives back.
const WORKER_SPACE: f64 = (WORKER_STACK + (64 << 20)) as f64;
/// The part of a limited address space that workers may take from the computation.
const WORKERS_SHARE: f64 = 0.25;

static THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Sets how many threads later calls may use; 0 means one for each core. Results never depend on it.
///
/// Fewer are used where memory would not hold them all.
pub fn set_threads(count: usize) {
    let count = match count {
        0 | 1 => count,
        _ => count.min(most_threads()),
    };
    THREADS.store(count, Ordering::Relaxed);
}

fn most_threads() -> usize {
    let workers = |bytes: f64| (WORKERS_SHARE * bytes / WORKER_SPACE) as usize;
    memory::address_space().map_or(usize::MAX, |bytes| 1 + workers(bytes))
}

/// How many threads a call may use.
pub fn threads() -> usize {
    if THREADS.load(Ordering::Relaxed) == 0 {
        set_threads(thread::available_parallelism().map_or(1, usize::from));
    }
    THREADS.load(Ordering::Relaxed).max(1)
}

/// Applies `job` to each item, keeping their order. `nanoseconds` is a rough cost of one item.
pub(crate) fn map<I, T>(items: I, nanoseconds: usize, job: impl Fn(I::Item) -> T + Sync) -> Vec<T>
where
    I: IntoIterator<IntoIter: ExactSizeIterator + Send>,
    T: Send,
{
    map_beside(|| (), items, nanoseconds, job)
}

/// As [`map`], but this thread does `first` while the others start on the items.
pub(crate) fn map_beside<I, T>(
    first: impl FnOnce(),
    items: I,
    nanoseconds: usize,
    job: impl Fn(I::Item) -> T + Sync,
) -> Vec<T>
where
    I: IntoIterator<IntoIter: ExactSizeIterator + Send>,
    T: Send,
{
    let items = items.into_iter();
    let count = items.len();
    let small = count < 2 || count.saturating_mul(nanoseconds) < LEAST_WORK;
    let steps = Steps::start(count);
    let job = |item| {
        let result = job(item);
        steps.advance();
        result
    };
    let is_serial = small || INSIDE.get() || threads() == 1;
    let threads = if is_serial { 1 } else { limits::threads_with_room(threads().min(count)) };
    if threads == 1 {
        first();
        return items.map(job).collect();
    }
    let queue = Mutex::new(items.enumerate());
    let results = Mutex::new((0..count).map(|_| None).collect::<Vec<_>>());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    run_on(threads, Box::new(first), &|| {
        while let Some((position, item)) = next() {
            checkpoint();
            let result = job(item);
            results.lock().unwrap_or_else(PoisonError::into_inner)[position] = Some(result);
        }
    });
    results.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect()
}

/// glibc grows a thread's heap by a system call for each few pages, and each call interrupts the
/// other threads. Two blocks that are never touched make it grow once.
fn widen_heap() {
    let mut blocks = [Vec::<u8>::new(), Vec::new()];
    blocks.iter_mut().for_each(|block| drop(block.try_reserve_exact(HEAP_BLOCK)));
    std::hint::black_box(blocks);
}

/// Runs `first` and then `drain` on this thread, and `drain` on up to `count - 1` others.
fn run_on(count: usize, first: Box<dyn FnOnce() + '_>, drain: &(dyn Fn() + Sync)) {
    let abandoned = Arc::new(AtomicBool::new(false));
    let (running, finished) = mpsc::channel::<()>();
    let outcome = thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let workers: Vec<_> = (1..count)
            .filter_map(|_| {
                let (abandoned, running) = (abandoned.clone(), running.clone());
                let builder = thread::Builder::new().stack_size(WORKER_STACK);
                let worker = builder.spawn_scoped(scope, move || {
                    INSIDE.set(true);
                    abandon_when(abandoned);
                    widen_heap();
                    drain();
                    drop(running);
                });
                worker.ok()
            })
            .collect();
        drop(running);
        INSIDE.set(true);
        let own = catch_unwind(AssertUnwindSafe(|| {
            first();
            drain();
            while finished.recv_timeout(POLL_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                checkpoint();
            }
        }));
        INSIDE.set(false);
        abandoned.store(own.is_err(), Ordering::Relaxed);
        workers.into_iter().map(|worker| worker.join()).fold(own, Result::and)
    });
    if let Err(cause) = outcome {
        resume_unwind(cause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::interruptible;

    #[test]
    fn results_keep_their_order() {
        let squares = map(0..1000usize, LEAST_WORK, |i| i * i);
        assert_eq!(squares, (0..1000).map(|i| i * i).collect::<Vec<_>>());
    }

    #[test]
    fn an_interruption_stops_every_worker() {
        let endless = |_| loop {
            checkpoint();
        };
        assert_eq!(interruptible(|| true, || map(0..4, LEAST_WORK, endless)), None::<Vec<()>>);
        assert_eq!(map(0..3, LEAST_WORK, |i| i), [0, 1, 2]);
    }
}
