//! Holds a run against the expectation `Culled`.

use rustc_hash::FxHashSet;
use zstep_api::{Cover, Event, Polygon, Stop};

use crate::families::{Facts, facts_of};
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::text::count;

/// Why an object is not culled.
pub struct NotCulled {
    pub cause: String,
    /// The step that shows it.
    pub step: Option<usize>,
}

fn covers_a_pixel(polygon: &Polygon) -> bool {
    let cover = Cover::new(polygon);
    polygon.bounds.rows().any(|y| polygon.bounds.columns().any(|x| cover.covers(x, y)))
}

/// `None` if the algorithm skips all of the object as hidden.
pub fn why_not_culled(
    viewpoint: &Viewpoint,
    algorithm: &ChosenAlgorithm,
    is_program: bool,
    name: &str,
    cancellation: &Cancellation,
) -> Result<Option<NotCulled>, Stop> {
    let view = viewpoint.view();
    let faces = viewpoint.scene.faces_named(name);
    let mut runner = algorithm.prepare(&view)?.until(cancellation);
    let mut steps = 0;
    let mut first_work = None;
    let mut has_culled = false;
    let mut named = FxHashSet::default();
    runner.run_stepped(&view, &mut |event: Event, _: u8| {
        steps += 1;
        let facts = facts_of(&event);
        let face = event.polygon().map(|polygon| polygon.face);
        let mut work = facts.work;
        event.each_span(|_, _| work = Some(Facts::SCAN_CONVERTS));
        if let Some(work) = work.filter(|_| face.is_some_and(|face| faces.contains(face))) {
            first_work.get_or_insert((steps, work));
        }
        if facts.culls {
            has_culled = true;
            named.extend(facts.faces.iter().copied().chain(face).filter(|&face| faces.contains(face)));
        }
        Ok(())
    })?;
    let failure =
        |why: String, step| Ok(Some(NotCulled { cause: format!("`{name}` should be culled, but {why}"), step }));
    let who = if is_program { "your program".into() } else { algorithm.to_string() };
    if let Some((step, work)) = first_work {
        let in_all = if has_culled { "" } else { ", and culls nothing at all" };
        return failure(format!("{who} {work} it at step {}{in_all}", count(step)), Some(step));
    }
    // A program may tell only of the pixels that it writes, so a face that it is silent about may have been tested.
    let mut is_in_view = false;
    let mut unnamed = None;
    let _ = faces.each_polygon(&view, |polygon| {
        if covers_a_pixel(polygon) {
            is_in_view = true;
            unnamed = Some(polygon.id.face).filter(|face| is_program && !named.contains(face));
        }
        if unnamed.is_some() || (is_in_view && !is_program) { Err(Stop::Asked) } else { Ok(()) }
    });
    match unnamed {
        _ if !is_in_view => failure("nothing hides it: it is turned away, too thin or out of view".into(), None),
        Some(face) => failure(format!("{who} never says that it culls face {face}, as with `culled`"), None),
        None if !has_culled => failure(format!("no step of {who} culls anything"), None),
        None => Ok(None),
    }
}
