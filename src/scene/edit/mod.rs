//! Edits to a scene's text. Each changes only the values concerned.

mod shapes;
mod splice;
mod write;

use std::ops::Range;

use glam::DVec3;
use splice::splice;
pub use write::Value;
use zstep_api::Camera;

use super::string::quoted;
use super::syntax::{self, SceneText};
use super::{CameraEntry, Convention, Element, Expect, Moment, Placement, Rgb, Scene, SceneFile, TourStop, Wall};

/// A change to a scene.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    AddPolygon {
        name: String,
        color: Rgb,
        vertices: Vec<DVec3>,
    },
    AddModel {
        path: String,
        fields: Vec<(&'static str, Value)>,
    },
    /// The first camera stays the first.
    AddCamera {
        name: String,
        camera: Camera,
    },
    AddExpect(Expect),
    AddStop(Box<TourStop>),
    /// Adds a copy at the end of its list, under a new name.
    Duplicate(Element, String),
    /// Gives some fields new values, or leaves them out.
    Set(Element, Vec<(&'static str, Value)>),
    /// Writes a camera or an expectation anew, as one of another kind.
    Replace(Element, Value),
    /// Renames it in `expect` and `tour` too. An empty name, or one that is in use, is refused.
    Rename(Element, String),
    /// An `outline` stays one while the vertices lie on its `plane`.
    SetVertices {
        polygon: usize,
        vertices: Vec<DVec3>,
    },
    PlaceModel(usize, Placement),
    /// Moves it to another index. Polygons get their letter and colour written out, so that they keep both.
    Reorder(Element, usize),
    /// Removes the expectations that name it too. Later polygons keep their letter and colour.
    Remove(Element),
    /// The numbers stay as they are typed, and are read anew.
    SetConvention(Convention),
}

fn parse(text: &str) -> Result<SceneFile, String> {
    syntax::parse(&SceneText::new("", text)).map_err(|error| error.cause().to_owned())
}

impl Scene {
    /// The scene after an edit, or the reason why there is none.
    pub fn edited(&self, edit: &Edit) -> Result<Self, String> {
        let (text, file) = edit.apply_to(&self.text, &self.file)?;
        self.with_parsed(&self.source, text, file).map_err(|error| error.cause().to_owned())
    }
}

impl Edit {
    pub fn set(element: Element, field: &'static str, value: impl Into<Value>) -> Self {
        Self::Set(element, vec![(field, value.into())])
    }

    /// The text after the edit, which is a valid scene, or the reason why there is none.
    pub fn apply(&self, text: &str) -> Result<String, String> {
        self.apply_to(text, &parse(text)?).map(|(text, _)| text)
    }

    fn apply_to(&self, text: &str, file: &SceneFile) -> Result<(String, SceneFile), String> {
        self.check(file)?;
        let reread = |text: String| (parse(&text), text);
        let (mut after, mut text) = reread(self.rewrite(text, file));
        let first_camera = |file: &SceneFile| file.camera_entries()[0].name_and_kind().1;
        let is_of_a_camera = matches!(self.element(), Element::Camera(_));
        // A scene on paper stays one when its last 2D point goes: it keeps its camera and its colours.
        if file.is_paper() && first_camera(file) == "pixels" && after.as_ref().is_ok_and(|after| !after.is_paper()) {
            (after, text) = reread(set_convention(&text, file, Convention::default()));
        }
        // So does a floor plan when its last wall goes.
        let has_lost_plan = after.as_ref().is_ok_and(|after| first_camera(after) != "plan");
        if first_camera(file) == "plan" && has_lost_plan && !is_of_a_camera {
            (after, text) = reread(append(&text, "cameras", "Plan".into()));
        }
        // A size that follows the polygons must not shift under the pointer, or away from an expected pixel.
        let size = file.picture_size();
        let sets_size = matches!(self, Self::Set(_, fields) if fields.iter().any(|(field, _)| *field == "size"));
        if file.size.is_none() && !sets_size && !after.as_ref().is_ok_and(|after| after.picture_size() == size) {
            (after, text) = reread(set(&text, Element::Scene, &[("size", size.into())]));
        }
        Ok((text, after?))
    }

    /// What it changes. To add is to change the scene.
    fn element(&self) -> Element {
        match *self {
            Self::Duplicate(element, _)
            | Self::Set(element, _)
            | Self::Replace(element, _)
            | Self::Rename(element, _)
            | Self::Remove(element) => element,
            Self::Reorder(element, to) => element.sibling(element.index().max(to)),
            Self::SetVertices { polygon, .. } => Element::Polygon(polygon),
            Self::PlaceModel(model, _) => Element::Model(model),
            _ => Element::Scene,
        }
    }

    fn check(&self, file: &SceneFile) -> Result<(), String> {
        let element = self.element();
        let is_taken = |name: &String| match element {
            Element::Camera(_) => file.camera_names().contains(name),
            _ => file.objects_named(name).next().is_some(),
        };
        match self {
            _ if element.index() >= file.count_of(element) => {
                Err(format!("`{}` has no item number {}", element.list_name(), element.index()))
            }
            Self::Rename(_, name) if name.trim().is_empty() => Err("a name cannot be empty".to_owned()),
            Self::Rename(_, name) if file.name_of(element).as_ref() != Some(name) && is_taken(name) => {
                Err(format!("the name `{name}` is in use"))
            }
            _ => Ok(()),
        }
    }

    fn rewrite(&self, text: &str, file: &SceneFile) -> String {
        let element = self.element();
        let list = element.list_name();
        let is_of_a_camera = matches!(element, Element::Camera(_)) || matches!(self, Self::AddCamera { .. });
        let text = &if is_of_a_camera { write_out_camera(text, file) } else { text.to_owned() };
        match self {
            Self::AddPolygon { name, color, vertices } => {
                let is_2d = file.is_paper() && vertices.iter().all(|vertex| vertex.z == 0.0);
                let shape = match Wall::with_vertices(vertices).filter(|wall| wall.height == Wall::USUAL_HEIGHT) {
                    Some(_) if file.is_floor_plan() => format!("wall: {}", write::points(&vertices[..2], 2)),
                    _ => format!("points: {}", write::points(vertices, if is_2d { 2 } else { 3 })),
                };
                append(text, "polygons", format!("(name: {}, color: \"{color}\", {shape})", quoted(name)))
            }
            Self::AddModel { path, fields } => set(
                &append(text, "models", format!("(path: {})", quoted(path))),
                Element::Model(file.models.len()),
                fields,
            ),
            Self::AddCamera { name, camera } => append(text, "cameras", write::camera(Some(name), camera)),
            Self::AddExpect(expect) => append(text, "expect", expect.to_string()),
            Self::AddStop(stop) => append(text, "tour", write::stop(stop)),
            Self::Duplicate(_, name) => {
                let copied = append(text, list, element.node(SceneText::new("", text).root()).as_str().to_owned());
                set(&copied, element.sibling(file.count_of(element)), &[("name", name.as_str().into())])
            }
            Self::Set(_, fields) => set(text, element, fields),
            Self::Replace(_, value) => splice(text, |splicer, root| splicer.replace(element.node(root), value.ron())),
            Self::Rename(_, name) => rename(text, file, element, name),
            Self::SetVertices { polygon, vertices } => {
                shapes::set_vertices(text, *polygon, &file.polygons[*polygon], vertices)
            }
            Self::PlaceModel(model, new) => {
                set(text, element, &write::placement(file.models[*model].placement(), *new))
            }
            &Self::Reorder(moved, to) if moved.index() == to => text.to_owned(),
            &Self::Reorder(moved, to) => {
                let from = moved.index();
                let text = write_out_defaults(text, file, element, from.min(to)..from.max(to) + 1);
                let swaps = (from..to).chain((to..from).rev());
                swaps.fold(text, |text, index| {
                    splice(&text, |splicer, root| splicer.swap_with_next(root.at(list), index))
                })
            }
            Self::Remove(_) => {
                let text = write_out_defaults(text, file, element, element.index() + 1..file.count_of(element));
                let expectations = file.expectations_of(element);
                splice(&text, |splicer, root| {
                    splicer.remove(root.at(list), |index, _| index == element.index());
                    if !expectations.is_empty() {
                        splicer.remove(root.at("expect"), |index, _| expectations.contains(&index));
                    }
                })
            }
            Self::SetConvention(convention) => set_convention(text, file, *convention),
        }
    }
}

impl SceneFile {
    /// The name of a polygon or a model, unless another has it too. A shared name outlives any one bearer.
    fn sole_name(&self, element: Element) -> Option<String> {
        self.name_of(element).filter(|name| self.objects_named(name).eq([element]))
    }

    /// The indices of the expectations that speak of this object alone.
    pub fn expectations_of(&self, element: Element) -> Vec<usize> {
        let Some(name) = self.sole_name(element) else { return Vec::new() };
        (0..self.expect.len()).filter(|&index| self.expect[index].name() == Some(&name)).collect()
    }
}

fn append(text: &str, list: &str, entry: String) -> String {
    splice(text, |splicer, root| splicer.append(root, list, &[entry]))
}

fn set(text: &str, element: Element, fields: &[(&str, Value)]) -> String {
    fields.iter().fold(text.to_owned(), |text, (field, value)| {
        splice(&text, |splicer, root| match value.ron() {
            "" => splicer.remove(element.node(root), |_, item| item.key.is_some_and(|key| key.as_str() == *field)),
            value => splicer.set_field(element.node(root), field, value),
        })
    })
}

fn rename(text: &str, file: &SceneFile, element: Element, name: &str) -> String {
    let name = quoted(name);
    let camera = file.name_of(element).filter(|_| matches!(element, Element::Camera(_)));
    let object = file.sole_name(element);
    splice(text, |splicer, root| {
        splicer.set_field(element.node(root), "name", &name);
        for index in file.expectations_of(element) {
            let expectation = Element::Expectation(index).node(root);
            splicer.replace(expectation.field("name").map_or(expectation.nth(0), |field| field.value), &name);
        }
        for (stop, item) in file.tour.iter().zip(root.at("tour").items()) {
            if camera.is_some() && stop.camera == camera {
                splicer.replace(item.value.at("camera"), &name);
            }
            if matches!(&stop.at, Moment::Where { name: named @ Some(_), .. } if *named == object) {
                splicer.replace(item.value.at("at").at("name"), &name);
            }
        }
    })
}

fn set_convention(text: &str, file: &SceneFile, convention: Convention) -> String {
    let Some(old) = file.convention else {
        let fields = convention.fields().map(|(name, value)| format!("{name}: {value}"));
        return splice(text, |splicer, root| {
            splicer.set_field(root, "convention", &format!("({})", fields.join(", ")));
        });
    };
    let changed = convention.fields().into_iter().filter(|field| !old.fields().contains(field));
    changed.fold(text.to_owned(), |text, (name, value)| {
        splice(&text, |splicer, root| splicer.set_field(root.at("convention"), name, &value))
    })
}

/// Lists the camera that a scene gets if it lists none.
fn write_out_camera(text: &str, file: &SceneFile) -> String {
    let usual = match file.camera_entries()[0] {
        _ if !file.cameras.is_empty() => return text.to_owned(),
        CameraEntry::Pixels { .. } => "Pixels",
        CameraEntry::Plan { .. } => "Plan",
        _ => "Fit()",
    };
    append(text, "cameras", usual.into())
}

/// If `moved` is a polygon, writes out the names and colours that those in `places` have by their place.
fn write_out_defaults(text: &str, file: &SceneFile, moved: Element, places: Range<usize>) -> String {
    let Element::Polygon(_) = moved else { return text.to_owned() };
    splice(text, |splicer, root| {
        for (index, item) in root.at("polygons").items().enumerate().take(places.end).skip(places.start) {
            if file.polygons[index].name.is_none() {
                splicer.set_field(item.value, "name", &quoted(&file.polygon_name(index)));
            }
            if file.polygons[index].color.is_none() {
                splicer.set_field(item.value, "color", Value::from(file.polygon_color(index)).ron());
            }
        }
    })
}
