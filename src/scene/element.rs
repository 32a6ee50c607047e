//! The things that a scene's text lists, by their place in it.

use super::SceneFile;
use super::syntax::Node;

/// The scene's own fields, or the item of one of its lists that has this index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Element {
    #[default]
    Scene,
    Camera(usize),
    Polygon(usize),
    Model(usize),
    Expectation(usize),
    Stop(usize),
}

type List = (&'static str, fn(usize) -> Element);

pub(super) const LISTS: [List; 5] = [
    ("cameras", Element::Camera),
    ("polygons", Element::Polygon),
    ("models", Element::Model),
    ("expect", Element::Expectation),
    ("tour", Element::Stop),
];

impl Element {
    pub fn index(self) -> usize {
        match self {
            Self::Scene => 0,
            Self::Camera(at) | Self::Polygon(at) | Self::Model(at) | Self::Expectation(at) | Self::Stop(at) => at,
        }
    }

    fn list(self) -> Option<List> {
        LISTS.into_iter().find(|(_, item)| item(self.index()) == self)
    }

    /// The field that lists it.
    pub(super) fn list_name(self) -> &'static str {
        self.list().map_or("", |(name, _)| name)
    }

    /// The item of the same list that has another index.
    pub fn sibling(self, index: usize) -> Self {
        self.list().map_or(self, |(_, item)| item(index))
    }

    pub(super) fn node(self, root: Node) -> Node {
        self.list().map_or(root, |(name, _)| root.at(name).nth(self.index()))
    }
}

impl SceneFile {
    /// The length of an element's list. A scene that lists no camera has one all the same.
    pub fn count_of(&self, element: Element) -> usize {
        match element {
            Element::Scene => 1,
            Element::Camera(_) => self.camera_entries().len(),
            Element::Polygon(_) => self.polygons.len(),
            Element::Model(_) => self.models.len(),
            Element::Expectation(_) => self.expect.len(),
            Element::Stop(_) => self.tour.len(),
        }
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> {
        let listed = LISTS.into_iter().flat_map(|(_, item)| (0..self.count_of(item(0))).map(item));
        [Element::Scene].into_iter().chain(listed)
    }

    /// The name of a camera, a polygon or a model.
    pub fn name_of(&self, element: Element) -> Option<String> {
        match element {
            _ if element.index() >= self.count_of(element) => None,
            Element::Camera(index) => Some(self.camera_names().swap_remove(index)),
            Element::Polygon(index) => Some(self.polygon_name(index)),
            Element::Model(index) => Some(self.models[index].object_name()),
            _ => None,
        }
    }

    /// The polygons and models that have a name.
    pub fn objects_named(&self, name: &str) -> impl Iterator<Item = Element> {
        let polygons = self.polygons.len();
        let places = self.object_names().enumerate().filter(move |(_, other)| other == name);
        places.map(move |(place, _)| place.checked_sub(polygons).map_or(Element::Polygon(place), Element::Model))
    }
}
