//! Shares independent jobs out among threads.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::thread;

/// Room for the passes' recursion. Only what is touched costs memory.
const STACK_BYTES: usize = 64 << 20;

/// The results of `work`, in the order of `jobs`, from this thread and up to `threads - 1` others.
///
/// The largest jobs go first, so that the threads end together.
pub fn map<J: Sync, R: Send>(
    jobs: &[J],
    threads: usize,
    size: impl Fn(&J) -> usize,
    work: impl Fn(&J) -> R + Sync,
) -> Vec<R> {
    let mut queue: Vec<_> = jobs.iter().enumerate().collect();
    queue.sort_by_key(|(_, job)| Reverse(size(job)));
    let queue = Mutex::new(queue.into_iter());
    let next = || queue.lock().ok()?.next();
    let work_through = || {
        let mut results = Vec::new();
        while let Some((position, job)) = next() {
            results.push((position, work(job)));
        }
        results
    };
    let mut results = thread::scope(|scope| {
        let mut others = Vec::new();
        for _ in 1..threads.min(jobs.len()) {
            // If a thread cannot start, the rest do its share.
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            others.extend(builder.spawn_scoped(scope, work_through).ok());
        }
        let mut results = work_through();
        for other in others {
            let joined = other.join();
            results.extend(joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}
