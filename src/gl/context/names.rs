//! A space of object names.

use crate::Result;
use crate::limits::MAX_NAMES;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// A name can be in use before it has an object. 0 is never a name.
pub(crate) struct Names<T> {
    used: BTreeSet<u32>,
    /// Apart from the names, since programs look one up before each draw.
    objects: FxHashMap<u32, T>,
    /// Those that `glObjectLabel` has given.
    pub labels: BTreeMap<u32, String>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { used: BTreeSet::new(), objects: FxHashMap::default(), labels: BTreeMap::new() }
    }
}

impl<T> Names<T> {
    #[inline]
    pub fn get(&self, name: u32) -> Option<&T> {
        self.objects.get(&name)
    }

    pub fn get_mut(&mut self, name: u32) -> Option<&mut T> {
        self.objects.get_mut(&name)
    }

    pub fn is_empty(&self) -> bool {
        self.used.is_empty()
    }

    pub fn is_used(&self, name: u32) -> bool {
        self.used.contains(&name)
    }

    pub fn insert(&mut self, call: &'static str, name: u32, object: T) -> Result {
        Self::take_name(&mut self.used, call, name)?;
        self.objects.insert(name, object);
        Ok(())
    }

    /// Gives `object` an unused name, as `glCreateShader` does.
    pub fn add(&mut self, call: &'static str, object: T) -> Result<u32> {
        let name = self.reserve(call, 1)?;
        self.insert(call, name, object).map(|()| name)
    }

    pub fn get_or_insert_with(&mut self, call: &'static str, name: u32, create: impl FnOnce() -> T) -> Result<&T> {
        Ok(match self.objects.entry(name) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => Self::take_name(&mut self.used, call, name).map(|()| entry.insert(create()))?,
        })
    }

    /// A program may use a name that it was never given.
    fn take_name(used: &mut BTreeSet<u32>, call: &'static str, name: u32) -> Result {
        let has_room = used.len() < MAX_NAMES || used.contains(&name);
        ensure!(has_room, OutOfMemory, call, "{name} is a new name; at most {MAX_NAMES} can be in use");
        used.insert(name);
        Ok(())
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.labels.remove(&name);
        self.used.remove(&name);
        self.objects.remove(&name)
    }

    pub fn remove_range(&mut self, first: u32, count: u32) {
        let doomed: Vec<u32> = self.used.range(first..).copied().take_while(|name| name - first < count).collect();
        doomed.into_iter().for_each(|name| _ = self.remove(name));
    }

    /// Takes `count` consecutive unused names, and returns the first.
    pub fn reserve(&mut self, call: &'static str, count: usize) -> Result<u32> {
        ensure!(
            count <= MAX_NAMES.saturating_sub(self.used.len()),
            OutOfMemory,
            call,
            "asked for {count} more names; at most {MAX_NAMES} can be in use"
        );
        let count = count as u32;
        let room_after = |&name: &u32| {
            let next = name.checked_add(1).and_then(|after| self.used.range(after..).next());
            next.map_or(u32::MAX, |next| next - 1) - name >= count.max(1)
        };
        let last = self.used.last().copied();
        let Some(before) = last.into_iter().chain([0]).chain(self.used.iter().copied()).find(room_after) else {
            bail!(OutOfMemory, call, "no {count} consecutive names are free");
        };
        self.used.extend((0..count).map(|i| before + 1 + i));
        Ok(before + 1)
    }

    /// Fills `names` with unused ones, as `glGenTextures` does.
    pub fn generate(&mut self, call: &'static str, names: &mut [u32]) -> Result {
        let first = self.reserve(call, names.len())?;
        names.iter_mut().zip(first..=u32::MAX).for_each(|(name, fresh)| *name = fresh);
        Ok(())
    }
}
