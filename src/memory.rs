//! Asks for memory in ways that can fail, where a program decides how much.

use crate::Result;

/// An empty vector with room for `count` items.
pub(crate) fn reserve<T>(call: &'static str, count: usize) -> Result<Vec<T>> {
    let (mut items, bytes) = (Vec::new(), count.saturating_mul(size_of::<T>()));
    ensure!(items.try_reserve_exact(count).is_ok(), OutOfMemory, call, "there is no memory for {bytes} bytes");
    Ok(items)
}

/// Whether there is memory for work that takes it in many small pieces, of which none may fail.
pub(crate) fn has_room(bytes: usize) -> bool {
    // Asking costs more than small work does.
    const TAKEN_FOR_GRANTED: usize = 1 << 22;
    let mut probe = Vec::<u8>::new();
    let granted = bytes <= TAKEN_FOR_GRANTED || probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&probe);
    granted
}

/// For an image that the device will make only when it is used, and could refuse only then. Most devices share main
/// memory, and the others have less.
pub(crate) fn expect_room(call: &'static str, bytes: usize) -> Result {
    ensure!(has_room(bytes), OutOfMemory, call, "there is no memory for {bytes} bytes");
    Ok(())
}
