//! Stored states, from which a seek folds forwards.

use std::sync::Arc;

use zstep_api::{Depth, Sample};

use crate::families::{Ledger, State};

/// A large array in pieces, sharing each piece that has not changed with the checkpoint before.
#[derive(Clone)]
struct Snapshot<T>(Vec<Arc<[T]>>);

impl<T: Copy + PartialEq> Snapshot<T> {
    const PIECE: usize = 512;

    fn of(values: &[T], earlier: Option<&Self>, new_bytes: &mut usize) -> Self {
        let mut pieces: Vec<Arc<[T]>> = Vec::with_capacity(values.len().div_ceil(Self::PIECE));
        for (index, piece) in values.chunks(Self::PIECE).enumerate() {
            // The piece before it serves for the empty stretches of a first snapshot.
            let known = earlier
                .map_or(pieces.last(), |earlier| earlier.0.get(index))
                .filter(|known| ***known == *piece)
                .cloned();
            *new_bytes += size_of::<Arc<[T]>>() + if known.is_some() { 0 } else { size_of_val(piece) };
            pieces.push(known.unwrap_or_else(|| piece.into()));
        }
        Self(pieces)
    }

    fn restore(&self, values: &mut [T]) {
        for (values, piece) in values.chunks_mut(Self::PIECE).zip(&self.0) {
            values.copy_from_slice(piece);
        }
    }
}

#[derive(Clone)]
pub struct Checkpoint {
    ledger: Ledger,
    picture: Snapshot<Sample>,
    overdraw: Snapshot<u16>,
    pyramid: Snapshot<Depth>,
    /// The memory that it does not share with the one before.
    pub bytes: usize,
}

impl Checkpoint {
    pub fn of(state: &State, earlier: Option<&Self>) -> Self {
        let tables: usize = state.ledger.tables.iter().map(|rows| size_of_val(&rows[..])).sum();
        let mut bytes = tables + 300 * state.ledger.scan.polygon_count();
        Self {
            ledger: state.ledger.clone(),
            picture: Snapshot::of(state.picture.samples(), earlier.map(|earlier| &earlier.picture), &mut bytes),
            overdraw: Snapshot::of(&state.overdraw, earlier.map(|earlier| &earlier.overdraw), &mut bytes),
            pyramid: Snapshot::of(state.pyramid.cells(), earlier.map(|earlier| &earlier.pyramid), &mut bytes),
            bytes,
        }
    }

    pub fn at(&self) -> usize {
        self.ledger.at
    }

    pub fn restore(&self, state: &mut State) {
        state.ledger.clone_from(&self.ledger);
        self.picture.restore(state.picture.samples_mut());
        self.overdraw.restore(&mut state.overdraw);
        self.pyramid.restore(state.pyramid.cells_mut());
        state.leave_step();
    }
}
