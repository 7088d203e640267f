//! Working on a stream of items in parallel, while their results keep its order.

use std::io;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

/// The results of a job, in the order of its items.
pub struct Ordered<T> {
    /// For each item that a worker has taken, where its result will arrive.
    slots: Receiver<Receiver<T>>,
}

impl<T: Send + 'static> Ordered<T> {
    /// Starts up to `threads` workers, which stay at most `ahead` items ahead of the reader.
    ///
    /// They are never joined, since one may be waiting for input after the reader has left.
    pub fn start<I>(
        items: I,
        (threads, ahead): (usize, usize),
        job: impl Fn(I::Item) -> T + Send + Sync + 'static,
    ) -> io::Result<Self>
    where
        I: Iterator + Send + 'static,
    {
        let (announce, slots) = mpsc::sync_channel(ahead);
        let shared = Arc::new((Mutex::new((items.fuse(), announce)), job));
        for position in 0..threads {
            let shared = shared.clone();
            let started = thread::Builder::new().stack_size(8 << 20).spawn(move || {
                while let Some((item, slot)) = take(&shared.0) {
                    drop(slot.send(shared.1(item)));
                }
            });
            match started {
                Err(error) if position == 0 => return Err(error),
                Err(_) => break,
                Ok(_) => {}
            }
        }
        Ok(Self { slots })
    }

    /// The next result. `idle` runs first if it is not ready yet.
    pub fn next(&self, mut idle: impl FnMut() -> io::Result<()>) -> io::Result<Option<T>> {
        let Some(slot) = wait(&self.slots, &mut idle)? else { return Ok(None) };
        wait(&slot, &mut idle)?.map(Some).ok_or_else(|| io::Error::other("a worker has stopped"))
    }
}

type Queue<I, T> = Mutex<(I, SyncSender<Receiver<T>>)>;

/// An item is announced under the same lock that it is taken under, which fixes the order.
fn take<I: Iterator, T>(queue: &Queue<I, T>) -> Option<(I::Item, SyncSender<T>)> {
    let (items, announce) = &mut *queue.lock().ok()?;
    let (item, (slot, result)) = (items.next()?, mpsc::sync_channel(1));
    announce.send(result).ok().map(|()| (item, slot))
}

fn wait<T>(from: &Receiver<T>, idle: &mut impl FnMut() -> io::Result<()>) -> io::Result<Option<T>> {
    match from.try_recv() {
        Ok(value) => Ok(Some(value)),
        Err(_) => idle().map(|()| from.recv().ok()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_item_keeps_its_place() {
        let job = |k: u64| {
            thread::sleep(std::time::Duration::from_micros(if k.is_multiple_of(50) {
                3000
            } else {
                0
            }));
            k * k
        };
        let ordered = Ordered::start(0..300, (4, 8), job).unwrap();
        let results: Vec<_> = std::iter::from_fn(|| ordered.next(|| Ok(())).unwrap()).collect();
        assert_eq!(results, (0..300).map(|k| k * k).collect::<Vec<_>>());
    }
}
