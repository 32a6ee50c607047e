//! Where in a run a tour's stop lies, and how to name a step by what happens in it.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use zstep_api::{Event, Kind, NodeId};

use super::{Replay, check_part};
use crate::families::{FAMILIES, facts_of, has_parts};
use crate::platform::give_way;
use crate::scene::{Faces, Happening, Moment, TourStop, nearest};
use crate::text::{Position, count};

/// A step, with the face and the row that it is about.
struct Subject<'a> {
    step: usize,
    event: &'a Event,
    face: Option<u32>,
    row: Option<u16>,
}

/// The names of all kinds of step, and of their parts.
pub fn kinds_of_step() -> impl Iterator<Item = &'static str> {
    let kinds = FAMILIES.iter().flat_map(|family| family.kinds).map(|&kind| kind.into());
    kinds.chain(FAMILIES.iter().flat_map(|family| &family.parts).map(|parts| parts.name))
}

impl Replay {
    /// The place of a stop in what has been recorded, or why there is none. It may seek.
    pub fn find_stop(&mut self, stop: &TourStop) -> Result<Position, String> {
        let found = self.find_recorded(stop);
        match self.failure() {
            Some(cause) if found.is_err() || stop.at == Moment::End || self.steps.is_empty() => Err(cause.into()),
            _ => found,
        }
    }

    /// The present step, named so that it is found again after most edits.
    pub fn present_moment(&self) -> Moment {
        let Some(subject) = self.subjects().take(self.at()).last() else { return Moment::Start };
        if self.is_over() {
            return Moment::End;
        }
        let kind: &str = subject.event.kind().into();
        let name = subject.face.map(|face| self.narrator.scene.object_name(face));
        let happening = Happening { kind, name: name.as_deref(), row: subject.row };
        let nth = self.steps_where(happening, subject.event.kind()).take_while(|&step| step <= subject.step).count();
        Moment::Where { kind: kind.into(), name, row: subject.row, nth: (nth > 1).then_some(nth) }
    }

    fn find_recorded(&mut self, stop: &TourStop) -> Result<Position, String> {
        let total = self.steps.len();
        let mut position = match &stop.at {
            Moment::Start => 0.into(),
            Moment::End => total.into(),
            &Moment::Step(step) if step <= total => step.into(),
            Moment::Step(_) => return Err(format!("{} has steps 0 to {} here", self.algorithm, count(total))),
            &Moment::Row(row) => self.step_of_row(row)?.into(),
            Moment::First(kind) => self.nth(Happening { kind, name: None, row: None }, 1)?,
            Moment::Nth(kind, number) => self.nth(Happening { kind, name: None, row: None }, *number)?,
            Moment::Where { kind, name, row, nth } => {
                self.nth(Happening { kind, name: name.as_deref(), row: *row }, nth.unwrap_or(1))?
            }
        };
        position.part = stop.part.or(position.part);
        check_part(position, position.part.map_or(0, |_| self.part_count(position.step)))?;
        Ok(position)
    }

    fn step_of_row(&mut self, row: u16) -> Result<usize, String> {
        let height = self.view().frame().height();
        if row >= height {
            return Err(format!("the picture has rows 0 to {}", height - 1));
        }
        let step = self.moment_of_row(row).or_else(|| self.first_on_row(row));
        step.ok_or_else(|| format!("{} never comes to row {row}", self.algorithm))
    }

    /// A step that names no face or no row has that of the step which holds it.
    fn subjects(&self) -> impl Iterator<Item = Subject<'_>> {
        let mut holders: Vec<(Option<u32>, Option<u16>)> = Vec::new();
        let faces = self.view().world().face_count();
        self.steps.range(1..usize::MAX).map(move |(step, recorded)| {
            let event = &recorded.event;
            holders.truncate(recorded.depth.into());
            let (outer_face, outer_row) = holders.last().copied().unwrap_or_default();
            let face = event.polygon().map(|polygon| polygon.face).filter(|&face| face < faces).or(outer_face);
            let row = facts_of(event).rows.next().or(outer_row);
            holders.push((face, row));
            Subject { step, event, face, row }
        })
    }

    /// A step is about an object if it is about one of its faces, or about an octree node that holds one.
    fn steps_where(&self, happening: Happening, kind: Kind) -> impl Iterator<Item = usize> {
        let named = happening.name.map(|name| self.narrator.scene.faces_named(name));
        let nodes = OnceCell::new();
        let is_about = move |subject: &Subject, faces: &Faces| {
            let facts = facts_of(subject.event);
            facts.faces.iter().chain(&subject.face).any(|&face| faces.contains(face))
                || facts.node.is_some_and(|node| nodes.get_or_init(|| self.nodes_over(faces)).contains(&node))
        };
        let row = happening.row;
        let is_on_row = move |subject: &Subject| {
            row.is_none_or(|row| subject.row == Some(row) || facts_of(subject.event).rows.contains(&row))
        };
        let fitting = self.subjects().filter(move |subject| {
            subject.event.kind() == kind && is_on_row(subject) && named.as_ref().is_none_or(|it| is_about(subject, it))
        });
        fitting.map(|subject| subject.step)
    }

    /// The nodes that the run names, and that hold one of some faces.
    fn nodes_over(&self, faces: &Faces) -> FxHashSet<NodeId> {
        let Some(octree) = &self.narrator.octree else { return FxHashSet::default() };
        let named: FxHashSet<NodeId> = self.subjects().filter_map(|subject| facts_of(subject.event).node).collect();
        let mut over = FxHashSet::default();
        let mut seen = FxHashSet::default();
        for copy in self.view().world().instances() {
            give_way();
            let numbers = copy.first_face..copy.first_face + copy.mesh.face_count();
            for face in faces.0.iter().flat_map(|range| range.start.max(numbers.start)..range.end.min(numbers.end)) {
                let holder = octree.holder_of(face);
                if !seen.insert(holder) {
                    continue;
                }
                let path = octree.path(holder);
                over.extend(path.iter().filter(|node| named.contains(node)));
                // A run that never enters a copy names no node for its other faces.
                if path.iter().any(|node| octree.holds_copies(*node) && !named.contains(node)) {
                    break;
                }
            }
            seen.clear();
        }
        over
    }

    /// Counted from 1.
    fn nth(&mut self, happening: Happening, number: usize) -> Result<Position, String> {
        let Happening { kind: kind_name, name, row } = happening;
        let index = number.checked_sub(1).ok_or("`Nth` counts from 1, as does `nth`")?;
        let part = FAMILIES.iter().flat_map(|family| &family.parts).find(|parts| parts.name == kind_name);
        let kind = part.map(|parts| parts.of).or(kind_name.parse().ok()).ok_or_else(|| no_such_kind(kind_name))?;
        if let Some(name) = name.filter(|name| self.narrator.scene.file.objects_named(name).next().is_none()) {
            return Err(format!("no polygon or model is named `{name}`"));
        }
        let has_any = |&step: &usize| part.is_none() || has_parts(self.steps.event(step as u32));
        let steps: Vec<usize> = self.steps_where(happening, kind).filter(has_any).take(number).collect();
        let mut passed = 0;
        for step in steps {
            let here = if part.is_some() {
                self.seek(step);
                self.part_count(step)
            } else {
                1
            };
            if index < passed + here {
                return Ok(Position { step, part: part.map(|_| index - passed + 1) });
            }
            passed += here;
        }
        let there_are = if passed == 0 { "no".into() } else { format!("only {}", count(passed)) };
        let of = name.map_or(String::new(), |name| format!(" of `{name}`"));
        let on = row.map_or(" here".into(), |row| format!(" on row {row}"));
        Err(format!("{} has {there_are} {kind_name}{of}{on}", self.algorithm))
    }
}

fn no_such_kind(name: &str) -> String {
    let near = nearest(name, kinds_of_step());
    let hint = near.map_or("`zstep trace --json` shows the kinds".into(), |near| format!("did you mean `{near}`?"));
    format!("there is no kind of step `{name}`; {hint}")
}
