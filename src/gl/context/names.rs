//! A space of object names.

use crate::Result;
use crate::limits::MAX_NAMES;
use std::collections::BTreeMap;

/// A name can be in use before it has an object. 0 is never a name.
pub(crate) struct Names<T> {
    objects: BTreeMap<u32, Option<T>>,
    /// Those that `glObjectLabel` has given.
    pub labels: BTreeMap<u32, String>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { objects: BTreeMap::new(), labels: BTreeMap::new() }
    }
}

impl<T> Names<T> {
    #[inline]
    pub fn get(&self, name: u32) -> Option<&T> {
        self.objects.get(&name)?.as_ref()
    }

    pub fn get_mut(&mut self, name: u32) -> Option<&mut T> {
        self.objects.get_mut(&name)?.as_mut()
    }

    pub fn is_empty(&self) -> bool {
        self.objects.is_empty()
    }

    pub fn is_used(&self, name: u32) -> bool {
        self.objects.contains_key(&name)
    }

    pub fn insert(&mut self, call: &'static str, name: u32, object: T) -> Result {
        *self.place(call, name)? = Some(object);
        Ok(())
    }

    /// Gives `object` an unused name, as `glCreateShader` does.
    pub fn add(&mut self, call: &'static str, object: T) -> Result<u32> {
        let name = self.reserve(call, 1)?;
        self.insert(call, name, object).map(|()| name)
    }

    pub fn get_or_insert_with(&mut self, call: &'static str, name: u32, create: impl FnOnce() -> T) -> Result<&T> {
        Ok(self.place(call, name)?.get_or_insert_with(create))
    }

    /// A program may use a name that it was never given.
    fn place(&mut self, call: &'static str, name: u32) -> Result<&mut Option<T>> {
        let has_room = self.objects.len() < MAX_NAMES || self.is_used(name);
        ensure!(has_room, OutOfMemory, call, "{name} is a new name; at most {MAX_NAMES} can be in use");
        Ok(self.objects.entry(name).or_default())
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.labels.remove(&name);
        self.objects.remove(&name)?
    }

    pub fn remove_range(&mut self, first: u32, count: u32) {
        let doomed: Vec<u32> =
            self.objects.range(first..).map(|(&name, _)| name).take_while(|name| name - first < count).collect();
        doomed.into_iter().for_each(|name| _ = self.remove(name));
    }

    /// Takes `count` consecutive unused names, and returns the first.
    pub fn reserve(&mut self, call: &'static str, count: usize) -> Result<u32> {
        ensure!(
            count <= MAX_NAMES.saturating_sub(self.objects.len()),
            OutOfMemory,
            call,
            "asked for {count} more names; at most {MAX_NAMES} can be in use"
        );
        let count = count as u32;
        let room_after = |&name: &u32| {
            let next = name.checked_add(1).and_then(|after| self.objects.range(after..).next());
            next.map_or(u32::MAX, |(next, _)| next - 1) - name >= count.max(1)
        };
        let last = self.objects.keys().next_back().copied();
        let Some(before) = last.into_iter().chain([0]).chain(self.objects.keys().copied()).find(room_after) else {
            bail!(OutOfMemory, call, "no {count} consecutive names are free");
        };
        self.objects.extend((0..count).map(|i| (before + 1 + i, None)));
        Ok(before + 1)
    }

    /// Fills `names` with unused ones, as `glGenTextures` does.
    pub fn generate(&mut self, call: &'static str, names: &mut [u32]) -> Result {
        let first = self.reserve(call, names.len())?;
        names.iter_mut().zip(first..=u32::MAX).for_each(|(name, fresh)| *name = fresh);
        Ok(())
    }
}
