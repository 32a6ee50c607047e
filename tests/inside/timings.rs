//! What is said about timings: counters, verdicts and sweeps. No test here depends on what a clock reads.

use std::sync::Arc;

use zstep_api::{
    About, Algorithm, Options, PhaseGroup, Projector, Refusal, Steppable, Stop, Target, Tracer, View, World,
};

use super::driver::Desk;
use crate::bench::sweep::{Axis, Curve, Growth, Sweep};
use crate::bench::{Bench, Measurement, Plan, Spread, Work, agreement, verdict};
use crate::charts::quoted_title;
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{Loader, Source};
use crate::window::TabId;

fn viewpoint(scene: &str) -> Viewpoint {
    Viewpoint::of(Arc::new(Loader::default().load(&Source::parse(scene).unwrap(), &mut |_| {}).unwrap()))
}

fn algorithm(name: &str) -> ChosenAlgorithm {
    Registry::default().parse(name).unwrap()
}

fn measure(viewpoint: &Viewpoint, chosen: &ChosenAlgorithm, orbit: f64) -> Measurement {
    let plain = Registry::default().reference(&viewpoint.scene.world);
    Bench::new(viewpoint.clone(), Plan { runs: 2, orbit }, plain).measure(chosen, &mut || Ok(())).unwrap()
}

/// A measurement with these phases and counters, whose frames stray by 2%.
fn timed(name: &str, phases: &[(&'static str, f64)], [faces, tests, writes]: [u64; 3]) -> Measurement {
    let median: f64 = phases.iter().map(|phase| phase.1).sum();
    Measurement {
        program: None,
        frame_ms: Spread { min: 0.98 * median, median, max: 1.02 * median },
        phases_ms: phases.to_vec(),
        work: Work { faces_transformed: faces, depth_tests: tests, pixels_written: writes },
        differing: 0,
        ..measure(&viewpoint("first"), &algorithm(name), 0.0)
    }
}

fn said(measurements: &[Measurement]) -> String {
    verdict(measurements, "naive", ChosenAlgorithm::to_string).unwrap()
}

#[test]
fn a_depth_test_is_one_comparison_at_one_pixel_for_every_algorithm() {
    // Both cover x = 0 to 9 of two rows. A is the nearer up to x = 2.
    let desk = Desk::new();
    let square = |plane: &str| format!("(outline: [(0, 0), (0, 2), (10, 2), (10, 0)], plane: {plane})");
    let polygons = [square("(-1, 0, 1, 0)"), square("(0, 0, 1, -3)")].join(", ");
    desk.write("cross.ron", &format!("(size: (12, 2), cameras: [Pixels], polygons: [{polygons}])"));
    let viewpoint = viewpoint(desk.path("cross.ron").to_str().unwrap());
    let by_hand = [
        ("naive", 40),
        ("scanline", 40),
        ("edge-function", 40),
        ("tiled", 40),
        ("raycast", 40),
        // On each row it finds the front and looks for a piercing, at x = 0 and again at x = 3.
        ("interval", 8),
        ("interval:pierce=off", 2),
        // Only the area of x = 2 and 3 is split into pixels.
        ("warnock", 4),
        // A wins 20 and B 14. A cell rejects B at x = 0 and 1, and it loses two single pixels at x = 2.
        ("hiz-draw", 36),
        ("painter", 0),
    ];
    for (name, tests) in by_hand {
        assert_eq!(measure(&viewpoint, &algorithm(name), 0.0).work.depth_tests, tests, "{name}");
    }
}

#[test]
fn only_an_algorithm_that_skips_faces_transforms_fewer_and_every_phase_has_its_group() {
    let viewpoint = viewpoint("doorway");
    for chosen in Registry::default().all() {
        let measured = measure(&viewpoint, &chosen, 0.0);
        assert_eq!(measured.work.faces_transformed < 324, chosen.about().skips_faces, "{chosen}");
        assert!(
            measured.has_phase_in(PhaseGroup::Transforming) && !measured.has_phase_in(PhaseGroup::Other),
            "{chosen}"
        );
        assert!(measured.work.depth_tests > 0 || !chosen.is_exact(), "{chosen}");
    }
}

#[test]
fn the_tiles_and_the_octree_give_the_same_faces_the_same_fates() {
    let viewpoint = viewpoint("office");
    let fates = |name: &str| {
        let measured = measure(&viewpoint, &algorithm(name), 0.0);
        let share = |id: &str| {
            let faces = measured.readings.iter().find(|reading| reading.id == id).unwrap().value;
            100 * faces / u64::from(viewpoint.scene.world.face_count())
        };
        (share("faces_culled"), share("faces_outside"))
    };
    assert_eq!(fates("tiled"), fates("octree-fine"));
    assert!(fates("tiled").1 > 20);
}

#[test]
fn fewer_of_something_is_a_reason_only_if_it_accounts_for_the_time() {
    let naive = timed("naive", &[("transform", 10.0), ("draw", 20.0)], [1000, 8000, 5000]);
    let against_naive =
        |phases: &[(&'static str, f64)], work| said(&[naive.clone(), timed("octree-fine", phases, work)]);
    assert_eq!(
        against_naive(&[("transform", 1.0), ("draw", 5.0), ("walk_octree", 9.0)], [100, 2000, 2000]),
        "octree-fine wins at 15.0 ms. It is 2.0 times as fast as naive. \
         It saves 15.0 ms on drawing, with fewer depth tests: 2,000 against 8,000. \
         It saves 9.00 ms on transforming, with fewer faces: 100 against 1,000. It spends 9.00 ms more on culling."
    );
    // A tenth fewer tests cannot be why it takes a quarter of the time, and far fewer faces saved no time.
    assert_eq!(
        against_naive(&[("transform", 10.0), ("draw", 5.0)], [100, 7200, 4900]),
        "octree-fine wins at 15.0 ms. It is 2.0 times as fast as naive. \
         It saves 15.0 ms on drawing, mainly by being quicker at it (depth tests: 7,200 against 8,000)."
    );
    assert!(
        against_naive(&[("transform", 10.0), ("draw", 5.0)], [1000, 8000, 1000])
            .ends_with("with fewer pixels written: 1,000 against 5,000.")
    );
}

#[test]
fn what_both_skip_is_no_reason() {
    let work = [300, 1000, 1000];
    let octree = timed("octree-fine", &[("transform", 1.0), ("walk_octree", 1.0), ("test_polygons", 6.0)], work);
    let mut tiled = timed("tiled", &[("transform", 1.0), ("walk_octree", 1.0)], work);
    tiled.threads = 2;
    assert_eq!(
        said(&[octree, tiled]),
        "tiled wins at 2.00 ms. It is 4.0 times as fast as octree-fine, on 2 threads against 1. \
         It saves 6.00 ms on culling, where the other spends 6.00 ms on “test polygons”."
    );
}

#[test]
fn the_z_buffer_is_held_against_the_next_and_an_inexact_picture_does_not_win() {
    let work = [10, 100, 100];
    let naive = timed("naive", &[("draw", 2.0)], work);
    let scanline = timed("scanline", &[("draw", 2.0), ("activate", 1.0)], work);
    let painter = timed("painter", &[("draw", 1.0)], [10, 0, 100]);
    let wrong = Measurement { differing: 1, ..timed("tiled", &[("draw", 0.5)], work) };
    assert_eq!(
        said(&[painter, wrong, scanline, naive.clone()]),
        "Of the exact algorithms, naive wins at 2.00 ms. It is 1.5 times as fast as scanline. \
         It saves 1.00 ms on tables and sorting, which it does without."
    );
    assert_eq!(verdict(&[naive], "naive", ChosenAlgorithm::to_string), None);
}

#[test]
fn overlapping_spreads_are_about_equal_and_get_no_reason() {
    let mut naive = timed("naive", &[("draw", 12.0)], [10, 900, 900]);
    let mut tiled = timed("tiled", &[("draw", 10.0)], [10, 100, 100]);
    naive.frame_ms.min = 10.1;
    assert_eq!(said(&[naive, tiled.clone()]), "tiled and naive are about equal, at 10.0 ms to 12.0 ms.");

    // One that is slower than a beaten one is not called equal for a single lucky frame.
    let mut lucky = timed("interval", &[("draw", 20.0)], [10, 900, 900]);
    lucky.frame_ms.min = 10.0;
    let beaten = timed("scanline", &[("draw", 15.0)], [10, 900, 900]);
    assert!(
        said(&[lucky, beaten, tiled.clone()])
            .starts_with("tiled wins at 10.0 ms. It is 1.5 times as fast as scanline.")
    );

    let slow = timed("naive", &[("draw", 30.0)], [10, 900, 900]);
    tiled.frame_ms.max = 40.0;
    assert_eq!(
        said(&[slow, tiled]),
        "tiled and naive are about equal as far as this noisy run can tell: tiled took from 9.80 ms to 40.0 ms."
    );
}

/// Right in its first frame. After that it leaves the picture empty.
struct Forgetful(bool);

impl Steppable for Forgetful {
    fn about() -> About {
        About::new("forgetful", "Forgetful", "Draws once.")
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self(false))
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        if std::mem::replace(&mut self.0, true) {
            return Ok(());
        }
        Projector::default()
            .each_polygon(view, tracer, |polygon, tracer| target.scan_convert(polygon, tracer).map(drop))
    }
}

#[test]
fn the_last_timed_frame_is_compared_too() {
    let viewpoint = viewpoint("doorway");
    for orbit in [0.0, 3.0] {
        let forgetful = measure(&viewpoint, &ChosenAlgorithm::new(Algorithm::of::<Forgetful>(), false), orbit);
        assert!(!agreement(&[forgetful], ChosenAlgorithm::to_string).1);
        let temporal = measure(&viewpoint, &algorithm("octree-fine:temporal=on"), orbit);
        assert_eq!(
            agreement(&[temporal], ChosenAlgorithm::to_string).0,
            "The picture of octree-fine:temporal=on is the right one."
        );
    }
}

#[test]
fn a_sweep_changes_one_thing_and_keeps_the_picture() {
    for scene in ["first", "edge-table", "doorway", "knot"] {
        let base = viewpoint(scene).view();
        let plain = measure(&viewpoint(scene), &algorithm("naive"), 0.0).work;
        let work = |view: &View| crate::replay::summary::PlainWork::of(view, &Cancellation::default()).unwrap();
        let is_about = |found: u64, wanted: u64| found.abs_diff(wanted) <= wanted / 50;

        let [coarse, fine] = [1, 3].map(|parts| Axis::Faces.grown(&base, parts));
        assert_eq!(fine.world().face_count(), 9 * coarse.world().face_count());
        assert!(is_about(work(&fine).depth_tests, plain.depth_tests), "{scene}");

        let layered = Axis::Layers.grown(&base, 4);
        assert!(is_about(work(&layered).depth_tests, 4 * plain.depth_tests), "{scene}");
        assert!(is_about(work(&layered).pixels_written, plain.pixels_written), "{scene}: the layers are not hidden");

        let frame = Axis::Size.grown(&base, 512).frame();
        assert_eq!(frame.width().max(frame.height()), 512);
    }
    let office = viewpoint("office").view();
    let refusal = Sweep::new(office, Axis::Faces, vec![algorithm("tiled")], 1).err().unwrap();
    assert_eq!(refusal, "with 542,792,448 faces, this scene is too large to be given more faces");
}

#[test]
fn only_a_clear_lead_that_turns_into_a_clear_lag_is_an_overtaking() {
    let curve = |name: &str, times: &[f64]| Curve {
        algorithm: algorithm(name),
        frame_ms: times.iter().map(|&ms| Spread { min: ms - 0.5, median: ms, max: ms + 0.5 }).collect(),
        end: None,
    };
    let findings = |curves| {
        Growth { axis: Axis::Layers, amounts: vec![1, 2, 4, 8], curves, differing: Vec::new(), limits: Vec::new() }
            .findings(ChosenAlgorithm::to_string)
    };
    let naive = curve("naive", &[2.0, 4.0, 8.0, 16.0]);
    let scanline = curve("scanline", &[2.5, 3.5, 8.5, 15.5]);
    assert_eq!(
        findings(vec![naive.clone(), scanline.clone()]),
        ["No algorithm clearly overtakes another in this range."]
    );
    // A lead that is lost again may have been the machine's.
    assert!(findings(vec![naive.clone(), curve("interval", &[4.0, 2.0, 12.0, 24.0])])[0].starts_with("No algorithm"));
    // At 4 layers they cannot be told apart.
    assert_eq!(
        findings(vec![naive, scanline, curve("octree-fine", &[6.0, 7.0, 8.2, 9.0]), curve("tiled", &[1.0, 1.0])]),
        ["octree-fine overtakes naive and scanline between 2 and 8 layers."]
    );
}

#[test]
fn the_fast_tab_names_algorithms_as_the_menu_does_and_shows_the_size_that_it_draws() {
    let desk = Desk::new();
    let mut window = desk.open(Source::parse("first").unwrap(), TabId::Fast);
    window.wait_for("frames a second");
    let (width, height) = window.state().frames.frame.as_ref().unwrap().request.viewpoint.size;
    assert!(width > 400);
    window.click(&format!("{width} × {height}  ⏷"));
    window.click("96 × 64");
    window.wait_for("3 faces at 96 × 64");

    assert_eq!(window.state().viewpoint.size, (48, 32), "the other tabs keep their size");

    window.click("Time all on this view");
    window.wait_for("The exact pictures agree");
    for chosen in Registry::default().all() {
        let mark = if chosen.is_exact() { "" } else { " ≈" };
        assert!(window.all_text().contains(&format!("{}{mark}", chosen.about().title).as_str()), "{chosen}");
    }

    window.click("Layers");
    window.click("Time with more layers");
    window.wait_until(|window| window.state().fast.sweep(Axis::Layers).is_some_and(|sweep| sweep.is_complete));
    window.frame();
    let growth = window.state().fast.sweep(Axis::Layers).unwrap().growth.clone().unwrap();
    assert!(growth.amounts == [1, 2, 4, 8, 16, 32] && growth.differing.is_empty());
    let findings = growth.findings(quoted_title);
    assert!(!findings.is_empty() && window.all_text().contains(&findings[0].as_str()), "{findings:?}");
    assert_eq!(window.shows("No algorithm clearly overtakes"), growth.overtakings().is_empty());
    window.click("This view");
    assert!(window.shows("The exact pictures agree"));
}
