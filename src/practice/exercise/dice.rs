//! Random numbers by the SplitMix64 rule, which is ours to keep: a crate may change its sequence.

use std::ops::RangeInclusive;

pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// The range must not be empty.
    pub fn roll(&mut self, range: RangeInclusive<i32>) -> i32 {
        let faces = (range.end() - range.start() + 1) as u64;
        range.start() + (self.next() % faces) as i32
    }

    pub fn flip(&mut self) -> bool {
        self.roll(0..=1) == 1
    }

    pub fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.roll(0..=among.len() as i32 - 1) as usize]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.roll(0..=last as i32) as usize);
        }
    }

    /// Makes attempts until one succeeds.
    pub fn until<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Option<T>) -> T {
        loop {
            if let Some(found) = attempt(self) {
                return found;
            }
        }
    }
}
