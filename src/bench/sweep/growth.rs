//! What a sweep has measured, and where one of its curves passes another.

use super::views::Axis;
use crate::bench::{Naming, Spread};
use crate::run::ChosenAlgorithm;
use crate::text::{count, listed};

#[derive(Clone)]
pub struct Curve {
    pub algorithm: ChosenAlgorithm,
    /// For the first points, up to where it was refused or grew too slow.
    pub frame_ms: Vec<Spread>,
    /// Why it has no more.
    pub end: Option<String>,
}

#[derive(Clone)]
pub struct Growth {
    pub axis: Axis,
    /// For each point so far: how many faces, pixels or layers it has.
    pub amounts: Vec<u64>,
    pub curves: Vec<Curve>,
    /// The exact algorithms whose pictures differed from the first exact one's, by their places among the curves.
    pub differing: Vec<usize>,
    /// What the scene's size has kept from being timed.
    pub limits: Vec<String>,
}

/// One algorithm is clearly slower than another at one point, clearly faster at a later one, and never the other way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Overtaking {
    /// The two points, with none between them at which either is clearly faster.
    pub points: (usize, usize),
    /// Places among the curves.
    pub winner: usize,
    pub loser: usize,
}

/// The two points between which `winner` passes `loser` for good. A lead that comes and goes is mostly noise.
fn passes(winner: &Curve, loser: &Curve) -> Option<(usize, usize)> {
    let points = || winner.frame_ms.iter().zip(&loser.frame_ms).enumerate();
    let (behind, _) = points().rfind(|&(_, (&own, other))| other.beats(own))?;
    let (ahead, _) = points().find(|&(_, (own, &other))| own.beats(other))?;
    (behind < ahead).then_some((behind, ahead))
}

impl Growth {
    /// From left to right.
    pub fn overtakings(&self) -> Vec<Overtaking> {
        let mut all = Vec::new();
        for (winner, own) in self.curves.iter().enumerate() {
            for (loser, other) in self.curves.iter().enumerate() {
                all.extend(passes(own, other).map(|points| Overtaking { points, winner, loser }));
            }
        }
        all.sort_unstable();
        all
    }

    /// A sentence for each algorithm that overtakes others, and each place where it does.
    pub fn findings(&self, name: Naming) -> Vec<String> {
        let name = |place: usize| name(&self.curves[place].algorithm);
        let sentence = |together: &[Overtaking]| {
            let Overtaking { points: (from, to), winner, .. } = together[0];
            let losers: Vec<String> = together.iter().map(|it| name(it.loser)).collect();
            let [from, to] = [from, to].map(|point| count(self.amounts[point]));
            format!("{} overtakes {} between {from} and {to} {}.", name(winner), listed(&losers), self.axis.unit())
        };
        let overtakings = self.overtakings();
        if overtakings.is_empty() && self.curves.len() > 1 {
            return vec!["No algorithm clearly overtakes another in this range.".into()];
        }
        overtakings.chunk_by(|a, b| a.points == b.points && a.winner == b.winner).map(sentence).collect()
    }

    /// Why some curves end early, and which pictures are not the same as the others.
    pub fn notes(&self, name: Naming) -> Vec<String> {
        let ended = self.curves.iter().filter_map(|it| Some(format!("{}: {}.", name(&it.algorithm), it.end.as_ref()?)));
        let differing = self.differing.iter().map(|&place| {
            format!(
                "The picture of {} DIFFERS from that of the first exact algorithm.",
                name(&self.curves[place].algorithm)
            )
        });
        differing.chain(ended).chain(self.limits.iter().cloned()).collect()
    }
}
