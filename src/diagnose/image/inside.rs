//! What the numbers within a user's outline stand for: depths on some scale, face numbers, or a colour for each face.

use rustc_hash::FxHashMap;

use super::file::Kind;
use crate::text::{added, bare, real};

/// A pixel that both pictures have drawn.
#[derive(Clone, Copy)]
pub struct Pair {
    pub value: f64,
    pub face: u32,
    /// In the scene's numbers.
    pub depth: f64,
    /// How much that changes within a pixel.
    pub rise: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Right,
    /// It is a depth that the surface has within a pixel of the centre.
    Close,
    Wrong,
}

#[derive(Clone)]
pub enum Reading {
    Faces,
    /// The value is `factor` times z or 1/z, plus `offset`, give or take `tolerance`.
    Depths {
        is_inverse: bool,
        factor: f64,
        offset: f64,
        tolerance: f64,
    },
    /// The commonest value of each face.
    Colours(FxHashMap<u32, f64>),
}

impl Reading {
    /// The one that fits the most pixels.
    pub fn of(pairs: &[Pair], kind: Kind) -> Self {
        let mut readings = vec![Self::Faces];
        if kind != Kind::Colours {
            readings.extend(Self::depths(pairs, kind));
        }
        // Level faces would pass for colours at any depths.
        if kind != Kind::Real {
            readings.push(Self::colours(pairs));
        }
        let wrong = |reading: &Self| pairs.iter().filter(|pair| reading.judge(pair) == Verdict::Wrong).count();
        let has_held = |reading: &Self| matches!(reading, Self::Faces) && 2 * wrong(reading) < pairs.len();
        let cost = |reading: &Self| if has_held(reading) { 0 } else { wrong(reading) };
        readings.into_iter().min_by_key(cost).unwrap_or(Self::Faces)
    }

    fn colours(pairs: &[Pair]) -> Self {
        let mut counts = FxHashMap::<(u32, u64), usize>::default();
        for pair in pairs {
            *counts.entry((pair.face, pair.value.to_bits())).or_default() += 1;
        }
        let mut counted: Vec<_> = counts.into_iter().collect();
        counted.sort_unstable_by_key(|&(key, count)| (count, key));
        Self::Colours(counted.into_iter().map(|((face, bits), _)| (face, f64::from_bits(bits))).collect())
    }

    /// Of the usual scales and the lines through some pairs of pixels, the one that the most others lie on.
    fn depths(pairs: &[Pair], kind: Kind) -> Option<Self> {
        const TRIED_PIXELS: usize = 300;
        const TRIED_LINES: usize = 24;
        let some: Vec<Pair> = pairs.iter().step_by(pairs.len().div_ceil(TRIED_PIXELS).max(1)).copied().collect();
        let mut values: Vec<f64> = some.iter().map(|pair| pair.value).collect();
        values.sort_by(f64::total_cmp);
        let [low, high] = [*values.get(values.len() / 10)?, *values.get(values.len() * 9 / 10)?];
        let tolerance = if kind == Kind::Whole { 1.01 } else { 1e-4 * (high - low) + 1e-6 * low.abs().max(high.abs()) };
        let line = |is_inverse: bool, factor: f64, offset: f64| Self::Depths { is_inverse, factor, offset, tolerance };
        let mut lines =
            vec![line(false, 1.0, 0.0), line(false, -1.0, 0.0), line(true, 1.0, 0.0), line(true, -1.0, 0.0)];
        lines.push(line(false, 1.0, some[some.len() / 2].value - some[some.len() / 2].depth));
        let mut random = fastrand::Rng::with_seed(0);
        for is_inverse in [false, true] {
            for _ in 0..TRIED_LINES {
                let [a, b] = [(); 2].map(|()| some[random.usize(..some.len())]);
                let factor = (b.value - a.value) / (scaled(b.depth, is_inverse) - scaled(a.depth, is_inverse));
                if factor.is_normal() && (b.value - a.value).abs() > 4.0 * tolerance {
                    lines.push(line(is_inverse, factor, a.value - factor * scaled(a.depth, is_inverse)).fitted(&some));
                }
            }
        }
        let cost = |line: &Self, pairs: &[Pair]| pairs.iter().map(|it| (line.judge(it) as usize).pow(2)).sum::<usize>();
        let mut best = lines.into_iter().min_by_key(|line| cost(line, &some))?;
        // The few pixels that are far off in depth may not have been tried. Each fit reaches more of them.
        loop {
            let refitted = best.clone().fitted(pairs);
            if cost(&refitted, pairs) >= cost(&best, pairs) {
                return Some(best);
            }
            best = refitted;
        }
    }

    /// The line of least squares through the pixels that are near this one.
    fn fitted(self, pairs: &[Pair]) -> Self {
        let Self::Depths { is_inverse, tolerance, .. } = self else { return self };
        let near = pairs.iter().filter(|pair| self.judge(pair) == Verdict::Right);
        let points: Vec<(f64, f64)> = near.map(|pair| (scaled(pair.depth, is_inverse), pair.value)).collect();
        let mean =
            |of: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64;
        let mean_x = mean(&|x, _| x);
        let mean_y = mean(&|_, y| y);
        let factor = mean(&|x, y| (x - mean_x) * (y - mean_y)) / mean(&|x, _| (x - mean_x).powi(2));
        let offset = mean_y - factor * mean_x;
        if factor.is_normal() { Self::Depths { is_inverse, factor, offset, tolerance } } else { self }
    }

    /// The value that a pixel should have.
    pub fn expected(&self, pair: &Pair) -> f64 {
        match self {
            Self::Faces => pair.face.into(),
            Self::Depths { is_inverse, factor, offset, .. } => factor * scaled(pair.depth, *is_inverse) + offset,
            Self::Colours(colours) => colours.get(&pair.face).copied().unwrap_or(f64::NAN),
        }
    }

    pub fn judge(&self, pair: &Pair) -> Verdict {
        let expected = self.expected(pair);
        let error = (pair.value - expected).abs();
        let Self::Depths { tolerance, .. } = *self else {
            return if error == 0.0 { Verdict::Right } else { Verdict::Wrong };
        };
        let within_a_pixel = || (self.expected(&Pair { depth: pair.depth + pair.rise, ..*pair }) - expected).abs();
        match () {
            () if error <= tolerance => Verdict::Right,
            () if error <= tolerance + within_a_pixel() => Verdict::Close,
            () => Verdict::Wrong,
        }
    }

    /// For depths, the scale: `255 - 12.5 z`.
    pub fn formula(&self) -> Option<String> {
        let Self::Depths { is_inverse, factor, offset, tolerance } = *self else { return None };
        let term = |factor: &str| match (factor, is_inverse) {
            ("1", false) => "z".to_owned(),
            ("-1", false) => "-z".to_owned(),
            (_, false) => format!("{factor} z"),
            (_, true) => format!("{factor} / z"),
        };
        let constant =
            if offset.abs() <= tolerance { String::new() } else { format!(" {}", added(&bare(&real(offset)))) };
        Some(term(&bare(&real(factor))) + &constant)
    }
}

fn scaled(depth: f64, is_inverse: bool) -> f64 {
    if is_inverse { depth.recip() } else { depth }
}
