use std::collections::BTreeSet;

use zstep::api::{Event, Kind, Options, Steppable, Stop, Target};
use zstep::families::Outcome;
use zstep::platform::Cancellation;
use zstep::replay::{Limits, Replay, Status, Stride};
use zstep::run::{Registry, RunnerCache, Viewpoint};
use zstep_scanline::{ActiveTable, ScanLine};

use crate::{record, viewpoint};

#[test]
fn every_plugin_follows_the_rule() {
    for algorithm in Registry::default().all() {
        zstep::testing::assert_follows_the_rule(algorithm.algorithm);
    }
}

#[test]
fn the_replayed_tables_are_the_real_ones() {
    for (scene, direction) in [("first", "down"), ("concave", "up"), ("gear", "down")] {
        let viewpoint = Viewpoint { size: (48, 32), ..viewpoint(scene) };
        let mut replay = record(&viewpoint, &format!("scanline:direction={direction}"));
        let mut options = Options::defaults(&ScanLine::about());
        options.set("direction", direction).unwrap();
        let settled = replay
            .steps
            .range(1..usize::MAX)
            .filter(|(_, step)| matches!(step.event.kind(), Kind::SpanDrawn | Kind::EdgesAdvanced));
        let settled: Vec<usize> = settled.map(|(number, _)| number).collect();
        assert!(settled.len() > 30);

        for &at in settled.iter().step_by(settled.len().div_ceil(150)) {
            let mut steps = ScanLine::prepare(&viewpoint.scene.world, &options).unwrap().steps(viewpoint.view());
            steps.nth(at - 1).unwrap();
            let (plugin, outcome) = steps.finish();
            assert_eq!(outcome, Err(Stop::Asked));

            replay.seek(at);
            let polygons = replay.state().ledger.scan.polygons();
            let replayed: Vec<_> = polygons.iter().map(|polygon| (polygon.id, polygon.dy.unwrap())).collect();
            assert_eq!(replayed, plugin.polygons().unwrap(), "{scene}, step {at}");
            let pairs =
                polygons.iter().flat_map(|polygon| polygon.pairs().flat_map(|(left, right)| [left, right.unwrap()]));
            let replayed: Vec<_> = pairs.map(|edge| edge.entry).collect();
            let real: Vec<_> =
                plugin.active_edges().iter().map(|(polygon, edge)| edge.entry(polygon.unwrap())).collect();
            assert_eq!(replayed.len(), real.len(), "{scene}, step {at}");
            for (replayed, real) in replayed.iter().zip(&real) {
                assert_eq!(
                    (replayed.polygon, replayed.edge, replayed.dy),
                    (real.polygon, real.edge, real.dy),
                    "{scene}, step {at}"
                );
                assert!(
                    (replayed.x - real.x).abs() < 1e-6 && replayed.dx == real.dx,
                    "{scene}, step {at}: {replayed:?}, {real:?}"
                );
            }
        }
    }
}

#[test]
fn going_back_and_forth_reaches_the_same_state() {
    // Large enough for several checkpoints.
    let viewpoint = Viewpoint { size: (400, 300), ..viewpoint("knot") };
    for algorithm in Registry::default().all() {
        let mut straight = Replay::record(&viewpoint, &algorithm);
        let mut wandering = Replay::record(&viewpoint, &algorithm);
        let total = straight.steps.len();
        for at in [0, 1, total / 3, total / 2, total - 1, total] {
            straight.seek(at);
            for stop in [total, at / 2, total / 7, (at + 1).min(total), at] {
                wandering.seek(stop);
            }
            let a = straight.state();
            let b = wandering.state();
            assert!(
                a.ledger == b.ledger && a.picture == b.picture && a.overdraw == b.overdraw,
                "{algorithm}, step {at}"
            );
            assert!(a.pyramid.cells() == b.pyramid.cells(), "{algorithm}, step {at}");
            assert_eq!(straight.sentence(), wandering.sentence());
        }
    }
}

#[test]
fn the_replayed_pyramid_holds_what_the_algorithm_read() {
    let viewpoint = viewpoint("doorway");
    let registry = Registry::default();
    let with_pyramid = registry.all().filter(|algorithm| algorithm.about().has(&zstep::api::Structure::Pyramid));
    let variants: Vec<_> = with_pyramid.flat_map(|algorithm| algorithm.variants()).collect();
    assert!(!variants.is_empty());
    for algorithm in variants {
        let mut replay = Replay::record(&viewpoint, &algorithm);
        let mut tests = 0;
        for at in 1..=replay.steps.len() {
            replay.seek(at);
            if let Some(
                &(Event::QuadtreeNodeRejected { cell, farthest, .. }
                | Event::QuadtreeNodeSplit { cell, farthest, .. }
                | Event::QuadtreeNodePassed { cell, farthest, .. }),
            ) = replay.event()
            {
                assert_eq!(
                    replay.view().distance(replay.state().pyramid.farthest(cell, &replay.state().picture)),
                    farthest,
                    "{algorithm}, step {at}"
                );
                tests += 1;
            }
        }
        assert!(tests > 0, "{algorithm}");
    }
}

#[test]
fn a_history_lists_every_covering_face_and_ends_in_the_one_that_shows() {
    for scene in ["first", "doorway", "cloth"] {
        let viewpoint = Viewpoint { size: (40, 30), ..viewpoint(scene) };
        let view = viewpoint.view();
        // Each face alone in a picture of its own.
        let alone: Vec<Target> = (0..view.world().face_count())
            .map(|face| {
                let mut picture = Target::new(view.frame());
                for polygon in &view.polygons_of(face) {
                    _ = picture.scan_convert(polygon, &mut zstep::api::Silent).unwrap();
                }
                picture
            })
            .collect();
        for algorithm in Registry::default().all().flat_map(|algorithm| algorithm.variants()) {
            let replay = Replay::record(&viewpoint, &algorithm);
            let picture = algorithm.render(&view).unwrap();
            for (x, y) in (0..40 * 30).step_by(43).map(|index| (index % 40, index / 40)) {
                let history = replay.history((x, y));
                let place = format!("{scene}, {algorithm}, pixel ({x}, {y})");
                let covering: BTreeSet<u32> = alone.iter().filter_map(|picture| picture.get(x, y).face()).collect();
                assert_eq!(
                    history.entries.iter().map(|entry| entry.polygon.face).collect::<BTreeSet<_>>(),
                    covering,
                    "{place}"
                );
                let last_write = history
                    .entries
                    .iter()
                    .rfind(|entry| matches!(entry.outcome, Outcome::Written | Outcome::Overwritten { .. }));
                assert_eq!(
                    last_write.map(|entry| (entry.polygon.face, entry.outcome.clone())),
                    picture.get(x, y).face().map(|face| (face, Outcome::Written)),
                    "{place}"
                );
                assert!(history.entries.is_sorted_by_key(|entry| entry.step), "{place}");
                assert!(history.entries.iter().all(|entry| entry.outcome != Outcome::NeverReached), "{place}");
            }
        }
    }
}

#[test]
fn each_family_gives_its_own_reason_for_a_hidden_face() {
    let first = viewpoint("first");
    let doorway = viewpoint("doorway");
    let fates = |viewpoint: &Viewpoint, algorithm: &str, pixel: (u16, u16)| -> Vec<&str> {
        record(viewpoint, algorithm).history(pixel).entries.iter().map(|entry| entry.outcome.id()).collect()
    };
    assert_eq!(fates(&first, "naive", (12, 17)), ["written", "failed"]);
    assert_eq!(fates(&first, "naive", (18, 17)), ["overwritten", "written"]);
    assert_eq!(fates(&first, "interval", (12, 17)), ["lost", "written"]);
    let somewhere =
        |algorithm: &str, word: &str| (0..128).step_by(9).any(|x| fates(&doorway, algorithm, (x, 50)).contains(&word));
    assert!(somewhere("hiz-fine", "rejected") && somewhere("octree-fine", "culled") && somewhere("tiled", "culled"));
}

#[test]
fn a_span_is_told_with_its_numbers() {
    let mut replay = record(&viewpoint("first"), "scanline");
    let span_of_b = |step: &zstep::families::Step| matches!(step.event, Event::SpanDrawn { span, .. } if span.y == 17 && span.polygon.face == 1);
    replay.seek(replay.steps.find(0, true, span_of_b).unwrap());
    // B's edges cross y = 17.5 at x = 8.53 and 32.25. At x = 16.5, B is at 10 - 16.5 / 4 and A at 2 + 16.5 / 4.
    let told = "On row 17, B wins 16 of its 23 pixels, x = 16 to 31: at x = 9 its depth 7.625 is behind A’s 4.375, but at x = 16 its depth 5.875 beats A’s 6.125.";
    assert_eq!(replay.sentence().to_string(), told);
    assert_eq!(replay.breadcrumb()[0].1, "row 17");
    assert_eq!(replay.steps.event(replay.stride(Stride::Row, true) as u32), &Event::RowStarted { y: 18 });
    assert_eq!(replay.step_out(), replay.stride(Stride::Row, true));
}

#[test]
fn a_run_past_its_budget_says_so_and_keeps_what_it_has() {
    let naive = Registry::default().parse("naive").unwrap();
    let mut replay = Replay::start(
        &viewpoint("office"),
        &naive,
        &RunnerCache::default(),
        Limits { bytes: 4 << 20, ..Limits::default() },
    );
    replay.finish();
    crate::assert_says(replay.failure().unwrap(), &["memory budget of 4.0 MiB", "keeps its first"]);
    replay.seek(usize::MAX);
    assert!(replay.at() > 50_000);
}

#[test]
fn a_cancelled_recording_can_be_scrubbed() {
    let mut replay = Replay::start(
        &viewpoint("office"),
        &Registry::default().parse("naive").unwrap(),
        &RunnerCache::default(),
        Limits::default(),
    );
    while replay.steps.is_empty() {
        replay.receive();
    }
    replay.cancel();
    replay.finish();
    assert_eq!(replay.status, Status::Stopped(Stop::Asked));
    replay.seek(1000);
    assert_eq!(replay.at(), 1000);
}

#[test]
fn a_face_that_has_just_begun_is_still_to_come() {
    let viewpoint = viewpoint("first");
    let mut replay = Replay::record(&viewpoint, &Registry::default().reference(&viewpoint.scene.world));
    replay.seek(1);
    let value = |label: &str| replay.readings().iter().find(|reading| reading.label == label).unwrap().value;
    assert_eq!((value("Faces with no pixel"), value("Faces to come")), (0, 3));
}

#[test]
fn every_fast_run_can_be_cancelled() {
    let cancellation = Cancellation::default();
    cancellation.cancel();
    let view = Viewpoint { size: (1400, 1000), ..viewpoint("field-far-first") }.view();
    for algorithm in Registry::default().coping_with(view.world()).0 {
        assert_eq!(algorithm.render_until(&view, &cancellation).err(), Some(Stop::Asked), "{algorithm}");
    }
}

#[test]
fn a_figure_of_an_early_step_does_not_record_a_long_run() {
    let naive = Registry::default().parse("naive").unwrap();
    let replay = Replay::record_to(&viewpoint("office"), &naive, 5, &Cancellation::default());
    assert!((5..=200_000).contains(&replay.steps.len()), "{}", replay.steps.len());
}
