//! The (name, value) lists that OSMesa, GLX and EGL take.

/// Reads pairs up to the name `end`. A null list is empty.
///
/// # Safety
/// `list` is null, or points to pairs followed by `end`.
pub(crate) unsafe fn pairs<T: Copy + PartialEq>(mut list: *const T, end: T) -> Vec<(T, T)> {
    let mut pairs = Vec::new();
    // SAFETY: nothing is read past `end`.
    unsafe {
        while !list.is_null() && *list != end {
            pairs.push((*list, *list.add(1)));
            list = list.add(2);
        }
    }
    pairs
}

/// The last value given for `name`.
pub(crate) fn value_of(pairs: &[(i32, i32)], name: i32) -> Option<i32> {
    pairs.iter().rev().find(|pair| pair.0 == name).map(|pair| pair.1)
}
