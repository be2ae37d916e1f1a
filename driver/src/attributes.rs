//! The (name, value) lists that OSMesa, GLX and EGL take.

/// Reads pairs up to the name `end`. A null list is empty.
///
/// # Safety
/// `list` is null, or points to pairs followed by `end`.
pub(crate) unsafe fn pairs<T: Copy + PartialEq>(list: *const T, end: T) -> Vec<(T, T)> {
    // SAFETY: the same promise.
    unsafe { each_pair(list, end) }.collect()
}

/// Like `pairs`, but reads no further than it is asked to. A list with a wrong name in it often lacks that name's value.
///
/// # Safety
/// As for `pairs`, while the iterator is used.
pub(crate) unsafe fn each_pair<T: Copy + PartialEq>(mut list: *const T, end: T) -> impl Iterator<Item = (T, T)> {
    // SAFETY: nothing is read past `end`.
    std::iter::from_fn(move || unsafe {
        let pair = (*list.as_ref().filter(|&&name| name != end)?, *list.add(1));
        list = list.add(2);
        Some(pair)
    })
}

/// The last value given for `name`.
pub(crate) fn value_of(pairs: &[(i32, i32)], name: i32) -> Option<i32> {
    pairs.iter().rev().find(|pair| pair.0 == name).map(|pair| pair.1)
}
