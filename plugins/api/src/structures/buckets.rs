use crate::bytes_of;

/// A table with one bucket for each row of the picture. It keeps its memory from frame to frame.
#[derive(Clone, Debug)]
pub struct Buckets<T> {
    rows: Vec<Vec<T>>,
}

impl<T> Default for Buckets<T> {
    fn default() -> Self {
        Self { rows: Vec::new() }
    }
}

impl<T> Buckets<T> {
    /// Empties the table and gives it `height` buckets.
    pub fn reset(&mut self, height: u16) {
        self.rows.resize_with(height.into(), Vec::new);
        for row in &mut self.rows {
            row.clear();
        }
    }

    /// Adds an entry at the end of a row's bucket.
    #[inline]
    pub fn push(&mut self, row: u16, entry: T) {
        self.rows[usize::from(row)].push(entry);
    }

    /// A row's entries, in the order of their arrival.
    #[inline]
    pub fn bucket(&self, row: u16) -> &[T] {
        &self.rows[usize::from(row)]
    }

    /// Takes a row's entries out of the table.
    #[inline]
    pub fn drain(&mut self, row: u16) -> impl Iterator<Item = T> {
        self.rows[usize::from(row)].drain(..)
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.rows) + self.rows.iter().map(bytes_of).sum::<usize>()
    }
}
