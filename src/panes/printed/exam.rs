//! A run as an exam asks for it: a line for each row of a sweep, or for each polygon that a pyramid tests.

use std::ops::Range;

use serde_json::{Value, json};
use zstep_api::{Capability, Event, PolygonId};

use crate::families::{ActiveEdge, Narrator};
use crate::figure::Highlight;
use crate::figure::table::{Column, Field, Row, Table};
use crate::replay::Replay;
use crate::text::typed;

/// What the pyramid has said so far of each polygon of a small scene.
pub fn verdicts(replay: &Replay) -> Option<Table<'static>> {
    const MAX_FACES: u32 = 12;
    if !replay.uses(Capability::ZPyramid) || replay.view().world().face_count() > MAX_FACES {
        return None;
    }
    let mut verdicts: Vec<(PolygonId, &str)> = Vec::new();
    for (_, step) in replay.steps.range(1..replay.at() + 1) {
        match (&step.event, verdicts.last_mut()) {
            (Event::PolygonStarted { polygon, .. }, _) => verdicts.push((*polygon, "not decided yet")),
            (Event::PolygonRejected(_), Some((_, verdict))) => *verdict = "rejected",
            (Event::SpanDrawn { .. } | Event::PixelDrawn { .. }, Some((_, verdict))) => *verdict = "drawn",
            _ => {}
        }
    }
    let columns = vec![Column::text("verdict", "rejected or drawn", 0, "")];
    let row = |&(polygon, verdict): &(PolygonId, &str)| Row {
        about: Highlight::of_polygon(polygon),
        ..Row::new([Field::text(verdict)])
    };
    Some(Table { title: "The pyramid's verdicts".into(), ..Table::of(String::new(), columns, verdicts, row) })
}

/// The table for the sweep that has these steps. It leaves the replay within that sweep.
pub fn rows(replay: &mut Replay, sweep: Range<usize>) -> Table<'static> {
    let is_one_table = replay.uses(Capability::SortedEdges);
    let names_polygons = !replay.steps.sweeps_each_polygon && replay.view().world().face_count() > 1;
    let mut lines = Vec::new();
    for start in replay.steps.rows.within(sweep.clone()).to_vec().into_iter().map(|step| step as usize) {
        replay.seek(replay.ready_to_fill(start));
        let scan = &replay.state().ledger.scan;
        let y = Field::whole(scan.row.unwrap_or(0));
        let edges = active(&replay.narrator, &if is_one_table { scan.edges_by_x() } else { scan.edges() });
        let steps = replay.at() + 1..replay.steps.rows.after(start).unwrap_or(usize::MAX).min(sweep.end);
        let runs = written(replay, steps);
        lines.push(vec![y, edges, filled(&replay.narrator, &runs, names_polygons)]);
    }
    let words = |id: &str, label: &str| Column::text(id, label, 0, "");
    let heading = format!("active edges ({}, x, dx)", replay.narrator.end_label());
    let columns = vec![Column::new("y", "y", 0, ""), words("edges", &heading), words("filled", "pixels filled")];
    Table::of(String::new(), columns, lines, |cells| Row::new(cells.clone()))
}

fn active(narrator: &Narrator, edges: &[ActiveEdge]) -> Field {
    let mut texts = Vec::new();
    let mut values = Vec::new();
    for ActiveEdge { entry, .. } in edges {
        let name = narrator.edge(entry.polygon, entry.edge);
        let x = narrator.units.place(entry.x) + 0.0;
        let end = narrator.end(entry);
        texts.push(format!("{name} ({}, {}, {})", typed(end), typed(x), typed(entry.dx)));
        let mut value = json!({"polygon": narrator.polygon(entry.polygon), "edge": name, "x": x, "dx": entry.dx + 0.0});
        if narrator.units.lists_ymax() {
            value["ymax"] = end.into();
        } else {
            value["dy"] = entry.dy.into();
        }
        values.push(value);
    }
    Field::new(values, if texts.is_empty() { "none".into() } else { texts.join(", ") })
}

/// The runs of pixels that some steps write, in order.
fn written(replay: &mut Replay, steps: Range<usize>) -> Vec<(PolygonId, Range<u16>)> {
    let mut runs: Vec<(PolygonId, Range<u16>)> = Vec::new();
    for step in steps {
        let Some(event) = replay.steps.get(step).map(|step| step.event.clone()) else { break };
        let mut pixels = Vec::new();
        if let Event::SpanDrawn { tested: true, .. } = event {
            replay.seek(step);
            pixels.extend(replay.pixel_tests().iter().filter(|test| test.is_written()).map(|test| test.x));
        } else {
            event.each_span(|span, _| pixels.extend(span.x0..span.x1));
        }
        let polygon = event.polygon().unwrap_or_default();
        for x in pixels {
            match runs.last_mut() {
                Some((id, run)) if *id == polygon && run.end == x => run.end += 1,
                _ => runs.push((polygon, x..x + 1)),
            }
        }
    }
    runs
}

fn filled(narrator: &Narrator, runs: &[(PolygonId, Range<u16>)], names_polygons: bool) -> Field {
    let text = |(polygon, run): &(PolygonId, Range<u16>)| {
        let name = if names_polygons { narrator.polygon(*polygon) + " " } else { String::new() };
        if run.len() == 1 { format!("{name}{}", run.start) } else { format!("{name}{} to {}", run.start, run.end - 1) }
    };
    let value = |(polygon, run): &(PolygonId, Range<u16>)| json!({"polygon": narrator.polygon(*polygon), "x0": run.start, "x1": run.end});
    let texts: Vec<String> = runs.iter().map(text).collect();
    let values: Value = runs.iter().map(value).collect();
    Field::new(values, if runs.is_empty() { "none".into() } else { texts.join(", ") })
}
