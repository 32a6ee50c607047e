use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize};
use smallvec::SmallVec;

use super::details::Side;
use super::digits::{told_apart, written};
use crate::{Drawing, Fragment, Group, PolygonId, bytes_of};

/// A sentence names no more polygons of a group than this.
const MAX_IN_SENTENCE: usize = 4;

/// A sentence of a plugin's own, with gaps that are filled only when it is shown.
///
/// | Gap | Takes |
/// |---|---|
/// | `{}` | The next number |
/// | `{polygon}` | The name of what it is [about](Self::about) |
/// | `{names}` | The next group that it is [naming](Self::naming) |
/// | `{plane}` | The formula of the plane that it is [drawing](Self::drawing) |
/// | `{*}` | Nothing. The words between two of these are the sentence's point. |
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
    #[serde(skip_serializing_if = "is_whole")]
    fragment: u32,
    /// The numbers for its gaps. In a table's row, they are also the cells.
    #[serde(skip_serializing_if = "SmallVec::is_empty")]
    #[serde(deserialize_with = "nulls_are_infinite")]
    pub numbers: SmallVec<[f64; 3]>,
    /// Its line of the pseudocode, from 1, if the kind of its event does not settle that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u8>,
    /// Or else, the case of its kind that names that line.
    #[serde(skip)]
    pub(super) case: &'static str,
    /// The step in a few words, for lists of steps. `{polygon}` takes the name of what it is about.
    #[serde(skip)]
    pub label: &'static str,
    /// A counter of the plugin's own, and how much this step adds to it.
    #[serde(skip)]
    pub counts: Option<(&'static str, u32)>,
    /// A bit for each of the first numbers that is a depth.
    #[serde(skip)]
    depths: u8,
    /// Whether no difference between its numbers is too small to be shown.
    #[serde(skip)]
    is_exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    shows: Option<Box<Details>>,
}

fn is_whole(fragment: &u32) -> bool {
    *fragment == 0
}

/// Most phrases have none of these, so they are boxed together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Details {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    names: Vec<Group>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lists: Vec<Group>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<(Cow<'static, str>, Phrase)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    drawings: Vec<Drawing>,
}

/// JSON has no infinity, so a trace has null in its place.
fn nulls_are_infinite<'de, D: Deserializer<'de>>(deserializer: D) -> Result<SmallVec<[f64; 3]>, D::Error> {
    let numbers = Vec::<Option<f64>>::deserialize(deserializer)?;
    Ok(numbers.into_iter().map(|number| number.unwrap_or(f64::INFINITY)).collect())
}

impl Phrase {
    /// A sentence. It is boxed so that events stay small.
    pub fn new(template: impl Into<Cow<'static, str>>) -> Box<Self> {
        Box::new(Self { template: template.into(), ..Self::default() })
    }

    /// Names its polygon.
    pub fn about(self: Box<Self>, polygon: PolygonId) -> Box<Self> {
        self.about_fragment(polygon.into())
    }

    /// The same for a part of one.
    pub fn about_fragment(mut self: Box<Self>, fragment: Fragment) -> Box<Self> {
        self.polygon = Some(fragment.polygon);
        self.fragment = fragment.number;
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

    /// Declares that its verdict rests on its numbers as they are, so that each gets as many digits as that takes.
    #[doc(hidden)]
    pub fn exactly(mut self: Box<Self>) -> Box<Self> {
        self.is_exact = true;
        self
    }

    /// Adds the polygons for a gap `{names}`.
    pub fn naming(mut self: Box<Self>, members: impl IntoIterator<Item = impl Into<Fragment>>) -> Box<Self> {
        push(&mut self.shows.get_or_insert_default().names, Group::new("", members));
        self
    }

    /// Adds a list for [`Structure::Lists`](crate::Structure::Lists).
    pub fn listing(
        mut self: Box<Self>,
        heading: &'static str,
        members: impl IntoIterator<Item = impl Into<Fragment>>,
    ) -> Box<Self> {
        push(&mut self.shows.get_or_insert_default().lists, Group::new(heading, members));
        self
    }

    /// Gives the value for `${=name}` in the pseudocode. It stands during this step and the steps that this one holds.
    #[allow(clippy::boxed_local, reason = "a phrase comes in a box")]
    pub fn valuing(mut self: Box<Self>, name: &'static str, value: Box<Self>) -> Box<Self> {
        push(&mut self.shows.get_or_insert_default().values, (name.into(), *value));
        self
    }

    /// Adds drawings. They show during this step, and during those that it holds which have none of their own.
    pub fn drawing(mut self: Box<Self>, drawings: impl IntoIterator<Item = Drawing>) -> Box<Self> {
        for drawing in drawings {
            push(&mut self.shows.get_or_insert_default().drawings, drawing);
        }
        self
    }

    /// Names its line of the pseudocode.
    pub fn on_line(mut self: Box<Self>, line: u8) -> Box<Self> {
        self.line = Some(line);
        self
    }

    /// Names that line by its tag, `@Kind:case`.
    pub fn in_case(mut self: Box<Self>, case: &'static str) -> Box<Self> {
        self.case = case;
        self
    }

    /// Gives the step in a few words.
    pub fn labelled(mut self: Box<Self>, label: &'static str) -> Box<Self> {
        self.label = label;
        self
    }

    /// Makes the step add to a counter: one that is [declared](crate::About::own_counter), or else one with this label.
    pub fn counting(mut self: Box<Self>, counter: &'static str, amount: u32) -> Box<Self> {
        self.counts = Some((counter, amount));
        self
    }

    /// What it is about.
    pub fn subject(&self) -> Option<Fragment> {
        self.polygon.map(|polygon| Fragment { polygon, number: self.fragment })
    }

    /// See [`Self::listing`].
    pub fn lists(&self) -> &[Group] {
        self.shows.as_ref().map_or(&[], |shows| &shows.lists)
    }

    /// See [`Self::drawing`].
    pub fn drawings(&self) -> &[Drawing] {
        self.shows.as_ref().map_or(&[], |shows| &shows.drawings)
    }

    /// See [`Self::valuing`].
    pub fn value(&self, name: &str) -> Option<&Self> {
        self.shows.as_ref()?.values.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// The side of its plane on which it finds its polygon, if it gives the value `side`.
    #[doc(hidden)]
    pub fn side(&self) -> Option<Side> {
        self.value("side")?.template.parse().ok()
    }

    /// The highest face number that it names anywhere.
    pub fn highest_face(&self) -> Option<u32> {
        let own = self.polygon.map(|polygon| polygon.face);
        let Some(shows) = &self.shows else { return own };
        let grouped = shows.names.iter().chain(&shows.lists).flat_map(|group| &group.first);
        let drawn =
            shows.drawings.iter().filter_map(|it| if let Drawing::Outline { of, .. } = it { Some(of) } else { None });
        let valued = shows.values.iter().filter_map(|(_, value)| value.highest_face());
        grouped.chain(drawn).map(|fragment| fragment.polygon.face).chain(valued).chain(own).max()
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

    /// The memory that it holds beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        let text = if let Cow::Owned(text) = &self.template { text.capacity() } else { 0 };
        let numbers = if self.numbers.spilled() { size_of_val(&self.numbers[..]) } else { 0 };
        text + numbers + self.shows.as_deref().map_or(0, Details::bytes)
    }

    /// The sentence with its gaps filled.
    pub fn text(&self, name: impl Fn(PolygonId) -> String) -> String {
        self.worded(name).concat()
    }

    /// The same in three parts, of which the middle one is its point.
    pub fn worded(&self, name: impl Fn(PolygonId) -> String) -> [String; 3] {
        let name = |fragment: Fragment| match fragment.number {
            0 => name(fragment.polygon),
            number => format!("{}/{number}", name(fragment.polygon)),
        };
        let decimals = self.decimals();
        let write =
            |&number: &f64| if self.is_exact { told_apart(number, &self.numbers) } else { written(number, decimals) };
        let mut numbers = self.numbers.iter().map(write);
        let mut groups = self.shows.iter().flat_map(|shows| &shows.names);
        let mut parts: [String; 3] = Default::default();
        let mut part = 0;
        let mut pieces = self.template.split('{');
        parts[0] += pieces.next().unwrap_or_default();
        for piece in pieces {
            let filled = piece.split_once('}').and_then(|(gap, rest)| {
                let word = match gap {
                    "" => numbers.next()?,
                    "polygon" => name(self.subject()?),
                    "names" => listed(groups.next()?, name),
                    "plane" => self.drawings().iter().find_map(Drawing::formula)?,
                    "*" => {
                        part = (part + 1).min(2);
                        String::new()
                    }
                    _ => return None,
                };
                Some(word + rest)
            });
            parts[part] += &filled.unwrap_or_else(|| format!("{{{piece}"));
        }
        parts
    }

    /// Three, or more if it takes that to tell its numbers from each other and from 0.
    fn decimals(&self) -> usize {
        let distinct = |decimals: usize| {
            let mut texts: Vec<String> = self.numbers.iter().chain(&[0.0]).map(|&it| written(it, decimals)).collect();
            texts.sort_unstable();
            texts.dedup();
            texts.len()
        };
        let most = distinct(7);
        (3..7).find(|&decimals| distinct(decimals) == most).unwrap_or(7)
    }
}

/// A recording holds millions of these lists, so none keeps spare room.
fn push<T>(list: &mut Vec<T>, item: T) {
    list.reserve_exact(1);
    list.push(item);
}

/// `A`, `A and B`, `A, B, C and 12 more`.
fn listed(group: &Group, name: impl Fn(Fragment) -> String) -> String {
    let named = if group.count() > MAX_IN_SENTENCE as u64 { MAX_IN_SENTENCE - 1 } else { MAX_IN_SENTENCE };
    let mut words: Vec<String> = group.first.iter().copied().take(named).map(name).collect();
    let more = group.count() - words.len() as u64;
    if more > 0 {
        words.push(format!("{more} more"));
    }
    match words.pop() {
        None => "nothing".into(),
        Some(last) if words.is_empty() => last,
        Some(last) => format!("{} and {last}", words.join(", ")),
    }
}

impl Details {
    fn bytes(&self) -> usize {
        let groups = self.names.iter().chain(&self.lists).map(|group| bytes_of(&group.first));
        let values = self.values.iter().map(|(_, value)| value.heap_bytes());
        let outlines = self
            .drawings
            .iter()
            .map(|it| if let Drawing::Outline { corners, .. } = it { bytes_of(corners) } else { 0 });
        let lists = bytes_of(&self.names) + bytes_of(&self.lists) + bytes_of(&self.values) + bytes_of(&self.drawings);
        size_of::<Self>() + lists + groups.chain(values).chain(outlines).sum::<usize>()
    }
}
