//! Every convention, and every way of `polygon-fill` at a boundary, against a reference that knows only the scene's
//! own numbers and asks about one pixel at a time.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use zstep::api::{Event, Sample};
use zstep::replay::Replay;
use zstep::run::{Registry, Viewpoint};
use zstep::scene::{Loader, Source, Units};

use crate::common::{algorithms, named, pixels_of, seeded};

/// All numbers are in quarters, so that the reference needs no rounding.
#[derive(Clone, Debug)]
struct Shape {
    vertices: Vec<(i64, i64)>,
    /// z = a x + b y + c
    plane: [i64; 3],
}

#[derive(Clone, Debug)]
struct Exercise {
    shapes: Vec<Shape>,
    y_up: bool,
    integer: bool,
    larger: bool,
    culls: bool,
}

fn exercise(shapes: std::ops::Range<usize>) -> impl Strategy<Value = Exercise> {
    let place = || prop_oneof![3 => (-1..13_i64).prop_map(|whole| 4 * whole), 1 => -6..54_i64];
    let shape = (vec((place(), place()), 3..7), [-3..4_i64, -3..4, -20..20])
        .prop_map(|(vertices, plane)| Shape { vertices, plane });
    (vec(shape, shapes), any::<[bool; 3]>(), prop::bool::weighted(0.25))
        .prop_map(|(shapes, [y_up, integer, larger], culls)| Exercise { shapes, y_up, integer, larger, culls })
}

/// An x as a fraction of quarters, with a positive denominator.
type Crossing = (i64, i64);

impl Shape {
    fn sides(&self) -> impl Iterator<Item = ((i64, i64), (i64, i64))> + '_ {
        self.vertices.iter().copied().zip(self.vertices.iter().copied().cycle().skip(1))
    }

    /// Where its edges cross a height, from the left.
    fn crossings(&self, y: i64, keeps_peaks: bool) -> Vec<Crossing> {
        let count = self.vertices.len();
        let mut found = Vec::new();
        for (index, (from, to)) in self.sides().enumerate().filter(|(_, (from, to))| from.1 != to.1) {
            let (low, high) = if from.1 < to.1 { (from, to) } else { (to, from) };
            let way = if from.1 < to.1 { 1 } else { count - 1 };
            let beyond =
                (1..=count).map(|steps| self.vertices[(index + steps * way) % count].1).find(|&next| next != high.1);
            if low.1 <= y && (y < high.1 || (y == high.1 && keeps_peaks && beyond < Some(y))) {
                found.push((low.0 * (high.1 - low.1) + (y - low.1) * (high.0 - low.0), high.1 - low.1));
            }
        }
        found.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
        found
    }

    fn depth(&self, (x, y): (i64, i64)) -> f64 {
        (self.plane[0] * x + self.plane[1] * y + 4 * self.plane[2]) as f64 / 16.0
    }

    fn area(&self) -> i64 {
        self.sides().map(|(a, b)| a.0 * b.1 - a.1 * b.0).sum()
    }

    fn is_a_line(&self) -> bool {
        let (x, y) = self.vertices[0];
        self.vertices.iter().all(|a| self.vertices.iter().all(|b| (a.0 - x) * (b.1 - y) == (a.1 - y) * (b.0 - x)))
    }
}

impl Exercise {
    fn viewpoint(&self) -> Viewpoint {
        let quarters = |number: i64| number as f64 / 4.0;
        let polygon = |shape: &Shape| {
            let vertices: Vec<_> = shape.vertices.iter().map(|&(x, y)| (quarters(x), quarters(y))).collect();
            let [a, b, c] = shape.plane.map(quarters);
            format!("(outline: {vertices:?}, plane: ({a}, {b}, -1, {c})),")
        };
        let text = format!(
            "(size: (12, 11), cull_back_faces: {}, convention: (y: {}, samples: {}, nearer: {}), polygons: [{}])",
            self.culls,
            if self.y_up { "Up" } else { "Down" },
            if self.integer { "Integer" } else { "Centre" },
            if self.larger { "Larger" } else { "Smaller" },
            self.shapes.iter().map(polygon).collect::<String>()
        );
        Viewpoint::of(Arc::new(Loader::default().load_text(&Source::NEW, &text).unwrap()))
    }

    fn sample(&self, pixel: u16) -> i64 {
        4 * i64::from(pixel) + if self.integer { 0 } else { 2 }
    }

    /// The face and the depth that a pixel shows.
    fn shown(&self, (x, y): (u16, u16), keeps_peaks: bool, span: &str) -> Option<(u32, f64)> {
        let at = (self.sample(x), self.sample(y));
        let rounded = |(number, per): Crossing| (number + 2 * per).div_euclid(4 * per);
        let is_between = |&[left, right]: &[Crossing; 2]| match span {
            "half-open" => left.0 <= at.0 * left.1 && at.0 * right.1 < right.0,
            "closed" => left.0 <= at.0 * left.1 && at.0 * right.1 <= right.0,
            _ => (rounded(left)..rounded(right)).contains(&x.into()),
        };
        // With y up, a positive area is counter-clockwise as seen.
        let is_culled = |shape: &Shape| self.culls && shape.area() != 0 && (shape.area() > 0) != self.y_up;
        let covers = |shape: &Shape| shape.crossings(at.1, keeps_peaks).as_chunks().0.iter().any(is_between);
        let covering =
            (0..).zip(&self.shapes).filter(|(_, shape)| !shape.is_a_line() && !is_culled(shape) && covers(shape));
        let distance = |depth: f64| if self.larger { -depth } else { depth };
        covering
            .map(|(face, shape)| (face, shape.depth(at)))
            .min_by(|a, b| (distance(a.1) + 0.0).total_cmp(&(distance(b.1) + 0.0)))
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_exact_algorithm_reads_every_convention(exercise in exercise(1..4)) {
        let viewpoint = exercise.viewpoint();
        let view = viewpoint.view();
        let units = Units::of(&viewpoint.scene, &view);
        let read = |sample: Sample| Some((sample.face()?, units.stored(&view, sample.depth())));
        for algorithm in algorithms().iter().filter(|algorithm| algorithm.is_exact() && algorithm.options.threads == 1) {
            let picture = algorithm.render(&view)?;
            for (x, y) in pixels_of(view.frame()) {
                let right = exercise.shown((x, y), false, "half-open");
                prop_assert_eq!(read(picture.get(x, y)), right, "{} at ({}, {})", named(algorithm), x, y);
            }
        }
    }

    #[test]
    fn polygon_fill_treats_a_boundary_as_its_options_say(exercise in exercise(1..2)) {
        let view = exercise.viewpoint().view();
        for peak in ["drop", "keep"] {
            for (span, direction) in ["half-open", "closed", "rounded"].into_iter().flat_map(|span| [(span, "up"), (span, "down")]) {
                let name = format!("polygon-fill:peak={peak}:span={span}:direction={direction}");
                let algorithm = Registry::default().parse(&name).unwrap();
                prop_assert_eq!(algorithm.is_exact(), peak == "drop" && span == "half-open");
                let picture = algorithm.render(&view)?;
                for (x, y) in pixels_of(view.frame()) {
                    let right = exercise.shown((x, y), peak == "keep", span).map(|(face, _)| face);
                    prop_assert_eq!(picture.get(x, y).face(), right, "{} at ({}, {})", name, x, y);
                }
            }
        }
    }
}

#[test]
fn direction_says_what_is_seen_and_is_towards_larger_y_unless_chosen() {
    let shapes = vec![Shape { vertices: vec![(0, 0), (40, 0), (0, 40)], plane: [0; 3] }];
    for algorithm in Registry::default().all().filter(|algorithm| algorithm.sweep(None).is_some()) {
        for (y_up, option, to_larger_y) in [
            (false, "", true),
            (true, "", true),
            (false, ":direction=up", false),
            (true, ":direction=up", true),
            (false, ":direction=down", true),
            (true, ":direction=down", false),
        ] {
            let viewpoint =
                Exercise { shapes: shapes.clone(), y_up, integer: true, larger: false, culls: false }.viewpoint();
            let chosen = Registry::default().parse(&format!("{algorithm}{option}")).unwrap();
            assert_eq!(chosen.argument(viewpoint.paper()), format!("{algorithm}{option}"));
            let replay = Replay::record(&viewpoint, &chosen);
            let first = replay.steps.event(replay.steps.rows.all()[0]);
            assert_eq!(*first == Event::RowStarted { y: 0 }, to_larger_y, "{algorithm}{option}, y up: {y_up}");
        }
    }
}
