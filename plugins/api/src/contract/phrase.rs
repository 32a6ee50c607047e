use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::PolygonId;

/// A sentence of a plugin's own, with gaps that are filled only when it is shown.
///
/// `{}` takes the next number, and `{polygon}` the polygon's name.
///
/// ```
/// # use zstep_api::{Phrase, PolygonId};
/// let phrase = Phrase::new("{polygon} is number {} in the list.").about(PolygonId::default()).with(3);
/// assert_eq!(phrase.text(|_| "A".into()), "A is number 3 in the list.");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Phrase {
    /// The sentence with its gaps.
    #[serde(rename = "text")]
    pub template: Cow<'static, str>,
    /// The polygon that it is about.
    #[serde(flatten)]
    pub polygon: Option<PolygonId>,
    /// The numbers for its gaps. In a table's row, they are also the cells.
    #[serde(skip_serializing_if = "SmallVec::is_empty")]
    pub numbers: SmallVec<[f64; 3]>,
    /// Its line of the pseudocode, from 1, if the kind of its event does not settle that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u8>,
    /// A counter of the plugin's own, and how much this step adds to it.
    #[serde(skip)]
    pub counts: Option<(&'static str, u32)>,
    /// A bit for each of the first numbers that is a depth.
    #[serde(skip)]
    depths: u8,
}

impl Phrase {
    /// A sentence. It is boxed so that events stay small.
    pub fn new(template: impl Into<Cow<'static, str>>) -> Box<Self> {
        Box::new(Self { template: template.into(), ..Self::default() })
    }

    /// Names its polygon.
    pub fn about(mut self: Box<Self>, polygon: PolygonId) -> Box<Self> {
        self.polygon = Some(polygon);
        self
    }

    /// Adds a number.
    pub fn with(mut self: Box<Self>, number: impl Into<f64>) -> Box<Self> {
        self.numbers.push(number.into());
        self
    }

    /// Adds a [distance](crate::View::distance), which is shown as the scene's convention counts depth. It must be
    /// among the first eight numbers.
    pub fn with_depth(mut self: Box<Self>, distance: f64) -> Box<Self> {
        self.depths |= 1_u8.checked_shl(self.numbers.len() as u32).unwrap_or(0);
        self.with(distance)
    }

    /// The same phrase with its depths converted.
    pub fn map_depths(&self, convert: impl Fn(f64) -> f64) -> Self {
        let mut phrase = self.clone();
        for (index, number) in phrase.numbers.iter_mut().enumerate().take(8) {
            if self.depths >> index & 1 != 0 {
                *number = convert(*number);
            }
        }
        phrase
    }

    /// Names its line of the pseudocode.
    pub fn on_line(mut self: Box<Self>, line: u8) -> Box<Self> {
        self.line = Some(line);
        self
    }

    /// Makes the step add to a counter, which appears under this label.
    pub fn counting(mut self: Box<Self>, label: &'static str, amount: u32) -> Box<Self> {
        self.counts = Some((label, amount));
        self
    }

    /// The memory that it holds beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        let text = if let Cow::Owned(text) = &self.template { text.capacity() } else { 0 };
        text + if self.numbers.spilled() { size_of_val(&self.numbers[..]) } else { 0 }
    }

    /// The sentence with its gaps filled.
    pub fn text(&self, name: impl Fn(PolygonId) -> String) -> String {
        let mut numbers =
            self.numbers.iter().map(|n| if n.fract() == 0.0 { format!("{n}") } else { format!("{n:.3}") });
        let mut parts = self.template.split("{}");
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            text.extend([numbers.next().as_deref().unwrap_or("{}"), part]);
        }
        self.polygon.map_or_else(|| text.clone(), |polygon| text.replace("{polygon}", &name(polygon)))
    }
}
