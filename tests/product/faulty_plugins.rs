use zstep::api::{About, Algorithm, Event, Options, PolygonId, Refusal, Steppable, Stop, Target, Tracer, View, World};
use zstep::replay::Replay;
use zstep::run::{ChosenAlgorithm, Registry};

use crate::{assert_says, viewpoint};

const PANICS: u8 = 0;
const NEVER_ENDS: u8 = 1;
const DRAWS_OUTSIDE: u8 = 2;
const DRAWS_NOTHING: u8 = 3;
const NEVER_ENDS_LATER: u8 = 4;

struct Faulty<const FAULT: u8> {
    frames: u32,
}

impl<const FAULT: u8> Steppable for Faulty<FAULT> {
    fn about() -> About {
        About::new("faulty", "Faulty", "Goes wrong after three rows.")
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self { frames: 0 })
    }

    fn run(&mut self, _: &View, _: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        (0..3).try_for_each(|y| tracer.emit(|| Event::RowStarted { y }))?;
        self.frames += 1;
        match FAULT {
            NEVER_ENDS_LATER if self.frames < 3 => Ok(()),
            PANICS => panic!("the table is upside down"),
            NEVER_ENDS | NEVER_ENDS_LATER => {
                std::iter::repeat(()).try_for_each(|()| tracer.emit(|| Event::EdgesAdvanced))
            }
            DRAWS_OUTSIDE => tracer.emit(|| Event::PixelDrawn { polygon: PolygonId::default(), x: 48, y: 0, z: 0 }),
            _ => Ok(()),
        }
    }
}

fn algorithm<const FAULT: u8>() -> ChosenAlgorithm {
    let mut registry = Registry::default();
    registry.add(Algorithm::of::<Faulty<FAULT>>()).unwrap();
    registry.added().unwrap()
}

fn assert_contained(algorithm: &ChosenAlgorithm, message: &[&str]) {
    let viewpoint = viewpoint("first");
    assert_says(&algorithm.render(&viewpoint.view()).unwrap_err().to_string(), message);
    let mut replay = Replay::record(&viewpoint, algorithm);
    assert_says(replay.failure().unwrap(), message);
    replay.seek(3);
    assert_eq!(replay.state().ledger.scan.row, Some(2));
}

#[test]
fn a_panic_is_a_message_with_its_step_and_place() {
    assert_contained(&algorithm::<PANICS>(), &["after step 3", "the table is upside down", "faulty_plugins.rs"]);
}

#[test]
fn an_endless_stream_is_stopped() {
    assert_contained(&algorithm::<NEVER_ENDS>(), &["was stopped at step 1,", "endless loop"]);
}

#[test]
fn an_endless_loop_is_stopped_after_good_frames_too() {
    let view = viewpoint("first").view();
    let mut runner = algorithm::<NEVER_ENDS_LATER>().prepare(&view).unwrap();
    let mut target = Target::new(view.frame());
    runner.run_fast(&view, &mut target).unwrap();
    runner.run_fast(&view, &mut target).unwrap();
    assert_says(&runner.run_fast(&view, &mut target).unwrap_err().to_string(), &["endless loop"]);
}

#[test]
fn a_pixel_out_of_range_is_refused() {
    assert_contained(&algorithm::<DRAWS_OUTSIDE>(), &["at step 4", "out of range"]);
}

#[test]
#[should_panic(expected = "shows the wrong face")]
fn the_test_helper_notices_a_wrong_picture() {
    zstep::testing::assert_follows_the_rule(Algorithm::of::<Faulty<DRAWS_NOTHING>>());
}
