//! Numbered jobs on all cores, with results in the order of their numbers however the threads race.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;
use std::thread::{self, Scope, ScopedJoinHandle};

use kerbo_engine::Error;

use super::Batch;

/// Only what is touched costs memory.
const STACK_BYTES: usize = 128 << 20;
const MOST_THREADS: usize = 1024;

/// The front end walks trees by recursion, and the deepest that it allows need more than a thread's
/// usual stack.
pub fn deep_stack_thread<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, Error> {
    let started = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn_scoped(scope, work);
    started.map_err(|error| Error::limit(format!("cannot start a thread: {error}")))
}

/// Does `work` on a thread of [`deep_stack_thread`]'s, and waits for it.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    thread::scope(|scope| {
        let joined = deep_stack_thread(scope, work)?.join();
        joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

impl Batch<'_> {
    /// Does jobs `0..count`, and gives each result to `take` on this thread.
    ///
    /// After an interruption or an error from `take`, no more jobs begin. Every job that began has
    /// a result, so there are no gaps.
    pub fn run_in_order<T: Send>(
        &self,
        count: u64,
        work: impl Fn(u64) -> T + Sync,
        take: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let threads = self
            .jobs
            .or_else(|| thread::available_parallelism().ok())
            .map_or(1, |it| it.get().min(MOST_THREADS));
        let next_job = AtomicU64::new(0);
        let claim = || Some(next_job.fetch_add(1, Ordering::Relaxed)).filter(|&job| job < count);
        let jobs = || std::iter::from_fn(|| if self.is_interrupted() { None } else { claim() });
        thread::scope(|scope| {
            // Bounded, so that a slow reader of the results holds the work back.
            let (sender, results) = mpsc::sync_channel(4 * threads);
            for _ in 0..count.min(threads as u64) {
                let sender = sender.clone();
                let work = &work;
                let worker = move || jobs().try_for_each(|job| sender.send((job, work(job))).ok());
                deep_stack_thread(scope, worker)?;
            }
            drop(sender);
            take_in_order(results, take)
        })
    }
}

fn take_in_order<T>(
    results: impl IntoIterator<Item = (u64, T)>,
    mut take: impl FnMut(T) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut early = BTreeMap::new();
    let mut due = 0;
    for (job, result) in results {
        early.insert(job, result);
        while let Some(result) = early.remove(&due) {
            take(result)?;
            due += 1;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_that_come_early_wait_for_their_turn() {
        let mut taken = String::new();
        let take = |letter| {
            taken.push(letter);
            Ok(())
        };
        super::take_in_order([(2, 'c'), (0, 'a'), (3, 'd'), (1, 'b')], take).unwrap();
        assert_eq!(taken, "abcd");
    }
}
