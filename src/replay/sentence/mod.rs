//! One plain sentence for each step, made from its event when it is shown.

mod blocks;
mod culling;
mod drawing;
mod programs;
mod rays;
mod sweeping;
mod triangles;
mod words;

pub(super) use triangles::is_lost_by_rounding;
pub use triangles::{stored_depth, weights, written_dot};
pub use words::Sentence;
use words::say;
use zstep_api::{About, Event, Phrase};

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

    /// A plugin's own words, in the scene's numbers.
    pub fn word(&self, phrase: &Phrase) -> Sentence {
        let phrase = phrase.map_depths(|distance| self.units.depth(distance));
        Sentence(phrase.worded(|polygon| self.polygon(polygon)).map(|part| printable(&part)))
    }

    fn tell_event(&self, event: &Event, state: &State) -> Sentence {
        if let Some(phrase) = event.phrase() {
            let sentence = self.word(phrase);
            if !sentence.to_string().trim().is_empty() {
                return sentence;
            }
            let name = self.label(event);
            let Event::TreeNode { node, .. } = event else {
                return say!("A step of the plugin's own: {name}.", "", "");
            };
            let fate = fate_in_words(node.fate);
            return say!("In the tree, {name} ", "is {fate}", ".");
        }
        let name = event.polygon().map(|polygon| self.fragment(state.ledger.part_of(polygon))).unwrap_or_default();
        let tellers = [
            Self::tell_triangle,
            Self::tell_drawing,
            Self::tell_scan,
            Self::tell_culling,
            Self::tell_blocks,
            Self::tell_ray,
        ];
        tellers.into_iter().find_map(|tell| tell(self, event, &name, state)).unwrap_or_else(|| {
            let kind: &str = event.kind().into();
            say!("A step of the kind ", "{kind}", ".")
        })
    }
}
