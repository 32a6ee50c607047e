//! Work that nobody waits for any more comes to an end.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use egui::Key;
use zstep_api::{About, Algorithm, Event, Options, Refusal, Steppable, Stop, Target, Tracer, View, World};

use super::driver::{Desk, Window};
use crate::bench::{Bench, Plan, Progress};
use crate::run::Registry;
use crate::window::{Launch, TabId};

static IS_SLOW: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];
static RUNNING: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

/// While it is told to be slow, it takes longer than a test waits. Each test has its own.
struct Slow<const TEST: usize>;

impl<const TEST: usize> Steppable for Slow<TEST> {
    fn about() -> About {
        About::new("slow", "Slow", "Takes its time.")
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn run(&mut self, _: &View, _: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        RUNNING[TEST].fetch_add(1, SeqCst);
        let steps_a_round = if tracer.is_on() { 1 } else { 5000 };
        let outcome = (0..180).try_for_each(|_| {
            if IS_SLOW[TEST].load(SeqCst) {
                std::thread::sleep(Duration::from_millis(400));
            }
            (0..steps_a_round).try_for_each(|_| tracer.emit(|| Event::EdgesAdvanced))
        });
        RUNNING[TEST].fetch_sub(1, SeqCst);
        outcome
    }
}

fn open<const TEST: usize>(desk: &Desk, tab: TabId) -> Window {
    let mut registry = Registry::default();
    registry.add(Algorithm::of::<Slow<TEST>>()).unwrap();
    let mut window = desk.start(registry, Launch { tab: Some(tab), ..Launch::default() });
    window.settle();
    window
}

#[test]
fn a_fast_run_ends_when_another_algorithm_or_tab_is_chosen() {
    let desk = Desk::new();
    let mut window = open::<0>(&desk, TabId::Fast);
    let slow = window.state().algorithm.clone();
    IS_SLOW[0].store(true, SeqCst);
    window.size *= 0.9;
    window.wait_until(|_| RUNNING[0].load(SeqCst) == 1);
    window.type_text("1");
    window.wait_until(|_| RUNNING[0].load(SeqCst) == 0);

    window.wait_for("frames a second");
    window.app.state.algorithm = slow.clone();
    window.wait_for("Drawing the first frame");
    window.type_text("1c");
    window.app.state.versus = Some(slow);
    window.wait_until(|_| RUNNING[0].load(SeqCst) == 2);
    window.type_text("s");
    window.wait_until(|_| RUNNING[0].load(SeqCst) == 0);
}

#[test]
fn closing_the_export_dialog_ends_the_export() {
    let desk = Desk::new();
    let mut window = open::<1>(&desk, TabId::Step);
    window.press(Key::End);
    IS_SLOW[1].store(true, SeqCst);
    window.click("☰");
    window.click("Export a figure");
    window.click("blackboard-slow");
    window.replace_text(desk.path("figure"));
    window.press(Key::Enter);
    window.wait_until(|_| RUNNING[1].load(SeqCst) == 1);
    window.click("Cancel");
    window.wait_until(|_| RUNNING[1].load(SeqCst) == 0);
    assert!(!desk.path("figure.svg").exists());
}

/// A page measures in laps, each a task of its own.
#[test]
fn a_measurement_goes_on_after_the_task_that_began_it() {
    let viewpoint = Desk::new().step("first").state().viewpoint.clone();
    let mut bench = Bench::new(viewpoint, Plan { runs: 1, orbit: 0.0 }, Registry::default().parse("naive").unwrap());
    let mut progress = bench.begin(&Registry::default().parse("scanline").unwrap()).unwrap();
    assert!(matches!(progress, Progress::Unfinished(_)));
    while let Progress::Unfinished(series) = progress {
        std::mem::take(&mut bench.cancellation).cancel();
        progress = bench.resume(series).unwrap();
    }
    assert!(matches!(progress, Progress::Done(measured) if measured.differing == 0));
}
