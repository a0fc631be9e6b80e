//! Remembers the last few results of a pure function.
//!
//! Scripts ask the same question many times in a tick, or in every pass of a search. A key must
//! hold all that its result depends on, so that a flight is the same whatever has been asked.

use std::cell::{Cell, RefCell};

#[derive(Clone, Debug)]
pub struct Memo<K, V, const N: usize = 1> {
    entries: RefCell<[Option<(K, V)>; N]>,
    /// The entry that is replaced next. It passes over one that has just been used.
    oldest: Cell<usize>,
}

impl<K, V, const N: usize> Default for Memo<K, V, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V, const N: usize> Memo<K, V, N> {
    pub const fn new() -> Self {
        Self {
            entries: RefCell::new([const { None }; N]),
            oldest: Cell::new(0),
        }
    }
}

impl<K: PartialEq, V: Copy, const N: usize> Memo<K, V, N> {
    #[inline(always)]
    pub fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        for (index, entry) in self.entries.borrow().iter().enumerate() {
            if let Some((known, value)) = entry
                && *known == key
            {
                if self.oldest.get() == index {
                    self.oldest.set((index + 1) % N);
                }
                return *value;
            }
        }
        let value = compute();
        let index = self.oldest.get() % N;
        self.entries.borrow_mut()[index] = Some((key, value));
        self.oldest.set((index + 1) % N);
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
