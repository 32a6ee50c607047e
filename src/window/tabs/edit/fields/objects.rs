//! The fields of a polygon and of a model.

use glam::DVec3;
use zstep_api::Grid;

use super::form::Form;
use crate::scene::{Edit, Placement, Rgb, Units, Wall};
use crate::window::commands::Property;
use crate::window::state::sketch;

pub fn polygon(form: &mut Form, polygon: usize) {
    let state = form.screen.state;
    let scene = form.scene;
    let entry = &scene.file.polygons[polygon];
    form.name();
    let color = scene.file.polygon_color(polygon);
    form.color("Colour", "color", entry.color, color, &color.to_string());
    if let Some(wall) = entry.as_wall() {
        return wall_fields(form, polygon, wall);
    }
    let vertices = entry.vertices();
    if let Some(vertex) = state.editor.selection.and_then(|selection| selection.point) {
        form.row(
            &format!("Vertex {}", vertex + 1),
            "Its x, y and z. On paper, a new x or y keeps it in its plane.",
            |row| {
                row.numbers(&vertices[vertex].to_array(), 0.05, |axis, value| {
                    Property::Vertex(polygon, vertex, axis, value)
                });
            },
        );
    }
    let Some(view) = state.shown_view() else { return };
    let Some(pose) = sketch::pose(&view, &vertices) else { return };
    let sign = Units::of(scene, &view).sign();
    let speed = (scene.world.bounds().size().min_element() / 100.0).max(0.01);
    let help = "Of its middle, as this camera sees it. The outline in the picture stays.";
    form.number("Depth", help, sign * pose.depth + 0.0, speed, |depth| Property::Depth(polygon, sign * depth));
    form.row("Tilt x, y", "How much its depth grows for each unit along the picture's x and y", |row| {
        row.numbers(&(sign * pose.tilt + 0.0).to_array(), 0.005, |axis, tilt| {
            Property::Tilt(polygon, axis, sign * tilt)
        });
    });
}

fn wall_fields(form: &mut Form, polygon: usize, wall: Wall) {
    let rebuilt = |wall: Wall| Edit::SetVertices { polygon, vertices: wall.vertices().into() };
    for (end, label) in ["From", "To"].into_iter().enumerate() {
        form.row(label, "Its x and y on the floor plan", |row| {
            row.numbers(&wall.ends[end].to_array(), 0.05, |axis, value| {
                let mut ends = wall.ends;
                ends[end][axis] = value;
                rebuilt(Wall { ends, ..wall })
            });
        });
    }
    form.number("Height", "", wall.height, 0.05, |height| rebuilt(Wall { height, ..wall }));
    if form.row("Front", "It is to the right of the way between the ends", |row| row.ui.button("Swap ends").clicked()) {
        form.apply(rebuilt(Wall { ends: [wall.ends[1], wall.ends[0]], ..wall }));
    }
}

pub fn model(form: &mut Form, model: usize) {
    let scene = form.scene;
    let element = form.element;
    let entry = &scene.file.models[model];
    form.name();
    let shown = scene.faces_of(element).next().map_or(Rgb([128; 3]), |face| scene.face_color(face));
    form.color("Colour", "color", entry.color, shown, "the model's own");
    if let Some((_, detail)) = entry.solid() {
        let help = "The segments round a circle, or the squares along a plane's side";
        let speed = (f64::from(detail) / 100.0).max(0.1);
        form.number("Detail", help, detail.into(), speed, |detail| Edit::set(element, "detail", detail.round()));
    }
    let old = entry.placement();
    let placed = |new| Edit::PlaceModel(model, new);
    let speed = (scene.world.bounds().size().max_element() / 300.0).max(1e-6);
    form.triple("Move", "Along x, y and z", old.translate, speed, |translate| placed(Placement { translate, ..old }));
    form.triple("Rotate", "Degrees about x, then y, then z", old.rotate, 1.0, |rotate| {
        placed(Placement { rotate, ..old })
    });
    let factor_speed = old.scale.x.abs().max(1e-6) / 100.0;
    let along_axes = |form: &mut Form, label| {
        form.triple(label, "Factors along x, y and z", old.scale, factor_speed, |scale| {
            placed(Placement { scale, ..old })
        });
    };
    let is_uniform = old.scale == DVec3::splat(old.scale.x);
    // The row that is being typed in must stay, whatever its numbers become.
    let is_in_use = form.screen.state.document.gesture().is_some() && form.screen.state.editor.held.is_none();
    let id = form.ui.id().with("is uniform");
    let is_uniform = form.ui.data_mut(|data| {
        let known = data.get_temp(id).filter(|_| is_in_use).unwrap_or(is_uniform);
        data.insert_temp(id, known);
        known
    });
    if is_uniform {
        form.number("Scale", "", old.scale.x, factor_speed, |it| placed(Placement { scale: DVec3::splat(it), ..old }));
    } else {
        along_axes(form, "Scale");
    }
    let grid = entry.grid();
    form.folded("Stretch, copies and path", grid != Grid::ONE, |form| {
        if is_uniform {
            along_axes(form, "Stretch");
        }
        let set = form.setter("grid");
        // Copies that are all in one place would look like one.
        let size = scene.model_bounds(model).map_or(DVec3::ONE, |bounds| bounds.size().max(DVec3::ZERO));
        let apart = size.map(|side| sketch::rounded(side * 1.3, sketch::round_step(size.max_element() / 4.0)));
        let step = if grid == Grid::ONE { apart } else { grid.step };
        form.triple("Copies", "A grid: how many along x, y and z", grid.count.as_dvec3(), 0.1, |count| {
            let count = count.round().max(DVec3::ONE).as_uvec3();
            set((count != Grid::ONE.count).then_some(Grid { count, step }))
        });
        if grid != Grid::ONE {
            form.triple("Step", "From one copy to the next", step, speed, |step| set(Some(Grid { step, ..grid })));
        }
        form.text("Path", "A model file, or builtin:NAME", &entry.path, "", |path| {
            Some(Edit::set(element, "path", path))
        });
    });
}
