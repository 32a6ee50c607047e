//! Every event has a family, and what a plugin is comes from its declarations.

use zstep::api::internal::{RangeError, Side, check_ranges};
use zstep::api::{About, Capability, Counter, Event, Kind, PhaseGroup, Phrase, Structure};
use zstep::families::FAMILIES;
use zstep::replay::Replay;
use zstep::run::Registry;

use crate::{record, viewpoint};

#[test]
fn every_kind_of_event_has_exactly_one_family() {
    let mut owners = [0; Kind::TOTAL];
    for kind in FAMILIES.iter().flat_map(|family| family.kinds) {
        owners[*kind as usize] += 1;
    }
    assert_eq!(owners, [1; Kind::TOTAL], "the families of each kind, in the order of `Event`");
}

#[test]
fn a_family_labels_and_tells_each_step_and_a_plugin_declares_its_counters() {
    for algorithm in Registry::default().all().flat_map(|algorithm| algorithm.variants()) {
        let mut replay = Replay::record(&viewpoint("pierce"), &algorithm);
        for kind in replay.steps.kinds.clone() {
            replay.seek(replay.steps.find(0, true, |step| step.event.kind() == kind).unwrap());
            let event = replay.event().unwrap();
            let family = FAMILIES.iter().find(|family| family.kinds.contains(&kind)).unwrap();
            assert!((family.label)(&replay.narrator, event, "A").is_some(), "{algorithm}: {kind:?} has no label");
            let sentence = (family.sentence)(&replay.narrator, event, "A", replay.state());
            assert!(sentence.is_some() || event.phrase().is_some(), "{algorithm}: {kind:?} has no sentence");
        }
        replay.seek(usize::MAX);
        for (id, _) in &replay.state().ledger.tally.own {
            assert!(replay.about().own_counters.iter().any(|own| own.id == *id), "{algorithm} does not declare {id}");
        }
    }
}

#[test]
fn declared_capabilities_replace_those_that_go_with_the_panes() {
    let undeclared = About::new("mine", "Mine", "").shows(Structure::Pyramid, "Pyramid");
    assert!(undeclared.uses(Capability::ZPyramid) && undeclared.uses(Capability::ZBuffer));
    assert!(!undeclared.clone().counters(&[Counter::Spans]).uses(Capability::ZBuffer));

    let declared = undeclared.capabilities(&[Capability::Rays]).phases(PhaseGroup::Culling, &["ask"]);
    assert!(declared.uses(Capability::Rays) && !declared.uses(Capability::ZPyramid));
    let groups = ["ask", "draw", "think"].map(|phase| declared.group_of(phase));
    assert_eq!(groups, [PhaseGroup::Culling, PhaseGroup::Drawing, PhaseGroup::Other]);
}

#[test]
fn the_interval_scan_line_counts_the_tests_that_it_makes_for_piercings() {
    // Each search for the front polygon takes one test less than there are polygons, and so does each look for a piercing.
    for (algorithm, looks_for_piercings) in [("interval", true), ("interval:pierce=off", false)] {
        let mut replay = record(&viewpoint("pierce"), algorithm);
        let mut tests = 0;
        let mut interval = (0, 0);
        for (_, step) in replay.steps.range(1..usize::MAX) {
            let x = match step.event {
                Event::IntervalStarted { x0, x1, polygons, .. } => {
                    interval = (x1, u64::from(polygons.saturating_sub(1)));
                    x0
                }
                Event::IntervalSplit { x, .. } => x,
                _ => continue,
            };
            tests += interval.1 * (1 + u64::from(looks_for_piercings && x + 1 < interval.0));
        }
        replay.seek(usize::MAX);
        assert!(tests > 0);
        assert_eq!(replay.state().ledger.tally.depth_tests(replay.about()), tests, "{algorithm}");
    }
}

#[test]
fn an_event_s_ranges_are_checked_to_the_last_pixel() {
    let view = viewpoint("first").view();
    let frame = view.frame();
    let check = |fields: &str| check_ranges(&serde_json::from_str(&format!("{{{fields}}}")).unwrap(), &view, false);
    let cell = |level: u8, x: u16| {
        check(&format!(r#""kind":"QuadtreeNodeSplit","level":{level},"x":{x},"y":0,"nearest":1,"farthest":2"#))
    };
    assert_eq!(frame.width(), 48);
    assert_eq!([cell(4, 2), cell(4, 3), cell(200, 0)], [Ok(()), Err(RangeError::Cell), Err(RangeError::Cell)]);
    let span = |x0: u16, x1: u16| check(&format!(r#""kind":"SpanDrawn","face":0,"y":3,"x0":{x0},"x1":{x1}"#));
    assert_eq!(
        [span(0, 48), span(0, 49), span(5, 4)],
        [Ok(()), Err(RangeError::Pixel(frame)), Err(RangeError::Reversed)]
    );
    assert_eq!(
        check(r#""kind":"IntervalSplit","face":0,"y":3,"x":4,"pierces":{"face":3}"#),
        Err(RangeError::Face { face: 3, faces: 3 })
    );
    assert_eq!(check(r#""kind":"RowStarted","y":65535"#), Err(RangeError::Pixel(frame)));
}

#[test]
fn a_phrase_gives_a_side_by_the_documented_keywords() {
    let side = |keyword: &'static str| Phrase::new("").valuing("side", Phrase::new(keyword)).side();
    let sides = ["front", "back", "both", "on it", "left"].map(side);
    assert_eq!(sides, [Some(Side::Front), Some(Side::Back), Some(Side::Both), Some(Side::On), None]);
}
