//! Edits to a scene's text. Each changes only the values concerned.

mod splice;
mod write;

use std::ops::Range;

use glam::DVec3;
use splice::Splicer;
use zstep_api::Camera;

use super::format::quoted;
use super::syntax::{self, Node, SceneText};
use super::{CameraEntry, Convention, Expect, ModelEntry, PolygonEntry, Rgb, SceneFile, TourStop, Wall};

/// A change to a scene. Polygons, models, expectations and stops are given by their index in its lists.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    AddPolygon {
        name: String,
        color: Rgb,
        vertices: Vec<DVec3>,
    },
    /// An `outline` stays one while the vertices lie on its `plane`.
    SetVertices {
        polygon: usize,
        vertices: Vec<DVec3>,
    },
    /// Renames it in `expect` too. An empty name, or one that is in use, is refused.
    SetPolygonName {
        polygon: usize,
        name: String,
    },
    SetPolygonColor {
        polygon: usize,
        color: Rgb,
    },
    /// Polygons that change their place get their letter and colour written out, so that they keep both.
    MovePolygon {
        from: usize,
        to: usize,
    },
    /// Removes the expectations that name it too. Later polygons keep their letter and colour.
    RemovePolygon(usize),
    AddModel {
        path: String,
    },
    SetModelPath {
        model: usize,
        path: String,
    },
    PlaceModel {
        model: usize,
        scale: DVec3,
        rotate: DVec3,
        translate: DVec3,
    },
    /// Removes the expectations that name it too.
    RemoveModel(usize),
    /// The first camera stays the first.
    AddCamera {
        name: String,
        camera: Camera,
    },
    AddExpect(Expect),
    RemoveExpect(usize),
    AddStop(TourStop),
    SetStopText {
        stop: usize,
        text: String,
    },
    /// Swaps a stop with the one before.
    RaiseStop(usize),
    RemoveStop(usize),
    /// The numbers stay as they are typed, and are read anew.
    SetConvention(Convention),
}

impl Edit {
    /// The text after the edit, which is a valid scene, or the reason why there is none.
    pub fn apply(&self, text: &str) -> Result<String, String> {
        let parse = |text: &str| syntax::parse(&SceneText::new("", text)).map_err(|error| error.cause().to_owned());
        let file = parse(text)?;
        self.check(&file)?;
        let mut edited = self.rewrite(text, &file);
        // A scene on paper stays one when its last 2D point goes: it keeps its camera and its colours.
        let is_on_paper = file.is_paper() && matches!(file.camera_entries()[0], CameraEntry::Pixels { .. });
        if is_on_paper && parse(&edited).is_ok_and(|after| !after.is_paper()) {
            edited = set_convention(&edited, &file, Convention::default());
        }
        // So does a floor plan when its last wall goes.
        let has_plan = |file: &SceneFile| matches!(file.camera_entries()[0], CameraEntry::Plan { .. });
        if has_plan(&file) && parse(&edited).is_ok_and(|after| !has_plan(&after)) {
            edited = splice(&edited, |splicer, root| splicer.append(root, "cameras", &["Plan".to_owned()]));
        }
        // A size that follows the polygons must not shift under the pointer, or away from an expected pixel.
        let size = file.picture_size();
        match parse(&edited) {
            Ok(after) if after.picture_size() == size => Ok(edited),
            _ => {
                let fixed =
                    splice(&edited, |splicer, root| splicer.set_fields(root, &[("size", format!("{size:?}"))], true));
                parse(&fixed).map(|_| fixed)
            }
        }
    }

    fn check(&self, file: &SceneFile) -> Result<(), String> {
        let (what, index, count) = match *self {
            Self::SetVertices { polygon, .. }
            | Self::SetPolygonName { polygon, .. }
            | Self::SetPolygonColor { polygon, .. }
            | Self::RemovePolygon(polygon) => ("polygon", polygon, file.polygons.len()),
            Self::MovePolygon { from, to } => ("polygon", from.max(to), file.polygons.len()),
            Self::PlaceModel { model, .. } | Self::SetModelPath { model, .. } | Self::RemoveModel(model) => {
                ("model", model, file.models.len())
            }
            Self::RemoveExpect(index) => ("expectation", index, file.expect.len()),
            Self::SetStopText { stop, .. } | Self::RaiseStop(stop) | Self::RemoveStop(stop) => {
                ("stop", stop, file.tour.len())
            }
            _ => return Ok(()),
        };
        match self {
            _ if index >= count => Err(format!("the scene has no {what} number {index}")),
            Self::SetPolygonName { name, .. } if name.trim().is_empty() => Err("a name cannot be empty".to_owned()),
            Self::SetPolygonName { name, .. } if *name != file.polygon_name(index) && bearers(file, name) > 0 => {
                Err(format!("the name `{name}` is in use"))
            }
            _ => Ok(()),
        }
    }

    fn rewrite(&self, text: &str, file: &SceneFile) -> String {
        let append = |list, entries: &[String]| splice(text, |splicer, root| splicer.append(root, list, entries));
        match self {
            Self::AddPolygon { name, color, vertices } => {
                let is_2d = file.is_paper() && vertices.iter().all(|vertex| vertex.z == 0.0);
                let shape = match Wall::with_vertices(vertices).filter(|wall| wall.height == Wall::USUAL_HEIGHT) {
                    Some(_) if file.is_floor_plan() => format!("wall: {}", write::points(&vertices[..2], 2)),
                    _ => format!("points: {}", write::points(vertices, if is_2d { 2 } else { 3 })),
                };
                let entry = format!("(name: {}, color: \"{color}\", {shape})", quoted(name));
                append("polygons", &[entry])
            }
            Self::SetVertices { polygon, vertices } => set_vertices(text, *polygon, &file.polygons[*polygon], vertices),
            Self::SetPolygonName { polygon, name } => splice(text, |splicer, root| {
                splicer.set_fields(root.at("polygons").nth(*polygon), &[("name", quoted(name))], true);
                let concerned = expectations_of(file, &file.polygon_name(*polygon));
                for (item, _) in root.at("expect").items().zip(concerned).filter(|(_, concerned)| *concerned) {
                    splicer.replace(
                        item.value.field("name").map_or(item.value.nth(0), |field| field.value),
                        &quoted(name),
                    );
                }
            }),
            Self::SetPolygonColor { polygon, color } => {
                splice(text, |splicer, root| set_color(splicer, root.at("polygons").nth(*polygon), *color))
            }
            &Self::MovePolygon { from, to } if from == to => text.to_owned(),
            &Self::MovePolygon { from, to } => {
                let text = write_out_defaults(text, file, from.min(to)..from.max(to) + 1);
                (from..to).chain((to..from).rev()).fold(text, |text, index| {
                    splice(&text, |splicer, root| splicer.swap_with_next(root.at("polygons"), index))
                })
            }
            &Self::RemovePolygon(index) => {
                let text = write_out_defaults(text, file, index + 1..file.polygons.len());
                remove_object(&text, file, "polygons", index, &file.polygon_name(index))
            }
            Self::AddModel { path } => append("models", &[format!("(path: {})", quoted(path))]),
            Self::SetModelPath { model, path } => {
                splice(text, |splicer, root| splicer.replace(root.at("models").nth(*model).at("path"), &quoted(path)))
            }
            &Self::PlaceModel { model, scale, rotate, translate } => {
                let fields = placement(&file.models[model], scale, rotate, translate);
                splice(text, |splicer, root| splicer.set_fields(root.at("models").nth(model), &fields, false))
            }
            &Self::RemoveModel(index) => remove_object(text, file, "models", index, &file.models[index].object_name()),
            Self::AddCamera { name, camera } => {
                let first = match file.camera_entries()[0] {
                    CameraEntry::Pixels { .. } => "Pixels",
                    CameraEntry::Plan { .. } => "Plan",
                    _ => "Fit()",
                };
                let entries = [first.to_owned(), write::camera(name, camera)];
                append("cameras", &entries[usize::from(!file.cameras.is_empty())..])
            }
            Self::SetConvention(convention) => set_convention(text, file, *convention),
            Self::AddStop(stop) => append("tour", &[write::stop(stop)]),
            Self::SetStopText { stop, text: words } => splice(text, |splicer, root| {
                splicer.set_fields(root.at("tour").nth(*stop), &[("text", quoted(words))], false);
            }),
            Self::RaiseStop(0) => text.to_owned(),
            Self::RaiseStop(stop) => splice(text, |splicer, root| splicer.swap_with_next(root.at("tour"), stop - 1)),
            &Self::RemoveStop(stop) => {
                splice(text, |splicer, root| splicer.remove(root.at("tour"), |other, _| other == stop))
            }
            Self::AddExpect(expect) => append("expect", &[expect.to_string()]),
            &Self::RemoveExpect(index) => {
                splice(text, |splicer, root| splicer.remove(root.at("expect"), |other, _| other == index))
            }
        }
    }
}

fn splice<'a>(text: &'a str, change: impl FnOnce(&mut Splicer<'a>, Node<'a>)) -> String {
    let mut splicer = Splicer::new(text);
    change(&mut splicer, Node::root(text));
    splicer.finish()
}

fn set_convention(text: &str, file: &SceneFile, convention: Convention) -> String {
    splice(text, |splicer, root| match file.convention {
        Some(old) => {
            let changed = convention.fields().into_iter().filter(|field| !old.fields().contains(field));
            splicer.set_fields(root.at("convention"), &changed.collect::<Vec<_>>(), false);
        }
        None => {
            let fields = convention.fields().map(|(name, value)| format!("{name}: {value}"));
            splicer.set_fields(root, &[("convention", format!("({})", fields.join(", ")))], true);
        }
    })
}

fn bearers(file: &SceneFile, name: &str) -> usize {
    file.object_names().filter(|other| other == name).count()
}

/// For each expectation, whether it speaks of the one object with this name. A shared name outlives any one bearer.
fn expectations_of(file: &SceneFile, name: &str) -> Vec<bool> {
    let is_alone = bearers(file, name) == 1;
    file.expect.iter().map(|expect| is_alone && expect.name() == Some(name)).collect()
}

fn remove_object(text: &str, file: &SceneFile, list: &str, index: usize, name: &str) -> String {
    splice(text, |splicer, root| {
        splicer.remove(root.at(list), |other, _| other == index);
        let concerned = expectations_of(file, name);
        if concerned.contains(&true) {
            splicer.remove(root.at("expect"), |other, _| concerned[other]);
        }
    })
}

/// A new `color` goes after the name, where people write it.
fn set_color(splicer: &mut Splicer, entry: Node, color: Rgb) {
    match entry.field("color") {
        Some(field) => splicer.replace(field.value, &format!("\"{color}\"")),
        None => {
            let name_is_first = entry.field("name").is_some_and(|name| name.value.start == entry.nth(0).start);
            splicer.insert(entry, name_is_first.into(), &[format!("color: \"{color}\"")]);
        }
    }
}

fn write_out_defaults(text: &str, file: &SceneFile, polygons: Range<usize>) -> String {
    splice(text, |splicer, root| {
        for (index, item) in root.at("polygons").items().enumerate().take(polygons.end).skip(polygons.start) {
            if file.polygons[index].name.is_none() {
                splicer.set_fields(item.value, &[("name", quoted(&file.polygon_name(index)))], true);
            }
            if file.polygons[index].color.is_none() {
                set_color(splicer, item.value, file.polygon_color(index));
            }
        }
    })
}

fn set_vertices(text: &str, index: usize, entry: &PolygonEntry, vertices: &[DVec3]) -> String {
    match (entry.as_wall(), Wall::with_vertices(vertices)) {
        (Some(old), Some(new)) => return move_wall(text, index, old, new),
        (Some(_), None) => return wall_as_points(text, index, vertices),
        (None, _) => {}
    }
    let old = entry.vertices();
    let tolerance = write::tolerance(vertices);
    let is_on_plane =
        |vertex: &DVec3| entry.on_plane(vertex.truncate()).is_some_and(|on| on.abs_diff_eq(*vertex, tolerance));
    let stays_outline = entry.outline.is_some() && vertices.iter().all(is_on_plane);
    let changes_form = entry.outline.is_some() && !stays_outline;
    let stays_2d = entry.is_2d() && vertices.iter().all(is_on_plane);
    let dimensions = if stays_outline || stays_2d { 2 } else { 3 };
    let written = |vertex: &DVec3| write::tuple(&vertex.to_array()[..dimensions], tolerance);

    // Vertices are added or removed before the longest run that is unchanged at the end.
    let same_end = old.iter().rev().zip(vertices.iter().rev()).take_while(|(old, new)| old == new).count();
    let paired = old.len().min(vertices.len()) - same_end;
    let old_end = old.len() - same_end;
    let new_end = vertices.len() - same_end;
    let list =
        |root| Node::at(root, "polygons").nth(index).at(if entry.outline.is_some() { "outline" } else { "points" });

    let moved = splice(text, |splicer, root| {
        let items = list(root).items().zip(&old).enumerate().filter(|(place, _)| !(paired..old_end).contains(place));
        for ((_, (item, old)), new) in items.zip(vertices[..paired].iter().chain(&vertices[new_end..])) {
            if changes_form || item.value.items().count() < dimensions {
                splicer.replace(item.value, &written(new));
                continue;
            }
            for (axis, number) in item.value.items().enumerate().filter(|(axis, _)| old[*axis] != new[*axis]) {
                splicer.replace(number.value, &write::number(new[axis], tolerance));
            }
        }
    });
    let counted = splice(&moved, |splicer, root| {
        splicer.remove(list(root), |place, _| (paired..old_end).contains(&place));
        splicer.insert(list(root), paired, &vertices[paired..new_end].iter().map(written).collect::<Vec<_>>());
    });
    if !changes_form {
        return counted;
    }
    splice(&counted, |splicer, root| {
        let polygon = root.at("polygons").nth(index);
        // Beside an outline, `points` can only be an explicit `None`.
        splicer.remove(polygon, |_, item| item.key.is_some_and(|key| matches!(key.as_str(), "plane" | "points")));
        if let Some(key) = polygon.field("outline").and_then(|field| field.key) {
            splicer.replace(key, "points");
        }
    })
}

fn move_wall(text: &str, index: usize, old: Wall, new: Wall) -> String {
    let tolerance = write::tolerance(&new.vertices());
    splice(text, |splicer, root| {
        let polygon = root.at("polygons").nth(index);
        for (end, axis) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            if old.ends[end][axis] != new.ends[end][axis] {
                splicer.replace(polygon.at("wall").nth(end).nth(axis), &write::number(new.ends[end][axis], tolerance));
            }
        }
        if old.height != new.height {
            splicer.set_fields(polygon, &[("height", write::number(new.height, tolerance))], false);
        }
    })
}

/// For a wall that is given another shape.
fn wall_as_points(text: &str, index: usize, vertices: &[DVec3]) -> String {
    let trimmed = splice(text, |splicer, root| {
        let is_spare = |key: &str| matches!(key, "height" | "points" | "outline" | "plane");
        splicer.remove(root.at("polygons").nth(index), |_, item| item.key.is_some_and(|key| is_spare(key.as_str())));
    });
    splice(&trimmed, |splicer, root| {
        if let Some(wall) = root.at("polygons").nth(index).field("wall")
            && let Some(key) = wall.key
        {
            splicer.replace(key, "points");
            splicer.replace(wall.value, &write::points(vertices, 3));
        }
    })
}

/// The fields whose values change.
fn placement(entry: &ModelEntry, scale: DVec3, rotate: DVec3, translate: DVec3) -> Vec<(&'static str, String)> {
    let factors = scale.to_array().map(write::factor);
    let factors = if scale == DVec3::splat(scale.x) { factors[0].clone() } else { format!("({})", factors.join(", ")) };
    let offset = write::tuple(&translate.to_array(), write::tolerance(&[translate, entry.translate()]));
    let fields = [
        (scale != entry.scale()).then_some(("scale", factors)),
        (rotate != entry.rotate()).then(|| ("rotate", write::tuple(&rotate.to_array(), 1e-5))),
        (translate != entry.translate()).then_some(("translate", offset)),
    ];
    fields.into_iter().flatten().collect()
}
