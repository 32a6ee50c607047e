//! Asks a step's family how to word it and where to show it.

use zstep_api::{Drawing, Event, Fragment, Phrase, Rect};

use super::common::{
    Facts, KeyStep, Lane, Ledger, Narrator, Present, Reading, Sentence, State, Working, present_polygon, say,
};
use super::list::{FAMILIES, family_of};
use super::pyramid::Candidate;

/// Whether a step has anything that moves.
pub fn has_motion(event: &Event) -> bool {
    (family_of(event).has_motion)(event)
}

pub fn facts_of(event: &Event) -> Facts<'_> {
    (family_of(event).facts)(event)
}

pub fn lane_of(event: &Event) -> Lane {
    (family_of(event).lane)(event)
}

pub fn key_step(event: &Event) -> Option<KeyStep> {
    (family_of(event).key_step)(event)
}

/// The case that chooses a step's line of the pseudocode. The ledger is that after the step.
pub fn case_of(event: &Event, ledger: &Ledger) -> &'static str {
    let is_of_box = ledger.candidate.is_some_and(Candidate::is_node);
    (family_of(event).case)(event, ledger).unwrap_or(if is_of_box { "box" } else { "" })
}

impl Narrator {
    /// A step in a few words.
    pub fn label(&self, event: &Event) -> String {
        let subject = event.phrase().map_or(event.polygon().map(Fragment::from), Phrase::subject);
        let name = subject.map(|fragment| self.fragment(fragment)).unwrap_or_default();
        match event.phrase().filter(|phrase| !phrase.label.is_empty()) {
            Some(phrase) => phrase.label.replace("{polygon}", &name),
            None => (family_of(event).label)(self, event, &name).unwrap_or_else(|| "step".into()),
        }
    }

    /// The sentence for the step that `state` has [arrived at](State::arrive_at): the plugin's own, or its family's.
    pub fn tell(&self, event: &Event, state: &State) -> Sentence {
        let own = event.phrase().filter(|phrase| !phrase.template.trim().is_empty()).map(|phrase| self.word(phrase));
        let name = event.polygon().map(|polygon| self.fragment(state.ledger.part_of(polygon))).unwrap_or_default();
        let sentence = own.or_else(|| (family_of(event).sentence)(self, event, &name, state)).unwrap_or_else(|| {
            let label = self.label(event);
            say!("A step of the plugin's own: {label}.", "", "")
        });
        self.with_remarks(sentence, event, state.ledger.at)
    }
}

impl Present {
    /// What the present step did, and why.
    pub fn sentence(&self) -> Sentence {
        self.event().map_or_else(|| self.narrator.opening(), |event| self.narrator.tell(event, &self.state))
    }

    /// What stands beside a line of the pseudocode that asks for `${=name}`, if that has a value now.
    pub fn value(&self, name: &str) -> Option<Sentence> {
        FAMILIES.iter().find_map(|family| (family.value)(self, name))
    }

    /// The sums of a procedure of the pseudocode, if the present step gives it something to work on.
    pub fn working(&self, procedure: &str) -> Option<Working> {
        FAMILIES.iter().find_map(|family| (family.working)(self, procedure))
    }

    pub fn readings(&self) -> Vec<Reading> {
        self.settled_tally().readings(&self.narrator.about, self.view())
    }

    /// What the present step draws over the picture and the view from outside.
    pub fn drawings(&self) -> Vec<Drawing> {
        let own = self.own_drawings().map(<[_]>::to_vec).or_else(|| self.half_planes());
        own.unwrap_or_else(|| self.along_ray().into_iter().chain(self.facing_arrows()).flatten().collect())
    }

    /// The one pixel that is being decided.
    pub fn present_pixel(&self) -> Option<(u16, u16)> {
        self.tried_pixel().or_else(|| self.present_ray().map(|(_, pixel)| pixel))
    }
}

/// The pixels that the present step names.
pub fn present_area(present: &Present) -> Option<Rect> {
    let event = present.event()?;
    present.present_pixel().map(|(x, y)| Rect::pixel(x, y)).or_else(|| (family_of(event).area)(present, event))
}

/// Where to look to see the present step: the pixels that it names, or else its polygon, its row or its node.
pub fn whereabouts(present: &Present) -> Option<Rect> {
    let ledger = &present.state.ledger;
    let frame = present.view().frame();
    let polygon = || Some(present.narrator.shape(present_polygon(present)?)?.bounds);
    let row = || ledger.scan.row.map(|y| Rect::new(frame.columns(), y..y + 1));
    let area = present_area(present).or_else(polygon).or_else(row).or(ledger.candidate.map(|it| it.area))?;
    Some(area.intersect(frame)).filter(|area| !area.is_empty())
}
