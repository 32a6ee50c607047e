//! What is chosen in the Edit tab.

use crate::scene::{Element, SceneFile};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selection {
    pub element: Element,
    /// A polygon's vertex. For a camera, 0 is the eye and 1 the target.
    pub point: Option<usize>,
}

impl From<Element> for Selection {
    fn from(element: Element) -> Self {
        Self { element, point: None }
    }
}

impl Selection {
    /// The same in another version of the file. A polygon or a model is found by its name.
    pub fn carried_over(self, before: &SceneFile, after: &SceneFile) -> Option<Self> {
        match self.element {
            Element::Polygon(_) | Element::Model(_) => {
                after.objects_named(&before.name_of(self.element)?).next().map(Self::from)
            }
            Element::Stop(index) => {
                let stop = before.tour.get(index)?;
                let moved = after.tour.iter().position(|other| other.is_at_place_of(stop));
                Some(moved.map_or(self, |index| Element::Stop(index).into()))
            }
            _ => Some(self),
        }
    }

    pub fn exists_in(self, file: &SceneFile) -> bool {
        match (self.element, self.point) {
            _ if self.element.index() >= file.count_of(self.element) => false,
            (Element::Polygon(index), Some(vertex)) => vertex < file.polygons[index].vertices().len(),
            _ => true,
        }
    }
}
