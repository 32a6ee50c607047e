//! The numbers and the verdicts that steps give, held against the geometry itself.

use proptest::prelude::*;
use zstep::api::glam::DVec3;
use zstep::api::{Coverage, Event, Overlap, Paper, Rect, Skip, Target, View};
use zstep::families::Facing;
use zstep::run::Registry;

use crate::common::{covered, pixels_of, seeded};
use crate::random_scenes::scene;

fn events(algorithm: &str, view: &View) -> Result<Vec<Event>, TestCaseError> {
    let mut events = Vec::new();
    let mut keep = |event: Event, _: u8| {
        events.push(event);
        Ok(())
    };
    Registry::default().parse(algorithm).unwrap().prepare(view)?.run_traced(
        view,
        &mut Target::new(view.frame()),
        &mut keep,
    )?;
    Ok(events)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_outline_alone_tells_what_a_polygon_covers(scene in scene(), area in (0..30_u16, 0..30_u16, 1..9_u16, 1..9_u16)) {
        let view = scene.view(&scene.world(), scene.camera);
        let area = Rect::new(area.0..area.0 + area.2, area.1..area.1 + area.3).intersect(view.frame());
        for polygon in (0..view.world().face_count().min(100)).flat_map(|face| view.polygons_of(face)) {
            let asked: Vec<_> = pixels_of(view.frame()).filter(|&(x, y)| polygon.covers(x, y)).collect();
            prop_assert_eq!(asked, covered(&polygon, view.frame()));
            match polygon.overlap(area) {
                Overlap::Disjoint => prop_assert!(covered(&polygon, area).is_empty()),
                Overlap::Surrounds => prop_assert_eq!(covered(&polygon, area).len(), area.pixels()),
                Overlap::Partial => prop_assert!(area.pixels() > 1),
            }
        }
    }

    #[test]
    fn edge_functions_have_the_values_and_the_signs_that_are_told(scene in scene()) {
        let view = scene.view(&scene.world(), scene.camera);
        let mut functions = [DVec3::ZERO; 3];
        for event in events("edge-function", &view)? {
            match event {
                Event::TriangleSetUp { triangle, .. } => functions = triangle.functions.map(DVec3::from),
                Event::EdgesEvaluated { x, y, values, coverage, .. } => {
                    let centre = DVec3::new(f64::from(x) + 0.5, f64::from(y) + 0.5, 1.0);
                    for (function, value) in functions.iter().zip(values) {
                        prop_assert!((function.dot(centre) - value).abs() <= 1e-12 * function.abs().dot(centre));
                    }
                    let least = values.into_iter().fold(f64::MAX, f64::min);
                    let fits = if coverage == Coverage::Outside { least <= 0.0 } else { least >= 0.0 };
                    prop_assert!(fits);
                }
                _ => {}
            }
        }
    }

    #[test]
    fn a_ray_enters_a_box_where_it_is_told_to_and_skips_none_before_its_hit(scene in scene()) {
        let view = scene.view(&scene.world(), scene.camera);
        let mut pixel = DVec3::ZERO;
        let mut best = f64::INFINITY;
        for event in events("raycast", &view)? {
            match event {
                Event::RayCast { x, y } => {
                    pixel = DVec3::new(f64::from(x) + 0.5, f64::from(y) + 0.5, 0.0);
                    best = f64::INFINITY;
                }
                Event::RayTested { hit: Some(depth), is_nearest: true, .. } => best = depth,
                Event::RaySkippedBox { distance: depth, .. } => prop_assert!(depth > best),
                Event::RayEnteredBox { corners, distance: depth, .. } => {
                    let point = view.world_from_screen(pixel.with_z(depth));
                    let far = pixel.with_z(30.0);
                    let one_pixel = view.world_from_screen(far).distance(view.world_from_screen(far + DVec3::X));
                    prop_assert!(point.distance(point.clamp(corners[0].into(), corners[1].into())) <= one_pixel / 16.0 + 1e-9);
                }
                _ => {}
            }
        }
    }

    #[test]
    fn a_face_is_turned_away_just_if_its_normal_is(mut scene in scene(), paper in any::<[bool; 2]>()) {
        scene.culls_back_faces = true;
        let mut convention = Paper::default();
        convention.y_up = paper[0];
        convention.larger_is_nearer = paper[1];
        scene.camera.paper = Some(convention);
        let view = scene.view(&scene.world(), scene.camera);
        for face in 0..view.world().face_count() {
            let (copy, number) = view.world().locate(face);
            let Some(facing) = Facing::of(&view, face).filter(|_| copy.mesh.corners(number).len() == 3) else { continue };
            match view.project(face) {
                // Snapping can turn a sliver over.
                Err(Skip::TurnedAway) if facing.dot() > 0.0 => prop_assert!(is_sliver(&view, face)),
                Ok(_) if facing.dot() < 0.0 => prop_assert!(is_sliver(&view, face)),
                _ => {}
            }
        }
    }
}

/// Whether a face is nowhere wider than a fiftieth of a pixel.
fn is_sliver(view: &View, face: u32) -> bool {
    view.clone().culling_back_faces(false).polygons_of(face).iter().all(|polygon| {
        let corners: Vec<_> = polygon.corners().iter().map(|corner| corner.position()).collect();
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let area: f64 = sides.clone().map(|(from, to)| from.perp_dot(*to)).sum();
        area.abs() < sides.map(|(from, to)| from.distance(*to)).sum::<f64>() / 100.0
    })
}
