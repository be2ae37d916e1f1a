//! A map of bounded size.

use rustc_hash::FxHashMap;
use std::hash::Hash;

/// When it is full, the half that was used longest ago goes.
pub(super) struct Cache<K, V> {
    entries: FxHashMap<K, (u64, V)>,
    capacity: usize,
    clock: u64,
}

impl<K: Hash + Eq, V> Cache<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self { entries: FxHashMap::default(), capacity, clock: 0 }
    }

    pub fn get_or_insert_with(&mut self, key: K, create: impl FnOnce() -> V) -> &mut V {
        if self.entries.len() >= self.capacity && !self.entries.contains_key(&key) {
            let mut uses: Vec<u64> = self.entries.values().map(|(used, _)| *used).collect();
            let median = *uses.select_nth_unstable(self.capacity / 2).1;
            self.entries.retain(|_, (used, _)| *used > median);
        }
        self.clock += 1;
        let (used, value) = self.entries.entry(key).or_insert_with(|| (0, create()));
        *used = self.clock;
        value
    }

    pub fn get(&mut self, key: &K) -> Option<&V> {
        self.clock += 1;
        let (used, value) = self.entries.get_mut(key)?;
        *used = self.clock;
        Some(value)
    }

    pub fn retain(&mut self, keeps: impl Fn(&K) -> bool) {
        self.entries.retain(|key, _| keeps(key));
    }
}

#[cfg(test)]
mod tests {
    use super::Cache;

    #[test]
    fn stays_bounded_and_keeps_what_is_in_use() {
        let mut cache = Cache::new(8);
        cache.get_or_insert_with(0, || "first");
        for key in 1..100 {
            cache.get_or_insert_with(key, || "other");
            assert_eq!(*cache.get_or_insert_with(0, || "made again"), "first");
            assert!(cache.entries.len() <= 8);
        }
    }
}
