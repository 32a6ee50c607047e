//! Colours as model files write them: from 0 to 1, or out of 255.

use glam::{DVec3, Vec3};

use crate::scene::Rgb;

/// What stands for full brightness among colours whose largest number is this. Up to 10, that is only too bright.
pub(super) fn full_scale(largest: f64) -> f64 {
    if largest > 10.0 { 255.0 } else { 1.0 }
}

/// Shares outside 0 to 1 are clamped.
pub(super) fn of_shares(shares: DVec3) -> Rgb {
    Rgb(shares.to_array().map(|share| (share * 255.0).round() as u8))
}

/// The colours of a file's vertices, or of its faces. Some may have none.
#[derive(Default)]
pub(super) struct WrittenColors {
    colors: Vec<Option<Vec3>>,
    largest: f32,
}

impl WrittenColors {
    pub fn set(&mut self, index: usize, color: Vec3) {
        if color.is_finite() {
            self.colors.resize(self.colors.len().max(index + 1), None);
            self.colors[index] = Some(color);
            self.largest = self.largest.max(color.max_element());
        }
    }

    /// Programs write black throughout where a model has no colours, so that counts as none.
    pub fn is_empty(&self) -> bool {
        self.largest == 0.0
    }

    /// The mean of the colours with these indices, if each has one.
    pub fn mean(&self, indices: impl IntoIterator<Item = u32>) -> Option<Rgb> {
        let mut sum = Vec3::ZERO;
        let mut count = 0.0;
        for index in indices {
            sum += (*self.colors.get(index as usize)?)?;
            count += 1.0;
        }
        (count > 0.0 && !self.is_empty()).then(|| of_shares(sum.as_dvec3() / count / full_scale(self.largest.into())))
    }
}
