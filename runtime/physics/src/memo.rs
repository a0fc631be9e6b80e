//! Remembers the last few results of a pure function.
//!
//! Scripts ask the same question many times in a tick, or in every pass of a search. A key must
//! hold all that its result depends on, so that a flight is the same whatever has been asked.

use std::cell::Cell;

#[derive(Clone, Debug)]
pub struct Memo<K: Copy, V: Copy, const N: usize = 1> {
    entries: [Cell<Option<(K, V)>>; N],
    /// The entry that is replaced next. It passes over one that has just been used.
    oldest: Cell<usize>,
}

impl<K: Copy, V: Copy, const N: usize> Default for Memo<K, V, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Copy, V: Copy, const N: usize> Memo<K, V, N> {
    pub const fn new() -> Self {
        Self {
            entries: [const { Cell::new(None) }; N],
            oldest: Cell::new(0),
        }
    }
}

impl<K: Copy + PartialEq, V: Copy, const N: usize> Memo<K, V, N> {
    #[inline(always)]
    pub fn get(&self, key: K) -> Option<V> {
        for (index, entry) in self.entries.iter().enumerate() {
            if let Some((known, value)) = entry.get()
                && known == key
            {
                if N > 1 && self.oldest.get() == index {
                    self.oldest.set((index + 1) % N);
                }
                return Some(value);
            }
        }
        None
    }

    #[inline(always)]
    pub fn insert(&self, key: K, value: V) {
        let index = self.oldest.get() % N;
        self.entries[index].set(Some((key, value)));
        self.oldest.set((index + 1) % N);
    }

    #[inline(always)]
    pub fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(value) = self.get(key) {
            return value;
        }
        let value = compute();
        self.insert(key, value);
        value
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;

    #[test]
    fn a_key_in_steady_use_outlasts_passing_ones() {
        let memo = Memo::<u32, u32, 2>::new();
        let mut computed = Vec::new();
        for key in [0, 1, 0, 2, 2, 0, 3, 0, 1] {
            let square = memo.get_or(key, || {
                computed.push(key);
                key * key
            });
            assert_eq!(square, key * key);
        }
        assert_eq!(computed, [0, 1, 2, 3, 1]);
    }
}
