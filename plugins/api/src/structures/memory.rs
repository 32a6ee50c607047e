/// The memory that a vector holds, for [`Steppable::bytes`](crate::Steppable::bytes).
pub fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}

/// Asks the processor to bring these into its cache, and does not wait for that.
#[inline(always)]
pub fn prefetch<T>(items: &[T]) {
    const CACHE_LINE: usize = 64;
    for index in (0..items.len()).step_by((CACHE_LINE / size_of::<T>()).max(1)) {
        prefetch_index::prefetch_index(items, index);
    }
}
