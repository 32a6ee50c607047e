//! The algorithms that cut polygons: where they may differ from the z-buffer, and where they may not.

use std::collections::HashMap;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use zstep::api::glam::{DVec2, DVec3, dvec3};
use zstep::api::{Camera, Event, Kind, Mesh, Polygon, PolygonId, Rect, Sample, Target, View, World};
use zstep::run::{ChosenAlgorithm, Registry};

use crate::common::{pixels_of, seeded};
use crate::random_scenes::{reference, scene};

/// Every algorithm with a line of pseudocode for a cut, with each value of each option.
fn cutting_algorithms() -> Vec<ChosenAlgorithm> {
    let cut = Event::PolygonCut(Box::default());
    let all: Vec<_> = Registry::default().all().filter(|it| it.about().pseudocode.line_of(&cut).is_some()).collect();
    assert!(all.len() >= 2);
    all.iter().flat_map(ChosenAlgorithm::variants).collect()
}

/// For each pixel of each polygon, the number of the part that painted it.
type Parts = HashMap<(PolygonId, (u16, u16)), usize>;

fn paint(algorithm: &ChosenAlgorithm, view: &View) -> Result<(Target, Parts), TestCaseError> {
    let mut picture = Target::new(view.frame());
    let mut parts = Parts::new();
    let mut part = 0;
    let mut painted_twice = false;
    algorithm.prepare(view)?.run_traced(view, &mut picture, &mut |event: Event, _: u8| {
        part += usize::from(event.kind() == Kind::FragmentStarted);
        event.each_span(|span, _| {
            for pixel in pixels_of(span.area()) {
                painted_twice |= parts.insert((span.polygon, pixel), part).is_some();
            }
        });
        Ok(())
    })?;
    prop_assert!(!painted_twice, "two parts of one polygon overlap in {algorithm}");
    Ok((picture, parts))
}

/// Whether two depths are no further apart than snapping can move them: by a subpixel or two, and by their planes' fit.
fn all_but_tie(view: &View, polygons: &[Polygon; 2], (x, y): (u16, u16)) -> bool {
    let [a, b] = polygons.each_ref().map(|polygon| view.linear_plane(polygon));
    let slack = |polygon: &Polygon, plane: DVec3| {
        let depths = polygon.corners().iter().map(|vertex| plane.dot(vertex.position().extend(1.0)));
        let extent = depths.clone().fold(f64::MIN, f64::max) - depths.fold(f64::MAX, f64::min);
        let fit = if polygon.corners().len() > 3 { extent / 64.0 } else { 0.0 };
        plane.truncate().abs().element_sum() / 128.0 + fit + view.stray_of(polygon)
    };
    (a - b).dot(DVec2::new(x.into(), y.into()).extend(0.5) + 0.5).abs()
        <= slack(&polygons[0], a) + slack(&polygons[1], b)
}

/// A wrong pixel must be next to a cut, or else be excused.
fn check(view: &View, is_excused: impl Fn(&[Polygon; 2], (u16, u16)) -> bool) -> Result<(), TestCaseError> {
    let right = reference(view)?;
    let polygons: Vec<Polygon> = (0..view.world().face_count()).flat_map(|face| view.polygons_of(face)).collect();
    let pixels: usize = polygons.iter().map(|polygon| crate::common::covered(polygon, view.frame()).len()).sum();
    for algorithm in cutting_algorithms() {
        let (picture, parts) = paint(&algorithm, view)?;
        prop_assert_eq!(parts.len(), pixels, "{} leaves a crack, or paints beside a polygon", algorithm);
        for (x, y) in pixels_of(view.frame()).filter(|&(x, y)| picture.get(x, y) != right.get(x, y)) {
            let showing = |sample: Sample| {
                let is_it = |it: &&Polygon| it.covers(x, y) && Sample::new(it.plane().z(x, y), it.id.face) == sample;
                polygons.iter().find(is_it).expect("a pixel shows a polygon that covers it").clone()
            };
            let two = [picture.get(x, y), right.get(x, y)].map(showing);
            let around = Rect::new(x.saturating_sub(1)..x + 2, y.saturating_sub(1)..y + 2);
            let is_next_to_a_cut = two.iter().any(|polygon| {
                let part = |pixel: (u16, u16)| parts.get(&(polygon.id, pixel));
                pixels_of(around).filter_map(part).any(|other| Some(other) != part((x, y)))
            });
            prop_assert!(
                is_excused(&two, (x, y)) || is_next_to_a_cut,
                "{algorithm} shows {:?} for {:?} at ({x}, {y})",
                two[0].id,
                two[1].id
            );
        }
    }
    Ok(())
}

/// A polygon in whole numbers on a plane with round slopes, so that many lie in one plane or cross at pixel centres.
fn on_paper() -> impl Strategy<Value = Vec<DVec3>> {
    (vec((-2..20, -2..14), 3..6), -1..2, -1..2, 0..4).prop_map(|(vertices, a, b, c)| {
        let vertex = |&(x, y): &(i32, i32)| DVec3::new(x.into(), y.into(), f64::from(a * x + b * y + 4 * c) / 2.0);
        vertices.iter().map(vertex).collect()
    })
}

/// With `root=first`, parallel layers make a tree that is one chain. The stack here has under 50 bytes for each of its
/// nodes, which no recursion to the end of it could do with.
#[test]
fn a_bsp_tree_that_is_a_chain_needs_little_stack() {
    const LAYERS: u32 = 4000;
    const STACK_BYTES: usize = 192 << 10;
    // The chain runs away from the eye or towards it, and through the nodes' fronts or their backs.
    for (step, turn) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
        let layer = |number: u32| {
            let z = 5000.0 + step * f64::from(number);
            [dvec3(2.0 - 2.0 * turn, 0.0, z), dvec3(2.0 + 2.0 * turn, 0.0, z), dvec3(2.0, 4.0, z)]
        };
        let mesh = Mesh::of_polygons(&(0..LAYERS).map(layer).collect::<Vec<_>>());
        let view = View::new(Arc::new(World::new(vec![mesh.into()])), Camera::pixels(4, 4), 4, 4);
        let algorithm = Registry::default().parse("bsp:root=first").unwrap();
        let run = move || {
            let mut picture = Target::new(view.frame());
            let mut painted = Vec::new();
            let mut deepest = 0;
            let mut listen = |event: Event, depth: u8| {
                event.each_span(|span, _| painted.push(span.polygon.face));
                deepest = deepest.max(depth);
                Ok(())
            };
            algorithm.prepare(&view).unwrap().run_traced(&view, &mut picture, &mut listen).unwrap();
            assert_eq!(deepest, u8::MAX, "the tree is no chain");
            painted.dedup();
            painted
        };
        let painted = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).unwrap().join().unwrap();
        let far_to_near = (0..LAYERS).map(|place| if step > 0.0 { LAYERS - 1 - place } else { place });
        assert!(painted.into_iter().eq(far_to_near));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn they_differ_only_next_to_a_cut_or_where_depths_all_but_tie(scene in scene()) {
        let view = scene.view(&scene.world(), scene.camera);
        check(&view, |two, pixel| all_but_tie(&view, two, pixel))?;
    }

    #[test]
    fn on_paper_a_tie_within_one_plane_goes_to_the_lower_face_too(polygons in vec(on_paper(), 1..9)) {
        let view = View::new(Arc::new(World::new(vec![Mesh::of_polygons(&polygons).into()])), Camera::pixels(18, 12), 18, 12);
        check(&view, |two, pixel| {
            let [a, b] = two.each_ref().map(|polygon| view.linear_plane(polygon));
            all_but_tie(&view, two, pixel) && !a.abs_diff_eq(b, 1e-9)
        })?;
    }
}
