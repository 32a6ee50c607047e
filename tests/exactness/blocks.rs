//! Set-up by size, and drawing by blocks.

use std::sync::Arc;

use proptest::prelude::*;
use zstep::api::glam::dvec3;
use zstep::api::{Camera, Counter, Event, Mesh, Primitives, Projector, Sample, Target, View, World};
use zstep::run::ChosenAlgorithm;

use crate::common::{algorithms_where, covered, named, pixels_of, seeded};
use crate::random_scenes::{reference, scene};

fn by_blocks() -> impl Iterator<Item = ChosenAlgorithm> {
    algorithms_where(|algorithm| algorithm.about().counters.contains(&Counter::Blocks)).into_iter()
}

/// Triangles of up to 10 pixels a side, with vertices on quarter pixels, so that edges often run through centres.
fn small_triangles() -> impl Strategy<Value = View> {
    let vertex = (0..40, 0..40, 1..5);
    let triangle = (-8..100, -8..100, [vertex.clone(), vertex.clone(), vertex]).prop_map(|(left, top, vertices)| {
        vertices.map(|(x, y, z)| dvec3(f64::from(left + x) / 4.0, f64::from(top + y) / 4.0, f64::from(z)))
    });
    prop::collection::vec(triangle, 1..150).prop_map(|triangles| {
        View::new(Arc::new(World::new(vec![Mesh::of_polygons(&triangles).into()])), Camera::pixels(33, 30), 33, 30)
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn set_up_gives_each_face_the_pixels_and_depths_of_the_rule(view in small_triangles()) {
        let copy = view.world().instance(0);
        let mut primitives = Primitives::default();
        Projector::default().set_up(&view, &copy, copy.mesh.whole(), &mut primitives);
        let mut found: Vec<_> = primitives.dots.range(0..primitives.dots.count()).collect();
        for small in &primitives.small {
            let pixels = (0..64).filter(|bit| small.covered >> bit & 1 != 0).map(|bit| (small.bounds.x0 + bit % 8, small.bounds.y0 + bit / 8));
            found.extend(pixels.map(|(x, y)| (x, y, Sample::new(small.plane.z(x, y), small.face))));
        }
        let samples = |polygon: &zstep::api::Polygon| {
            let pixels = pixels_of(view.frame()).filter(|&(x, y)| polygon.covers(x, y));
            pixels.map(|(x, y)| (x, y, Sample::new(polygon.plane().z(x, y), polygon.id.face))).collect::<Vec<_>>()
        };
        found.extend(primitives.polygons.iter().flat_map(samples));
        let mut right: Vec<_> = (0..view.world().face_count()).flat_map(|face| view.polygons_of(face)).flat_map(|it| samples(&it)).collect();
        found.sort_unstable();
        right.sort_unstable();
        prop_assert_eq!(found, right);
    }

    #[test]
    fn a_block_s_step_tells_what_was_tested_and_won_within_its_tile(view in prop_oneof![small_triangles(), scene().prop_map(|scene| scene.view(&scene.world(), scene.camera))]) {
        for algorithm in by_blocks().filter(|algorithm| algorithm.options.threads == 1) {
            let mut replayed = Target::new(view.frame());
            let mut tile = view.frame();
            algorithm.prepare(&view)?.run_stepped(&view, &mut |event: Event, _: u8| {
                let mut wins = 0;
                event.each_span(|span, _| {
                    assert_eq!(span.area().intersect(tile), span.area());
                    assert_eq!(covered(&view.polygon(span.polygon).unwrap(), span.area()).len(), span.area().pixels());
                    wins += u32::from(span.test(replayed.row_mut(span.y)));
                });
                let farthest_in = |area| pixels_of(area).map(|(x, y)| view.distance(replayed.get(x, y).depth())).fold(f64::MIN, f64::max);
                match event {
                    Event::TileStarted(area) => tile = area,
                    Event::BlockDrawn { block, .. } => assert_eq!(block.wins(), wins),
                    Event::BlockRejected { area, nearest, farthest, .. }
                    | Event::BlocksAsked { area, nearest, farthest, hidden: true, .. } => {
                        assert!(nearest >= farthest && farthest >= farthest_in(area));
                    }
                    _ => {}
                }
                Ok(())
            })?;
            prop_assert!(replayed == reference(&view)?);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn tiles_of_full_size_are_exact_on_any_number_of_threads(scene in scene(), width in 780..900_u16, height in 130..300_u16) {
        let view = View::new(scene.world(), scene.camera, width, height);
        let right = reference(&view)?;
        for algorithm in by_blocks() {
            prop_assert!(algorithm.render(&view)? == right, "{}", named(&algorithm));
        }
    }
}

#[test]
fn an_edge_of_a_million_pixels_is_exact_too() {
    let long = [dvec3(-1e6, -3e5, 1.0), dvec3(1e6, 3e5 + 20.0, 2.0), dvec3(-1e6, 1e6, 3.0)];
    let view = View::new(Arc::new(World::new(vec![Mesh::of_polygons(&[long]).into()])), Camera::pixels(40, 40), 40, 40);
    let right = reference(&view).unwrap();
    assert!(right.get(0, 39).face().is_some() && right.get(39, 0).face().is_none());
    for algorithm in by_blocks() {
        assert!(algorithm.render(&view).unwrap() == right, "{}", named(&algorithm));
    }
}
