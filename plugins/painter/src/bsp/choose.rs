//! Which plane a node takes.

use zstep_api::Bounds;
use zstep_api::glam::DVec3;
use zstep_api::internal::Side;

use super::piece::{Piece, WorldPlane};

/// Of up to so many polygons, each is tried against all.
pub const SHORT_LIST: usize = 32;
/// Of more, so many are tried against so many.
const CANDIDATES: usize = 6;
const SAMPLES: usize = 96;
/// A cut costs as much as this difference between the two sides.
const COST_OF_A_CUT: usize = 6;

#[derive(Clone, Copy)]
pub enum Chosen {
    /// The polygon with this place in the list.
    Polygon(usize, WorldPlane),
    /// A plane across an axis. On a convex model, any polygon has all others behind it, and the tree would be a chain.
    Across(WorldPlane),
    /// No polygon has a plane.
    Nothing,
}

impl Chosen {
    /// Whether it is the polygon with this place in the list.
    pub fn is_at(self, place: usize) -> bool {
        matches!(self, Self::Polygon(own, _) if own == place)
    }

    pub fn plane(self) -> Option<WorldPlane> {
        match self {
            Self::Polygon(_, plane) | Self::Across(plane) => Some(plane),
            Self::Nothing => None,
        }
    }
}

fn with_planes(polygons: &[Piece]) -> impl Iterator<Item = Chosen> {
    polygons.iter().enumerate().filter_map(|(place, polygon)| Some(Chosen::Polygon(place, polygon.plane?)))
}

pub fn first(polygons: &[Piece]) -> Chosen {
    with_planes(polygons).next().unwrap_or(Chosen::Nothing)
}

/// How many polygons a plane has in front of it, behind it, and on both sides.
pub fn count<'a>(chosen: Chosen, polygons: impl Iterator<Item = (usize, &'a Piece)>) -> [usize; 3] {
    let mut counts = [0; 3];
    let Some(plane) = chosen.plane() else { return counts };
    for (_, polygon) in polygons.filter(|&(place, _)| !chosen.is_at(place)) {
        match polygon.side_of(&plane) {
            Side::Front => counts[0] += 1,
            Side::Back => counts[1] += 1,
            Side::Both => counts[2] += 1,
            Side::On => {}
        }
    }
    counts
}

/// Of a short list, the polygon that cuts the fewest; of those, the one that divides most evenly; of those, the first.
pub fn best(polygons: &[Piece]) -> Chosen {
    if polygons.len() > SHORT_LIST {
        return best_of_a_sample(polygons);
    }
    let rank = |&chosen: &Chosen| {
        let [front, back, cut] = count(chosen, polygons.iter().enumerate());
        (cut, front.abs_diff(back))
    };
    with_planes(polygons).min_by_key(rank).unwrap_or(Chosen::Nothing)
}

fn best_of_a_sample(polygons: &[Piece]) -> Chosen {
    let sample = || polygons.iter().enumerate().step_by(polygons.len().div_ceil(SAMPLES));
    let middles: Vec<DVec3> =
        sample().map(|(_, polygon)| Bounds::around(polygon.vertices.iter().copied()).centre()).collect();
    let across = (0..3).map(|axis| {
        let mut places: Vec<f64> = middles.iter().map(|middle| middle[axis]).collect();
        places.sort_by(f64::total_cmp);
        // Off the round numbers, where the polygons' own vertices are.
        let [low, high] = [places[places.len() / 2 - 1], places[places.len() / 2]];
        Chosen::Across(WorldPlane::new(DVec3::AXES[axis], DVec3::splat(low + 0.382 * (high - low)), f64::MAX))
    });
    let rank = |chosen: Chosen| {
        let [front, back, cut] = count(chosen, sample());
        // A plane that holds no polygon gets nowhere unless both sides have some.
        let is_useful = matches!(chosen, Chosen::Polygon(..)) || front.min(back) > 0;
        is_useful.then_some((COST_OF_A_CUT * cut + front.abs_diff(back), chosen))
    };
    let candidates = with_planes(polygons).step_by(polygons.len().div_ceil(CANDIDATES));
    candidates
        .chain(across)
        .filter_map(rank)
        .min_by_key(|&(cost, _)| cost)
        .map_or(Chosen::Nothing, |(_, chosen)| chosen)
}
