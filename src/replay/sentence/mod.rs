//! One plain sentence for each step, made from its event when it is shown.

mod culling;
mod drawing;
mod programs;
mod sweeping;
mod words;

use words::say;
pub use words::{Sentence, listed};
use zstep_api::{About, Event};

use super::tree::fate_in_words;
use super::{Narrator, State};
use crate::text::printable;

impl Narrator {
    /// What stands in place of a sentence at step 0.
    pub fn opening(&self, about: &About) -> Sentence {
        let title = printable(&about.title);
        let summary = printable(&about.summary);
        say!("", "{title}", ". {summary}")
    }

    /// The sentence for the step that `state` has [arrived at](State::arrive_at).
    pub fn tell(&self, event: &Event, state: &State) -> Sentence {
        self.with_remarks(self.tell_event(event, state), event, state.ledger.at)
    }

    fn tell_event(&self, event: &Event, state: &State) -> Sentence {
        if let Some(phrase) = event.phrase() {
            let phrase = phrase.map_depths(|distance| self.units.depth(distance));
            let text = printable(&phrase.text(|polygon| self.polygon(polygon)));
            if let (Event::TreeNode { node, .. }, true) = (event, text.trim().is_empty()) {
                let name = self.label(event);
                let fate = fate_in_words(node.fate);
                return say!("In the tree, {name} ", "is {fate}", ".");
            }
            return Sentence([
                if text.trim().is_empty() {
                    format!("A step of the plugin's own: {}.", self.label(event))
                } else {
                    text
                },
                String::new(),
                String::new(),
            ]);
        }
        let name = event.polygon().map(|polygon| self.polygon(polygon)).unwrap_or_default();
        let told = self.tell_drawing(event, &name, state).or_else(|| self.tell_scan(event, &name, state));
        told.or_else(|| self.tell_culling(event, &name, state)).unwrap_or_else(|| {
            let kind: &str = event.kind().into();
            say!("A step of the kind ", "{kind}", ".")
        })
    }
}
