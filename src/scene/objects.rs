//! Where a scene's elements are: in its text, and among its faces.

use std::ops::Range;

use zstep_api::{Polygon, Projector, Silent, Stop, View};

use super::element::LISTS;
use super::{Element, Scene};

impl Scene {
    /// Where each element is written, in the order of the text. Each of the scene's own fields has a range of its own.
    pub fn spans(&self) -> Vec<(Element, Range<usize>)> {
        let mut spans = Vec::new();
        for field in self.scene_text().root().items() {
            match LISTS.into_iter().find(|(name, _)| field.key.is_some_and(|key| key.as_str() == *name)) {
                Some((_, item)) => {
                    spans.extend(field.value.items().zip(0..).map(|(it, at)| (item(at), it.value.into())));
                }
                None => spans.push((Element::Scene, field.start()..field.value.end)),
            }
        }
        spans
    }

    /// The polygon or the model that a face belongs to.
    pub fn element_of(&self, face: u32) -> Element {
        self.model_of(face).map_or(Element::Polygon(face as usize), |(model, _)| Element::Model(model))
    }

    /// The numbers of an element's faces.
    pub fn faces_of(&self, element: Element) -> Range<u32> {
        match element {
            Element::Polygon(index) => index as u32..index as u32 + 1,
            Element::Model(index) => {
                let faces = |model: usize| self.file.models[model].grid().copies() * self.assets[model].face_count();
                let first = self.file.polygons.len() as u64 + (0..index).map(faces).sum::<u64>();
                first as u32..(first + faces(index)) as u32
            }
            _ => 0..0,
        }
    }

    /// The faces of all objects that have a name.
    pub fn faces_named(&self, name: &str) -> Faces {
        Faces(self.file.objects_named(name).map(|object| self.faces_of(object)).collect())
    }
}

/// Some faces of a scene, as rising ranges of their numbers.
pub struct Faces(pub Vec<Range<u32>>);

impl Faces {
    pub fn contains(&self, face: u32) -> bool {
        self.0.get(self.0.partition_point(|range| range.end <= face)).is_some_and(|range| range.contains(&face))
    }

    /// Projects these faces alone.
    pub fn each_polygon(&self, view: &View, mut visit: impl FnMut(&Polygon) -> Result<(), Stop>) -> Result<(), Stop> {
        let mut projector = Projector::default();
        // All of a scene's polygons are one copy, whose first face is 0.
        for copy in view.world().instances().filter(|copy| copy.first_face == 0 || self.contains(copy.first_face)) {
            let is_ours = |polygon: &Polygon| self.contains(polygon.id.face);
            if view.project_box(copy.mesh.bounds(), &copy.world_from_mesh).is_some() {
                projector.each_polygon_of(view, &copy, copy.mesh.whole(), &mut Silent, |polygon, _| {
                    if is_ours(polygon) { visit(polygon) } else { Ok(()) }
                })?;
            }
        }
        Ok(())
    }
}
