//! A question about a run, with all that its marking needs.

use zstep_api::{Cell, Fragment, PolygonId, Rect};

use super::slip::Slip;
use crate::families::Sentence;
use crate::replay::Position;

/// A kind of question. The score is kept by these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Slope,
    NewEdges,
    EndedEdges,
    NextX,
    SpanPixels,
    Inside,
    Nearest,
    Piercing,
    Octant,
    Farthest,
    Fate,
    Side,
    Order,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Self::Slope => "An edge's dx",
            Self::NewEdges => "Edges that begin",
            Self::EndedEdges => "Edges that end",
            Self::NextX => "The next x",
            Self::SpanPixels => "A span's pixels",
            Self::Inside => "Inside or outside",
            Self::Nearest => "The nearest polygon",
            Self::Piercing => "A piercing's x",
            Self::Octant => "A face's octant",
            Self::Farthest => "A cell's farthest depth",
            Self::Fate => "Culled or not",
            Self::Side => "The side of a plane",
            Self::Order => "The order of painting",
        }
    }
}

/// What a question is about or a choice stands for, so that it can be marked and clicked wherever it shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thing {
    Words,
    Edge(PolygonId, u16),
    /// With the place of the tree's node that holds it.
    Polygon(Fragment, Option<usize>),
    Area(Rect),
    Cell(Cell),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub thing: Thing,
    pub label: String,
    /// The numbers that it takes to decide on it.
    pub detail: String,
    pub is_right: bool,
    /// What is said to someone who decides on it wrongly, and the slip that this is.
    pub why: String,
    pub slip: Option<Slip>,
}

impl Choice {
    pub fn new(thing: Thing, label: impl Into<String>, is_right: bool) -> Self {
        Self { thing, label: label.into(), detail: String::new(), is_right, why: String::new(), slip: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// `by_hand` is what the rounded numbers on the screen give. It is right too.
    Number {
        exact: f64,
        by_hand: f64,
        written: String,
    },
    OneOf(Vec<Choice>),
    AnyOf(Vec<Choice>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Number(f64),
    /// The places of the chosen, in order.
    Picks(Vec<usize>),
    GivenUp,
}

/// A table that holds the answer already, or would mislead, and so is covered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spoiler {
    Buckets,
    /// Where they count an edge's rows down to 0.
    ActiveEdges,
    PolygonsIn,
    /// They are still those of the node before.
    Lists,
    SortedList,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub topic: Topic,
    /// Where the run stands while it is asked, and once it is answered.
    pub before: Position,
    pub after: Position,
    pub text: Sentence,
    /// Numbers that it needs, and that no pane may show.
    pub given: Vec<String>,
    pub about: Thing,
    pub form: Form,
    /// Why the right answer is right.
    pub reason: String,
    /// Whole answers that a slip leads to.
    pub typical: Vec<(Answer, Slip)>,
    pub spoiler: Option<Spoiler>,
    /// Tells a topic's cases apart, so that each gets asked. A higher one teaches more, and 0 only fills up.
    pub case: u8,
}

impl Question {
    /// The `ask` follows the `setting`, and stands out.
    pub fn new(topic: Topic, before: usize, after: usize, setting: &str, ask: &str, form: Form) -> Self {
        Self {
            topic,
            before: before.into(),
            after: after.into(),
            text: Sentence([format!("{setting} "), ask.into(), String::new()]),
            given: Vec::new(),
            about: Thing::Words,
            form,
            reason: String::new(),
            typical: Vec::new(),
            spoiler: None,
            case: 0,
        }
    }

    /// The one pixel that it is about, if there is one.
    pub fn pixel(&self) -> Option<(u16, u16)> {
        let Thing::Area(area) = self.about else { return None };
        (area.pixels() == 1).then_some((area.x0, area.y0))
    }

    pub fn choices(&self) -> &[Choice] {
        match &self.form {
            Form::Number { .. } => &[],
            Form::OneOf(choices) | Form::AnyOf(choices) => choices,
        }
    }
}
