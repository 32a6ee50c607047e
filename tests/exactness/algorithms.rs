//! Every registered algorithm on random scenes: one and the same picture, and events that tell the truth.

use std::collections::HashSet;
use std::sync::Arc;

use crate::common::{algorithms, algorithms_where, covered, named, pixels_of, point, seeded};
use crate::random_scenes::{reference, scene};
use proptest::collection::vec;
use proptest::prelude::*;
use zstep::api::glam::{DAffine3, DVec3, UVec3};
use zstep::api::{Bounds, Camera, Counter, Event, Grid, Mesh, Model, Octree, Sample, Structure, Target, View, World};
use zstep::families::Tally;
use zstep::run::Registry;
use zstep::run::{ChosenAlgorithm, Runner};

fn check_picture(algorithm: &ChosenAlgorithm, picture: &Target, right: &Target) -> Result<(), TestCaseError> {
    let wrong = pixels_of(right.frame()).find(|&(x, y)| picture.get(x, y) != right.get(x, y));
    prop_assert!(wrong.is_none() || !algorithm.is_exact(), "{} is wrong in {wrong:?}", named(algorithm));
    Ok(())
}

/// Runs one frame with events, and checks what holds for those of any frame.
fn traced(
    algorithm: &ChosenAlgorithm,
    runner: &mut Runner,
    view: &View,
    right: &Target,
) -> Result<Vec<Event>, TestCaseError> {
    let mut picture = Target::new(view.frame());
    let mut events = Vec::new();
    let mut tally = Tally::default();
    runner.run_traced(view, &mut picture, &mut |event: Event, _: u8| {
        tally.add(&event);
        events.push(event);
        Ok(())
    })?;
    check_picture(algorithm, &picture, right)?;
    let homeless = events.iter().find(|event| algorithm.about().pseudocode.line_of(event).is_none());
    prop_assert_eq!(homeless, None, "{} has no line for an event", named(algorithm));
    if algorithm.about().counters.contains(&Counter::Faces) {
        prop_assert_eq!(
            tally.faces_done(),
            u64::from(view.world().face_count()),
            "{} miscounts faces",
            named(algorithm)
        );
    }
    Ok(events)
}

/// The first event that rejects or culls something which the picture shows.
fn wrongly_hidden<'a>(events: &'a [Event], view: &View, octree: Option<&Octree>, right: &Target) -> Option<&'a Event> {
    let nodes_shown = |area| {
        let faces: HashSet<u32> = pixels_of(area).filter_map(|(x, y)| right.get(x, y).face()).collect();
        let paths = octree.iter().flat_map(|octree| faces.iter().flat_map(|&face| octree.path(octree.holder_of(face))));
        paths.collect::<HashSet<_>>()
    };
    let mut area = view.frame();
    let mut shown = nodes_shown(view.frame());
    events.iter().find(|event| match **event {
        Event::TileStarted(tile) => {
            area = tile;
            shown = nodes_shown(tile);
            false
        }
        Event::OctreeNodeCulled { node, .. } => shown.contains(&node),
        Event::PolygonRejected(id) => view.polygon(id).is_none_or(|polygon| {
            let wins = |&(x, y): &(u16, u16)| Sample::new(polygon.plane().z(x, y), id.face) <= right.get(x, y);
            covered(&polygon, area).iter().any(wins)
        }),
        _ => false,
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn all_exact_algorithms_and_options_agree(scene in scene()) {
        let view = scene.view(&scene.world(), scene.camera);
        let right = reference(&view)?;
        algorithms().iter().try_for_each(|algorithm| check_picture(algorithm, &algorithm.render(&view)?, &right))?;
    }

    #[test]
    fn events_add_up_and_hide_nothing_that_shows(scene in scene()) {
        let view = scene.view(&scene.world(), scene.camera);
        let right = reference(&view)?;
        for algorithm in algorithms().iter().filter(|algorithm| algorithm.options.threads == 1) {
            let mut runner = algorithm.prepare(&view)?;
            let events = traced(algorithm, &mut runner, &view, &right)?;
            let wrong = wrongly_hidden(&events, &view, runner.plugin.octree().as_deref(), &right);
            prop_assert_eq!(wrong, None, "{} hides something that shows", named(algorithm));
        }
    }

    #[test]
fn the_depths_that_a_test_tells_give_its_verdict(scene in scene()) {
    let view = scene.view(&scene.world(), scene.camera);
    let right = reference(&view)?;
    for algorithm in &algorithms_where(|algorithm| algorithm.options.get("tree") == "textbook") {
        for event in traced(algorithm, &mut algorithm.prepare(&view)?, &view, &right)? {
            match event {
                Event::QuadtreeNodeRejected { nearest, farthest, .. } => prop_assert!(nearest >= farthest),
                Event::QuadtreeNodeSplit { nearest, farthest, .. } | Event::QuadtreeNodePassed { nearest, farthest, .. } => prop_assert!(nearest <= farthest),
                _ => {}
            }
        }
    }
}

#[test]
fn the_textbook_s_octree_halves_cubes_and_keeps_what_straddles_a_cut(scene in scene()) {
    let world = scene.world();
    let octree = Octree::textbook(&world);
    let mut faces = Vec::new();
    let mut waiting = vec![octree.root()];
    while let Some(node) = waiting.pop() {
        let cube = octree.bounds(node).0;
        let children: Vec<_> = octree.children(node).collect();
        prop_assert!(children.len() <= 8 && cube.size().max_element() - cube.size().min_element() < 1e-9);
        for &child in &children {
            let centre = cube.centre() + octree.octant(child).unwrap().side * cube.size() / 4.0;
            let half = octree.bounds(child).0;
            prop_assert!(half.centre().abs_diff_eq(centre, 1e-9) && half.size().abs_diff_eq(cube.size() / 2.0, 1e-9));
        }
        for (copy, patch) in octree.own_patches(node) {
            for face in patch.faces() {
                let around = Bounds::around(copy.mesh.corners(face).map(|vertex| copy.world_from_mesh.transform_point3(vertex)));
                let straddles = (around.min.cmplt(cube.centre()) & around.max.cmpgt(cube.centre())).any();
                prop_assert!(cube.union(around) == cube && (straddles || children.is_empty()));
                prop_assert_eq!(octree.holder_of(copy.first_face + face), node);
                faces.push(copy.first_face + face);
            }
        }
        waiting.extend(children);
    }
    faces.sort_unstable();
    prop_assert!(faces.into_iter().eq(0..world.face_count()));
}

#[test]
    fn a_frame_owes_nothing_to_the_one_before(scene in scene(), moves in vec(point(0.5), 3)) {
        let world = scene.world(); let mut camera = scene.camera; let mut frames = Vec::new();
        for step in moves {
            camera.eye += step;
            let view = scene.view(&world, camera);
            frames.push((reference(&view)?, view));
        }
        let defaults: Vec<ChosenAlgorithm> = Registry::default().all().collect();
        for algorithm in algorithms() {
            let mut runner = algorithm.prepare(&frames[0].1)?;
            if runner.plugin.remembers_frames() {
                frames.iter().try_for_each(|(right, view)| traced(&algorithm, &mut runner, view, right).map(drop))?;
            } else if !defaults.contains(&algorithm) {
                continue;
            }
            let mut picture = Target::new(frames[0].1.frame());
            for (right, view) in &frames {
                runner.run_fast(view, &mut picture)?;
                check_picture(&algorithm, &picture, right)?;
            }
        }
    }

    #[test]
    fn the_interval_scan_line_writes_each_pixel_once(scene in scene()) {
        let view = scene.view(&scene.world(), scene.camera);
        let right = reference(&view)?;
        let shown: Vec<_> = pixels_of(view.frame()).filter(|&(x, y)| right.get(x, y).face().is_some()).collect();
        for algorithm in &algorithms_where(|algorithm| algorithm.about().has(&Structure::PolygonsIn)) {
            let mut written = Vec::new();
            for event in traced(algorithm, &mut algorithm.prepare(&view)?, &view, &right)? {
                event.each_span(|span, _| written.extend(pixels_of(span.area())));
            }
            written.sort_by_key(|&(x, y)| (y, x));
            prop_assert_eq!(&written, &shown, "{}", named(algorithm));
        }
    }
}

#[test]
fn temporal_coherence_forgets_what_has_become_hidden() {
    let sheet = |side: f64, z: f64| {
        let vertices = [(-side, -side), (side, -side), (side, side), (-side, side)].map(|(x, y)| DVec3::new(x, y, z));
        Model::from(Mesh::of_polygons(&[vertices]))
    };
    let world = Arc::new(World::new(vec![sheet(1.0, -1.0), sheet(9.0, 1.0)]));
    let mut runner = Registry::default()
        .parse("octree-fine:temporal=on")
        .unwrap()
        .prepare(&View::new(Arc::clone(&world), Camera::pixels(1, 1), 1, 1))
        .unwrap();
    // From behind both sheets show; from the front, only the large one.
    let remembered = [-5.0, 5.0, 5.0].map(|z| {
        let camera = Camera::new(DVec3::Z * z, DVec3::ZERO, zstep::api::Lens::Orthographic { height: 4.0 });
        let view = View::new(Arc::clone(&world), camera, 16, 16);
        let mut nodes = 0;
        let mut count = |event: Event, _: u8| {
            nodes += u32::from(matches!(event, Event::OctreeNodeOpened { remembered: true, .. }));
            Ok(())
        };
        runner.run_traced(&view, &mut Target::new(view.frame()), &mut count).unwrap();
        nodes
    });
    assert_eq!(remembered, [0, 2, 1]);
}

#[test]
fn the_textbook_s_octree_over_whole_copies_is_exact_too() {
    let vertex = |index: u32| DVec3::new(f64::from(index % 7), f64::from(index / 7 % 5), f64::from(index % 3)) / 4.0;
    let faces: Vec<[DVec3; 3]> = (0..130).map(|index| [vertex(index), vertex(index + 1), vertex(index + 7)]).collect();
    let grid = Grid { count: UVec3::splat(20), step: DVec3::new(1.9, 1.3, 0.7) };
    let world = Arc::new(World::new(vec![Model::new(Arc::new(Mesh::of_polygons(&faces)), DAffine3::IDENTITY, grid)]));
    assert!(Octree::textbook(&world).holder_of(0).copy.is_some());
    let camera = Camera::new(
        DVec3::new(9.0, 8.0, 20.0),
        DVec3::new(15.0, 12.0, 0.0),
        zstep::api::Lens::Perspective { fov_y: 60.0 },
    );
    let view = View::new(world, camera, 60, 40);
    let picture = Registry::default().parse("octree-fine:tree=textbook").unwrap().render(&view).unwrap();
    assert!(picture == reference(&view).unwrap() && picture.get(30, 20).face().is_some());
}
