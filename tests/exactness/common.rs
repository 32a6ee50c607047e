//! What the property tests share.

use std::convert::Infallible;
use std::f64::consts::TAU;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zstep::api::glam::{DVec3, dvec3};
use zstep::api::{Camera, Lens, Mesh, Polygon, Rect};
use zstep::run::ChosenAlgorithm;
use zstep::run::Registry;

/// The same cases on every run, so running a test again reproduces its failure, which prints the smallest input.
/// `PROPTEST_RNG_SEED` and `PROPTEST_CASES` choose others, and more.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1993);
    ProptestConfig { cases, rng_seed, failure_persistence: None, max_shrink_iters: 300, ..ProptestConfig::default() }
}

/// Every algorithm with each value of each option, on several threads if it uses them, and with short batches.
pub fn algorithms() -> Vec<ChosenAlgorithm> {
    let mut algorithms = Vec::new();
    for algorithm in Registry::default().all() {
        algorithms.extend(algorithm.variants());
        if algorithm.about().threaded {
            algorithms.extend([2, 3, 7].map(|threads| algorithm.clone().on_threads(threads)));
        }
        let mut batched = algorithm;
        if batched.options.set("update", "batch").and(batched.options.set("batch", "3")).is_ok() {
            algorithms.push(batched);
        }
    }
    algorithms
}

/// Those that a test is about. With none, it would pass whatever they do.
#[track_caller]
pub fn algorithms_where(fits: impl Fn(&ChosenAlgorithm) -> bool) -> Vec<ChosenAlgorithm> {
    let fitting: Vec<_> = algorithms().into_iter().filter(fits).collect();
    assert!(!fitting.is_empty(), "no algorithm fits");
    fitting
}

/// An algorithm as a failure names it.
pub fn named(algorithm: &ChosenAlgorithm) -> String {
    format!("--algo {algorithm} --threads {}", algorithm.options.threads)
}

pub fn pixels_of(area: Rect) -> impl Iterator<Item = (u16, u16)> {
    area.rows().flat_map(move |y| area.columns().map(move |x| (x, y)))
}

/// The pixels of a polygon's spans within an area, in reading order.
pub fn covered(polygon: &Polygon, area: Rect) -> Vec<(u16, u16)> {
    let mut pixels = Vec::new();
    let Ok(()) = polygon.each_span(area, |y, columns| {
        pixels.extend(columns.map(|x| (x, y)));
        Ok::<(), Infallible>(())
    });
    pixels
}

pub fn point(reach: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-reach..reach).prop_map(DVec3::from)
}

/// Cameras in and around a scene of a few units, some with a near or a far plane through it.
pub fn camera() -> impl Strategy<Value = Camera> {
    let lens = prop_oneof![
        4 => (15.0..120.0).prop_map(|fov_y| Lens::Perspective { fov_y }),
        3 => (1.0..12.0).prop_map(|height| Lens::Orthographic { height }),
        1 => Just(Lens::Perspective { fov_y: 1e-4 }),
    ];
    let planes = (prop::option::of(0.01..3.0), prop::option::weighted(0.2, 3.0..8.0));
    (prop_oneof![point(1.0), point(5.0)], point(0.7), lens, planes).prop_map(|(eye, target, lens, planes)| {
        let mut camera = Camera::new(eye, target, lens);
        (camera.near, camera.far) = planes;
        camera
    })
}

/// A closed mesh along y from -1 to 1, with a star for its cross-section: concave lids, and warped sides if twisted.
#[derive(Clone, Debug)]
pub struct Column {
    /// From the axis to each vertex of the star.
    pub radii: Vec<f64>,
    pub storeys: u32,
    /// From one storey to the next, in radians.
    pub twist: f64,
    pub triangulated: bool,
}

pub fn column() -> impl Strategy<Value = Column> {
    let twist = prop_oneof![Just(0.0), -0.2..0.2];
    (prop::collection::vec(0.6..1.0, 6..24), 1..14_u32, twist, any::<bool>())
        .prop_map(|(radii, storeys, twist, triangulated)| Column { radii, storeys, twist, triangulated })
}

impl Column {
    pub fn mesh(&self) -> Mesh {
        let sides = self.radii.len() as u32;
        let position = |index: u32| {
            let storey = f64::from(index / sides);
            let side = index % sides;
            let angle = TAU * f64::from(side) / f64::from(sides) + self.twist * storey;
            let radius = self.radii[side as usize];
            dvec3(radius * angle.cos(), 2.0 * storey / f64::from(self.storeys) - 1.0, radius * angle.sin())
        };
        let top = self.storeys * sides;
        let mut faces: Vec<Vec<u32>> = vec![(0..sides).collect(), (top..top + sides).rev().collect()];
        for a in 0..top {
            let d = a - a % sides + (a + 1) % sides;
            let b = a + sides;
            let c = d + sides;
            faces.extend(if self.triangulated { vec![vec![a, b, c], vec![a, c, d]] } else { vec![vec![a, b, c, d]] });
        }
        Mesh::new((0..top + sides).map(position).collect(), faces)
    }
}
