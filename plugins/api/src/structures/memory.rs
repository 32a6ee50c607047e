/// The memory that a vector holds, for [`Steppable::bytes`](crate::Steppable::bytes).
pub fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}
