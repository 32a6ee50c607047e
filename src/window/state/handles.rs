//! The handles of the overview: where they are, and what a drag of one does.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};
use zstep_api::{Camera, View};

use super::Selection;
use super::sketch::{self, round_step, rounded};
use crate::panes::aside;
use crate::scene::{CameraEntry, Edit, Element, Placement, Scene, Value, distance_to_segment};

/// A handle's length, as a share of the overview's height.
const LENGTH: f64 = 0.17;
const ROUND_DEGREES: f64 = 5.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Move,
    Rotate,
    Scale,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    /// The thing itself, which slides over the floor. A vertex stays in its polygon's plane.
    Body,
    /// The tool's handle for an axis.
    Axis(usize),
    /// It scales along all axes alike.
    Middle,
}

#[derive(Clone)]
pub struct Handles {
    pub selection: Selection,
    pub tool: Tool,
    pub pivot: DVec3,
    axes: [DVec3; 3],
    length: f64,
    /// A polygon's vertices, or a camera's eye and target.
    pub points: Vec<DVec3>,
}

/// A handle in the hand, with all as it was when the drag began.
pub struct Held {
    pub handles: Handles,
    pub grip: Grip,
    pub start: DVec2,
    pub view: View,
    /// The scene's camera.
    pub camera: Camera,
}

impl Handles {
    /// Only a model is rotated or scaled. Anything else moves, whatever the tool.
    /// `camera` is the one that is looked through, if that is what is chosen.
    pub fn of(scene: &Scene, selection: Selection, wanted: Tool, camera: Option<Camera>, view: &View) -> Option<Self> {
        let mut axes = DVec3::AXES;
        let mut tool = Tool::Move;
        let mut points = Vec::new();
        let pivot = match selection.element {
            Element::Camera(_) => {
                points = vec![camera?.eye, camera?.target];
                points[selection.point.unwrap_or(0)]
            }
            Element::Polygon(index) => {
                points = scene.file.polygons[index].vertices();
                selection.point.map_or(sketch::middle(&points), |vertex| points[vertex])
            }
            Element::Model(index) => {
                tool = wanted;
                let placement = scene.file.models[index].placement();
                let about_z = DMat3::from_rotation_z(placement.rotate.z.to_radians());
                match tool {
                    Tool::Move => {}
                    // Each ring then changes just one of the three angles.
                    Tool::Rotate => axes = [placement.rotation().x_axis, about_z.y_axis, DVec3::Z],
                    Tool::Scale => axes = axes.map(|axis| placement.rotation() * axis),
                }
                // It turns and grows about its origin, which leaves its `translate` as it is, unless that is off centre.
                let bounds = scene.model_bounds(index).filter(|bounds| !bounds.is_empty())?;
                let has_origin = placement.translate.distance(bounds.centre()) <= 0.2 * bounds.size().length()
                    || scene.file.models[index].grid().copies() > 1;
                if has_origin && tool != Tool::Move { placement.translate } else { bounds.centre() }
            }
            _ => return None,
        };
        aside::position_of(view, pivot)?;
        let length = sketch::shift(view, pivot, DVec2::Y * LENGTH * f64::from(view.frame().height())).length();
        Some(Self { selection, tool, pivot, axes, length, points })
    }

    /// Each handle as a line through some points of the picture. All but the rings end in a knob.
    pub fn lines(&self, view: &View) -> Vec<(Grip, Vec<DVec2>)> {
        let line = |axis: usize| match self.tool {
            Tool::Rotate => {
                let (across, along) = self.axes[axis].any_orthonormal_pair();
                let around = (0..=48).map(|step| (TAU * f64::from(step) / 48.0).sin_cos());
                around.map(|(sin, cos)| self.pivot + (across * cos + along * sin) * self.length).collect()
            }
            _ => vec![self.pivot + self.axes[axis] * self.length * 0.2, self.pivot + self.axes[axis] * self.length],
        };
        let middle = (self.tool == Tool::Scale).then(|| (Grip::Middle, vec![self.pivot; 2]));
        let lines = middle.into_iter().chain((0..3).map(|axis| (Grip::Axis(axis), line(axis))));
        let seen =
            |points: Vec<DVec3>| points.into_iter().map(|it| aside::position_of(view, it)).collect::<Option<_>>();
        lines.filter_map(|(grip, points)| Some((grip, seen(points)?))).collect()
    }

    pub fn grip_at(&self, view: &View, position: DVec2, reach: f64) -> Option<Grip> {
        let distance = |line: &[DVec2]| {
            line.windows(2).map(|side| distance_to_segment(position, side[0], side[1])).fold(f64::INFINITY, f64::min)
        };
        let near = self.lines(view).into_iter().map(|(grip, line)| (grip, distance(&line))).filter(|it| it.1 <= reach);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(grip, _)| grip)
    }
}

impl Held {
    /// The edit to the scene as it was, for the pointer at a position.
    pub fn edit(&self, before: &Scene, position: DVec2, snaps: bool) -> Option<Edit> {
        let Handles { selection, tool, pivot, length, ref points, .. } = self.handles;
        let fineness = if snaps { 1.0 } else { 0.01 };
        let step = round_step(length / 4.0) * fineness;
        let moved = |point: DVec3| {
            let offset = self.offset(position)?;
            Some(DVec3::select(offset.cmpeq(DVec3::ZERO), point, (point + offset).map(|it| rounded(it, step))))
        };
        match selection.element {
            Element::Model(index) => {
                let old = before.file.models.get(index)?.placement();
                let mut new = old;
                let scaled = |old: f64, by: f64| {
                    let step = round_step(old.abs() / 5.0) * fineness;
                    rounded(old.abs() * by, step).max(step).copysign(old)
                };
                match (tool, self.grip) {
                    (Tool::Rotate, Grip::Axis(axis)) => {
                        let degrees =
                            (old.rotate[axis] + self.degrees(axis, position)? + 180.0).rem_euclid(360.0) - 180.0;
                        new.rotate[axis] = rounded(degrees, if snaps { ROUND_DEGREES } else { 0.1 });
                    }
                    (Tool::Scale, Grip::Axis(axis)) => {
                        new.scale[axis] = scaled(old.scale[axis], 1.0 + self.way_along(axis, position)? / length);
                    }
                    (_, Grip::Middle) => {
                        let way = (position - self.start) / (LENGTH * f64::from(self.view.frame().height()));
                        new.scale = old.scale.map(|it| scaled(it, 2_f64.powf(way.x - way.y)));
                    }
                    _ => return Some(Edit::PlaceModel(index, Placement { translate: moved(old.translate)?, ..old })),
                }
                if pivot != old.translate {
                    let in_model = old.world_from_model().inverse().transform_point3(pivot);
                    let drift = new.world_from_model().transform_point3(in_model) - pivot;
                    new.translate = (old.translate - drift).map(|it| rounded(it, step));
                }
                Some(Edit::PlaceModel(index, new))
            }
            Element::Polygon(polygon) => {
                let mut vertices = points.clone();
                match (selection.point, self.grip) {
                    (Some(vertex), Grip::Body) => {
                        let free = sketch::dragged_vertex(&self.view, points, position)?;
                        vertices[vertex] = sketch::rounded_in_plane(points, free, step)?;
                    }
                    (Some(vertex), _) => vertices[vertex] = moved(points[vertex])?,
                    (None, _) => {
                        let offset = moved(points[0])? - points[0];
                        vertices = points.iter().map(|&vertex| vertex + offset).collect();
                    }
                }
                Some(Edit::SetVertices { polygon, vertices })
            }
            _ => {
                let mut camera = self.camera;
                *(if selection.point == Some(1) { &mut camera.target } else { &mut camera.eye }) = moved(pivot)?;
                aimed(before, selection.element, &camera, step).filter(|_| camera.eye != camera.target)
            }
        }
    }

    /// How far a body, or a handle that moves, has been dragged.
    fn offset(&self, position: DVec2) -> Option<DVec3> {
        if let Grip::Axis(axis) = self.grip {
            return Some(DVec3::AXES[axis] * self.way_along(axis, position)?);
        }
        // Seen nearly edge-on, the floor would make a small move a huge one.
        let sight = (self.handles.pivot - self.view.camera().eye).normalize().abs();
        let up = aside::up_axis(self.view.camera());
        let fixed = if sight[up] > 0.2 { up } else { sight.max_position() };
        let on_plane = |position| sketch::on_plane(&self.view, self.handles.pivot, DVec3::AXES[fixed], position);
        Some((on_plane(position)? - on_plane(self.start)?) * (DVec3::ONE - DVec3::AXES[fixed]))
    }

    fn way_along(&self, axis: usize, position: DVec2) -> Option<f64> {
        let Handles { pivot, axes, length, .. } = self.handles;
        let origin = aside::position_of(&self.view, pivot)?;
        let seen = (aside::position_of(&self.view, pivot + axes[axis] * length)? - origin).try_normalize()?;
        // The plane through the axis that faces the eye best.
        let normal = (pivot - self.view.camera().eye).reject_from(axes[axis]).try_normalize()?;
        let place = |at: DVec2| sketch::on_plane(&self.view, pivot, normal, origin + (at - origin).project_onto(seen));
        Some((place(position)? - place(self.start)?).dot(axes[axis]))
    }

    fn degrees(&self, axis: usize, position: DVec2) -> Option<f64> {
        let Handles { pivot, axes, length, .. } = self.handles;
        let sight = (pivot - self.view.camera().eye).normalize();
        // A ring that is seen edge-on is pushed like a wheel.
        if sight.dot(axes[axis]).abs() < 0.15 {
            let push = sketch::shift(&self.view, pivot, position - self.start).dot(sight.cross(axes[axis]));
            return Some((push / length).to_degrees());
        }
        let spoke = |position| Some(sketch::on_plane(&self.view, pivot, axes[axis], position)? - pivot);
        let [from, to] = [spoke(self.start)?, spoke(position)?];
        Some(from.cross(to).dot(axes[axis]).atan2(from.dot(to)).to_degrees())
    }
}

/// Gives one of a scene's cameras the eye and the target of another. A fitted camera becomes a perspective one.
fn aimed(scene: &Scene, element: Element, camera: &Camera, step: f64) -> Option<Edit> {
    match scene.file.camera_entries().get(element.index())? {
        CameraEntry::Perspective { eye, target, .. } | CameraEntry::Orthographic { eye, target, .. } => {
            let points = [("eye", eye, camera.eye), ("target", target, camera.target)];
            let changed = points.into_iter().filter(|(_, old, new)| DVec3::from(**old) != *new);
            Some(Edit::Set(element, changed.map(|(field, _, new)| (field, new.into())).collect()))
        }
        entry => {
            let mut camera = *camera;
            camera.eye = camera.eye.map(|it| rounded(it, step));
            camera.target = camera.target.map(|it| rounded(it, step));
            Some(Edit::Replace(element, Value::camera(entry.name_and_kind().0, &camera)))
        }
    }
}
