use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::Rect;

/// What has become of a node of a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum NodeFate {
    /// Its turn has come, and nothing is decided yet.
    #[default]
    Visited,
    /// Its children are to be visited.
    Opened,
    /// It was cut into its children, which are to be visited.
    Split,
    /// What it holds is drawn.
    Drawn,
    /// What it holds is hidden.
    Culled,
    /// It is out of sight.
    Outside,
    /// It holds nothing.
    Empty,
    /// It has been made, and no walk has come to it yet.
    Built,
    /// The walk has dealt with what it holds itself, whether or not that shows.
    Done,
}

/// A node of the plugin's own [tree](crate::Structure::Tree), as one step leaves it.
///
/// Its first step settles its parent. A later one gives it a new fate, and keeps whatever else it leaves out.
///
/// ```
/// # use zstep_api::{Event, NodeFate, Phrase, TreeNode};
/// let node = TreeNode::new(7, NodeFate::Culled).under(Some(0)).named("behind the door").holding(12);
/// let step = Event::TreeNode { node, phrase: Phrase::new("The door is shut.") };
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TreeNode {
    /// Any number that no other node has.
    #[serde(rename = "node")]
    pub id: u32,
    /// The number of a node that has had a step already. A root has none.
    pub parent: Option<u32>,
    /// What the tree calls it. It may have the gaps of its step's [`Phrase`](crate::Phrase).
    #[serde(default)]
    pub name: Cow<'static, str>,
    /// How many faces it holds, with those of its children.
    pub faces: Option<u32>,
    /// What has become of it.
    #[serde(default)]
    pub fate: NodeFate,
    /// The pixels that it reaches.
    #[serde(flatten)]
    pub area: Option<Rect>,
}

impl TreeNode {
    /// A node with its fate. It is boxed so that events stay small.
    pub fn new(id: u32, fate: NodeFate) -> Box<Self> {
        Box::new(Self { id, fate, ..Self::default() })
    }

    /// Gives its parent.
    pub fn under(mut self: Box<Self>, parent: Option<u32>) -> Box<Self> {
        self.parent = parent;
        self
    }

    /// Gives its name.
    pub fn named(mut self: Box<Self>, name: impl Into<Cow<'static, str>>) -> Box<Self> {
        self.name = name.into();
        self
    }

    /// Gives the number of its faces.
    pub fn holding(mut self: Box<Self>, faces: u32) -> Box<Self> {
        self.faces = Some(faces);
        self
    }

    /// Gives the pixels that it reaches, which link it with the picture and the view from outside.
    pub fn reaching(mut self: Box<Self>, area: Rect) -> Box<Self> {
        self.area = Some(area);
        self
    }
}
