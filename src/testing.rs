//! A test that any plugin can be held to.

use std::sync::Arc;

use zstep_api::{Algorithm, Capability};

use crate::diagnose::differing;
use crate::replay::Replay;
use crate::run::{ChosenAlgorithm, Orbit, Registry, Viewpoint};
use crate::scene::{BUILTIN_SCENES, Loader, Source};

/// Scenes past this many faces are left out, which keeps the test quick.
const MAX_FACES: u32 = 5000;

/// Runs an algorithm on the small built-in scenes, straight on and from the side, with each value of each option.
///
/// ```
/// use zstep::api::*;
///
/// /// A z-buffer that asks each pixel of a polygon's bounding box whether it is inside.
/// struct BoxScan;
///
/// impl Steppable for BoxScan {
///     fn about() -> About {
///         About::new("box-scan", "Bounding-box scan", "Tests every pixel of each polygon's bounding box.")
///     }
///
///     fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
///         Ok(Self)
///     }
///
///     fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
///         Projector::default().each_polygon(view, tracer, |polygon, tracer| {
///             let plane = polygon.plane();
///             for y in polygon.bounds.rows() {
///                 for x in polygon.bounds.columns().filter(|&x| polygon.covers(x, y)) {
///                     let z = plane.z(x, y);
///                     let sample = Sample::new(z, polygon.id.face);
///                     if sample < target.get(x, y) {
///                         target.row_mut(y)[usize::from(x)] = sample;
///                         tracer.emit(|| Event::PixelDrawn { polygon: polygon.id, x, y, z })?;
///                     }
///                 }
///             }
///             Ok(())
///         })
///     }
/// }
///
/// zstep::testing::assert_follows_the_rule(Algorithm::of::<BoxScan>());
/// ```
///
/// # Panics
/// With the command that shows the fault, if:
/// - it claims to be exact and a pixel differs from the plain z-buffer's;
/// - two runs give different events;
/// - the picture rebuilt from its events is not the picture of a fast run.
pub fn assert_follows_the_rule(algorithm: Algorithm) {
    let defaults = ChosenAlgorithm::new(algorithm, false);
    let mut loader = Loader::default();
    for builtin in BUILTIN_SCENES {
        let scene = loader.load(&Source::Builtin(builtin), &mut |_| {}).unwrap_or_else(|error| panic!("{error}"));
        if scene.world.face_count() > MAX_FACES {
            continue;
        }
        // A ray may ask every face, each in a step of its own.
        let has_many_tests = defaults.about().uses(Capability::Rays) && scene.world.face_count() > 50;
        let [largest, odd] = if has_many_tests { [(16, 12), (13, 9)] } else { [(128, 96), (67, 45)] };
        let size = (scene.size.0.min(largest.0), scene.size.1.min(largest.1));
        let straight = Viewpoint { size, ..Viewpoint::of(Arc::new(scene)) };
        let turned = Viewpoint {
            size: odd,
            orbit: Orbit { yaw: 37.0, pitch: 11.0, zoom: 1.7, ..Orbit::default() },
            ..straight.clone()
        };
        for chosen in defaults.variants() {
            for viewpoint in [&straight, &turned] {
                if let Err(fault) = check(viewpoint, &chosen) {
                    panic!("{fault}\nSee it: {}", viewpoint.command_with(&chosen, None));
                }
            }
        }
    }
}

/// The same checks on one viewpoint.
#[doc(hidden)]
pub fn check(viewpoint: &Viewpoint, chosen: &ChosenAlgorithm) -> Result<Replay, String> {
    let view = viewpoint.view();
    let fast = chosen.render(&view).map_err(|stop| stop.to_string())?;
    let right = Registry::default().reference(view.world()).render(&view).map_err(|stop| stop.to_string())?;
    if chosen.is_exact() && fast != right {
        return Err(match differing(&fast, &right)[..] {
            [] => format!("{chosen} shows the right faces, but not at the depths of their planes"),
            ref pixels @ [(x, y), ..] => {
                format!("{chosen} shows the wrong face in {} pixels, first at ({x}, {y})", pixels.len())
            }
        });
    }
    let mut replay = Replay::record(viewpoint, chosen);
    let again = Replay::record(viewpoint, chosen);
    if let Some(cause) = replay.failure() {
        return Err(cause.into());
    }
    let longer = replay.steps.len().max(again.steps.len());
    if let Some(step) = (1..=longer).find(|&step| replay.steps.get(step) != again.steps.get(step)) {
        return Err(format!("{chosen} is not deterministic: two runs differ at step {step}"));
    }
    replay.seek(usize::MAX);
    if replay.state().picture != fast {
        return Err(format!("the events of {chosen} do not add up to the picture that it draws"));
    }
    Ok(replay)
}
