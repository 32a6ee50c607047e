//! Warnings about a scene that loads, but may not be what its author meant.

use encoding_rs::Encoding;
use zstep_api::{Stop, View};

use super::syntax::{Kind, Tokens};
use super::{CameraEntry, Diagnostic, Scene};

const MAX_WARPED: usize = 5;
/// How many boxes and corners are projected in search of a covered pixel, before the question is dropped.
const SEARCH_BUDGET: usize = 50_000;

pub(super) fn warped_polygons(scene: &Scene) -> Vec<Diagnostic> {
    let text = scene.scene_text();
    let warped = (0..scene.file.polygons.len()).filter(|&index| scene.world.models()[0].mesh.is_warped(index as u32));
    let note = |index| {
        let cause = format!("polygon `{}` is not flat, so it is drawn as triangles", scene.file.polygon_name(index));
        let help = "move its corners into one plane, or write it as an `outline` on a `plane`";
        text.error(text.entry("polygons", index).at("points"), cause).help(help).into_warning()
    };
    warped.take(MAX_WARPED).map(note).collect()
}

pub(super) fn nothing_in_view(scene: &Scene) -> Option<Diagnostic> {
    let text = scene.scene_text();
    let note = if scene.world.face_count() == 0 {
        text.error(text.root(), "nothing is in view: the scene has no faces").help("add `polygons` or `models`")
    } else if matches!(scene.camera_entries()[0], CameraEntry::Fit { .. })
        || may_cover_a_pixel(&scene.view(scene.camera(0, scene.size), scene.size))
    {
        return None;
    } else {
        let note = text.error(text.entry("cameras", 0), "nothing is in view of the first camera");
        let culled = if scene.cull_back_faces { "; `cull_back_faces` may hide them too" } else { "" };
        let bounds = scene.world.bounds();
        let [min, max] = [bounds.min, bounds.max].map(|corner| corner.as_vec3());
        note.help(format!("the faces lie between {min} and {max}, and `Fit()` frames them all{culled}"))
    };
    Some(note.into_warning())
}

fn may_cover_a_pixel(view: &View) -> bool {
    let mut work = 0;
    let mut gives_up = |cost| {
        work += cost;
        work > SEARCH_BUDGET
    };
    let covers = |face| {
        view.polygons_of(face).iter().any(|polygon| {
            let mut covered = false;
            let _: Result<(), Stop> = polygon.each_span(view.frame(), |_, columns| {
                covered |= !columns.is_empty();
                Ok(())
            });
            covered
        })
    };
    view.world().instances().any(|copy| {
        let mut faces = 0..copy.mesh.face_count();
        gives_up(1)
            || view.project_box(copy.mesh.bounds(), &copy.world_from_mesh).is_some()
                && faces.any(|face| gives_up(1 + copy.mesh.corners(face).len()) || covers(copy.first_face + face))
    })
}

/// A wrong guess does no harm in a comment, but it does in a name or a title.
pub(super) fn guessed_code_page(scene: &Scene, page: &'static Encoding) -> Option<Diagnostic> {
    let mut strings = Tokens::new(&scene.text, 0..scene.text.len()).filter(|token| token.kind == Kind::String);
    let string = strings.find(|token| !scene.text[token.span()].is_ascii())?;
    let cause = format!("the file is not UTF-8; its text was read as {}", page.name());
    Some(
        scene
            .scene_text()
            .error(string.span(), cause)
            .help("if this looks wrong, save the file as UTF-8")
            .into_warning(),
    )
}
