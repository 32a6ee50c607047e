//! An axis of a plot.

use super::viewport::round_step;

/// A logarithmic one keeps the exponents of its ends.
pub struct Axis {
    low: f64,
    high: f64,
    is_logarithmic: bool,
}

impl Axis {
    /// One that holds some values, with a little room at both ends.
    pub fn around(values: impl Iterator<Item = f64>, is_logarithmic: bool) -> Self {
        let mut this = Self { low: f64::MAX, high: f64::MIN, is_logarithmic };
        for value in values {
            let at = this.place(value);
            if at.is_finite() {
                this.low = this.low.min(at);
                this.high = this.high.max(at);
            }
        }
        if this.low > this.high {
            this.low = 0.0;
            this.high = 1.0;
        }
        let margin = if this.high > this.low { 0.04 * (this.high - this.low) } else { 1.0 };
        Self { low: this.low - margin, high: this.high + margin, ..this }
    }

    fn place(&self, value: f64) -> f64 {
        if self.is_logarithmic { value.log10() } else { value }
    }

    pub fn share(&self, value: f64) -> f32 {
        ((self.place(value) - self.low) / (self.high - self.low)).clamp(0.0, 1.0) as f32
    }

    /// The same as [`Self::marks`], but over few powers of ten also their doubles and halves.
    pub fn fine_marks(&self, wanted: f32) -> Vec<f64> {
        let powers = self.high - self.low;
        if !self.is_logarithmic || powers < 0.7 || 3.0 * powers > wanted.into() {
            return self.marks(wanted);
        }
        let all = (self.low.floor() as i32..=self.high as i32)
            .flat_map(|power| [1.0, 2.0, 5.0].map(|it| it * 10_f64.powi(power)));
        all.filter(|&value| (self.low..=self.high).contains(&self.place(value))).collect()
    }

    /// About so many round values.
    pub fn marks(&self, wanted: f32) -> Vec<f64> {
        let is_by_powers = self.is_logarithmic && self.high - self.low >= 1.5;
        let [low, high] =
            [self.low, self.high].map(|end| if self.is_logarithmic && !is_by_powers { 10_f64.powf(end) } else { end });
        let step = round_step(high - low, wanted.into()).max(if is_by_powers { 1.0 } else { 0.0 });
        let places = (0..20).map(|mark| ((low / step).ceil() + f64::from(mark)) * step).take_while(|&at| at <= high);
        places.map(|at| if is_by_powers { 10_f64.powf(at) } else { at }).collect()
    }
}
