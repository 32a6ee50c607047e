//! The fields of the scene itself, and of its cameras.

use zstep_api::Lens;

use super::form::Form;
use crate::run::in_space;
use crate::scene::{CameraEntry, Edit, Value};
use crate::text::capital;
use crate::window::state::sketch::with_lens;

pub fn scene(form: &mut Form) {
    let scene = form.scene;
    let file = &scene.file;
    let element = form.element;
    let words = |field| move |text: &str| Some(Edit::set(element, field, Some(text).filter(|text| !text.is_empty())));
    form.text("Title", "", file.title.as_deref().unwrap_or_default(), &scene.source.name(), words("title"));
    form.text("About", "", &file.about, "What to watch for", words("about"));
    form.pair("Size", "Width and height in pixels", scene.size, form.setter("size"));
    form.algorithm(
        "What the Step tab opens with, and what Culled speaks of",
        file.algorithm.as_deref(),
        "the usual one",
    );
    form.color("Background", "background", file.background, scene.background, "the theme's");
    let mut culls = file.cull_back_faces;
    if form.ui.checkbox(&mut culls, "Cull back faces").changed() {
        form.apply(Edit::set(element, "cull_back_faces", culls));
    }
}

pub fn camera(form: &mut Form, index: usize) {
    let entry = &form.scene.file.camera_entries()[index];
    form.name();
    let (name, kind) = entry.name_and_kind();
    let kinds = ["Perspective", "Orthographic", "Fit", "Pixels", "Plan"].into_iter().map(String::from);
    if let Some(kind) = form.choice("Kind", "", &capital(kind), kinds) {
        form.apply(Edit::Replace(form.element, of_kind(form, index, name, &kind)));
    }
    // A fitted camera takes long to work out, and needs none of its numbers here.
    let camera = || form.scene.camera(index, form.scene.size);
    match *entry {
        CameraEntry::Perspective { near, far, .. } | CameraEntry::Orthographic { near, far, .. } => {
            let camera = camera();
            let speed = camera.eye.distance(camera.target) / 100.0;
            form.triple("Eye", "Where it stands", camera.eye, speed, form.setter("eye"));
            form.triple("Target", "What it looks at", camera.target, speed, form.setter("target"));
            match camera.lens {
                Lens::Orthographic { height } => {
                    form.number("Height", "Of the picture, in scene units", height, speed, form.setter("height"));
                }
                Lens::Perspective { fov_y } => form.number("fov_y", FIELD_OF_VIEW, fov_y, 0.5, form.setter("fov_y")),
                _ => {}
            }
            form.folded("Up and clipping", near.or(far).is_some(), |form| {
                form.triple("Up", "What is up in the picture", camera.up, 0.02, form.setter("up"));
                form.optional("Near", "Nearer things are cut off", "near", near, "automatic");
                form.optional("Far", "Farther things are cut off", "far", far, "none");
            });
        }
        CameraEntry::Fit { yaw, pitch, .. } => {
            let [usual_yaw, usual_pitch] = CameraEntry::FIT_ANGLES;
            form.number("Yaw", "Degrees round the y axis", yaw.unwrap_or(usual_yaw), 1.0, form.setter("yaw"));
            form.number("Pitch", "Degrees above the floor", pitch.unwrap_or(usual_pitch), 1.0, form.setter("pitch"));
        }
        CameraEntry::Plan { .. } => {
            let camera = camera();
            let element = form.element;
            for (field, old) in [("eye", camera.eye), ("target", camera.target)] {
                form.row(&capital(field), "Its x and y on the floor plan", |row| {
                    row.numbers(&old.to_array()[..2], 0.05, |axis, value| {
                        let new = if axis == 0 { [value, old.y] } else { [old.x, value] };
                        Edit::set(element, field, &new[..])
                    });
                });
            }
            if let Lens::Perspective { fov_y } = camera.lens {
                form.number("fov_y", FIELD_OF_VIEW, fov_y, 0.5, form.setter("fov_y"));
            }
        }
        CameraEntry::Pixels { .. } => {}
    }
}

const FIELD_OF_VIEW: &str = "The field of view: the angle over the picture's height, in degrees";

/// A camera in space shows about what the present one does.
fn of_kind(form: &Form, index: usize, name: Option<&str>, kind: &str) -> Value {
    let scene = form.scene;
    let camera = in_space(scene.camera(index, scene.size), &scene.world);
    match kind {
        "Perspective" => Value::camera(name, &with_lens(camera, true)),
        "Orthographic" => Value::camera(name, &with_lens(camera, false)),
        _ => Value::plain_camera(name, kind),
    }
}
