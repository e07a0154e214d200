//! A bounded map.

use std::hash::Hash;

use foldhash::HashMap;

/// When full, it drops the least recently used quarter, so eviction costs little on average.
pub(crate) struct Lru<K, V> {
    entries: HashMap<K, (V, u64)>,
    capacity: usize,
    clock: u64,
}

impl<K: Hash + Eq, V> Lru<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self { entries: HashMap::default(), capacity: capacity.max(1), clock: 0 }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&mut self, key: &K) -> Option<&mut V> {
        self.clock += 1;
        let (value, used) = self.entries.get_mut(key)?;
        *used = self.clock;
        Some(value)
    }

    pub fn insert(&mut self, key: K, value: V) -> &mut V {
        if self.entries.len() >= self.capacity {
            let mut uses: Vec<_> = self.entries.values().map(|entry| entry.1).collect();
            let newest_dropped = *uses.select_nth_unstable(self.capacity / 4).1;
            self.entries.retain(|_, entry| entry.1 > newest_dropped);
        }
        self.clock += 1;
        &mut self.entries.entry(key).insert_entry((value, self.clock)).into_mut().0
    }

    #[inline]
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> V
    where
        V: Clone,
    {
        match self.get(&key) {
            Some(value) => value.clone(),
            None => self.insert(key, make()).clone(),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.entries.values().map(|entry| &entry.0)
    }
}
