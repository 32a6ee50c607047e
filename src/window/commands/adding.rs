//! New objects and cameras, each with a free name and in a place where it is seen.

use glam::{DVec2, DVec3};
use zstep_api::Bounds;

use super::choosing::edit_and_choose;
use crate::run::{Orbit, Viewpoint};
use crate::scene::{CameraEntry, Edit, Element, POLYGON_COLORS, Placement, Rgb, SceneFile, Solid, Wall};
use crate::window::state::sketch::with_lens;
use crate::window::state::{Glance, Spot, WindowState};

#[derive(Clone)]
pub enum Addition {
    /// Its outline runs from -1 to 1.
    Polygon(&'static [[f64; 2]]),
    Wall,
    Model(String),
    /// A perspective camera that looks at the scene from another side.
    Camera,
    /// The present view, as a camera.
    View,
    CopyOf(Element),
}

pub fn add(state: &mut WindowState, addition: Addition) -> Result<(), String> {
    let scene = state.document.present_scene()?;
    super::viewing::follow_document(state);
    let view = state.viewpoint.view();
    let spot = || Spot::find(&view, glance(state).as_ref());
    let camera_name = || free_name("view", &scene.camera_names());
    match addition {
        Addition::Polygon(outline) => {
            let vertices = spot().polygon(outline);
            edit_and_choose(state, &new_polygon(&scene.file, vertices))
        }
        Addition::Wall => {
            // On whole numbers: north of the others, or else where the camera looks.
            let bounds = scene.world.bounds();
            let north = DVec2::new(bounds.centre().x.round(), bounds.max.y.floor() + 1.0);
            let middle = if bounds.is_empty() { view.camera().target.truncate().round() } else { north };
            let wall = Wall { ends: [middle - DVec2::X, middle + DVec2::X], height: Wall::USUAL_HEIGHT };
            edit_and_choose(state, &new_polygon(&scene.file, wall.vertices().into()))
        }
        Addition::Model(path) => {
            // A fitted camera finds a first model wherever it is.
            let is_fitted = matches!(scene.file.camera_entries()[state.viewpoint.camera], CameraEntry::Fit { .. });
            let spot = (!is_fitted || scene.world.face_count() > 0).then(spot);
            add_model(state, &scene.file, path, spot)
        }
        Addition::Camera => {
            let turned = Orbit::default().moved(45.0, 15.0, 1.0).apply(*view.camera(), &scene.world);
            edit_and_choose(state, &Edit::AddCamera { name: camera_name(), camera: with_lens(turned, true) })
        }
        Addition::View => edit_and_choose(state, &Edit::AddCamera { name: camera_name(), camera: *view.camera() }),
        Addition::CopyOf(element) => {
            let spot = spot();
            duplicate(state, &scene.file, element, &spot)
        }
    }
}

/// A small scene is drawn at once. A large one's last frame will do.
pub fn glance(state: &WindowState) -> Option<Glance> {
    const FEW_FACES: u32 = 200_000;
    let Viewpoint { scene, size, .. } = &state.viewpoint;
    if scene.world.face_count() > FEW_FACES {
        return state.frames.frame.as_ref().map(|it| Glance { view: it.view.clone(), picture: it.picture.clone() });
    }
    let shrink = size.0.max(size.1).div_ceil(96);
    let view = scene.view(*state.viewpoint.view().camera(), (size.0.div_ceil(shrink), size.1.div_ceil(shrink)));
    Some(Glance { picture: state.registry.reference(&scene.world).render(&view).ok()?, view })
}

/// The stem itself, or else with the first free number.
fn free_name(stem: &str, taken: &[String]) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}"));
    [stem.to_owned()].into_iter().chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default()
}

fn least_used_color(file: &SceneFile) -> Rgb {
    let of_polygons = (0..file.polygons.len()).map(|index| file.polygon_color(index));
    let used: Vec<Rgb> = of_polygons.chain(file.models.iter().filter_map(|model| model.color)).collect();
    let uses = |color: &Rgb| used.iter().filter(|other| *other == color).count();
    POLYGON_COLORS.into_iter().min_by_key(uses).unwrap_or(POLYGON_COLORS[0])
}

/// It gets the first free letter.
pub fn new_polygon(file: &SceneFile, vertices: Vec<DVec3>) -> Edit {
    let taken: Vec<String> = file.object_names().collect();
    let mut names = ('A'..='Z').map(String::from).chain((26..).map(|number| format!("P{number}")));
    let name = names.find(|name| !taken.contains(name)).unwrap_or_default();
    Edit::AddPolygon { name, color: least_used_color(file), vertices }
}

fn add_model(state: &mut WindowState, file: &SceneFile, path: String, spot: Option<Spot>) -> Result<(), String> {
    let is_grey = path == "builtin:box" || Solid::at_path(&path).is_some();
    let fields = vec![("color", is_grey.then(|| least_used_color(file)).into())];
    edit_and_choose(state, &Edit::AddModel { path: path.clone(), fields })?;
    let model = file.models.len();
    let own = state.document.scene().file.models[model].object_name();
    let name = free_name(&own, &file.object_names().collect::<Vec<_>>());
    if name != own {
        state.document.amend(&Edit::set(Element::Model(model), "name", name.as_str()))?;
    }
    state.editor.newcomer = Some((path, spot));
    place_newcomer(state);
    Ok(())
}

fn duplicate(state: &mut WindowState, file: &SceneFile, element: Element, spot: &Spot) -> Result<(), String> {
    let Some(name) = file.name_of(element) else { return Ok(()) };
    let taken = if let Element::Camera(_) = element { file.camera_names() } else { file.object_names().collect() };
    let stem = name.rsplit_once('-').filter(|(_, number)| number.parse::<u32>().is_ok()).map_or(&*name, |it| it.0);
    edit_and_choose(state, &Edit::Duplicate(element, free_name(stem, &taken)))?;
    let copy = file.count_of(element);
    let way_from =
        |bounds: Bounds| if bounds.is_empty() { DVec3::ZERO } else { spot.round(spot.centre - bounds.centre()) };
    let edit = match element {
        Element::Polygon(index) => {
            let vertices = file.polygons[index].vertices();
            let is_flat = file.polygons[index].is_2d() || file.polygons[index].wall.is_some();
            let offset = way_from(Bounds::around(vertices.iter().copied()));
            let offset = if is_flat { offset.with_z(0.0) } else { offset };
            Edit::SetVertices { polygon: copy, vertices: vertices.iter().map(|&vertex| vertex + offset).collect() }
        }
        Element::Model(index) => {
            let old = file.models[index].placement();
            let offset = way_from(state.document.scene().model_bounds(index).unwrap_or(Bounds::EMPTY));
            Edit::PlaceModel(copy, Placement { translate: old.translate + offset, ..old })
        }
        _ => return Ok(()),
    };
    state.document.amend(&edit)
}

/// Once an added model has loaded, it goes to its spot, unless the user has placed it. Then the next one is added.
pub fn place_newcomer(state: &mut WindowState) {
    let document = &mut state.document;
    let scene = document.scene().clone();
    if document.gesture().is_some() || (scene.lacks_a_model() && document.reloader.is_busy()) {
        return;
    }
    let model = scene.file.models.len().saturating_sub(1);
    if let Some((path, Some(spot))) = state.editor.newcomer.take()
        && let Some((entry, bounds)) = scene.file.models.last().zip(scene.model_bounds(model))
        && entry.path == path
        && entry.placement() == Placement::NONE
        && (path.starts_with("builtin:") || !spot.holds(bounds))
        && let Some(placement) = spot.placement(bounds)
    {
        // If it cannot be placed, it stays where its file has it.
        let _ = document.amend(&Edit::PlaceModel(model, placement));
    }
    if !state.editor.waiting_models.is_empty() {
        let path = state.editor.waiting_models.remove(0);
        let notice = state.notice.take();
        match add(state, Addition::Model(path)) {
            Ok(()) => state.notice = notice,
            Err(cause) => state.complain(cause),
        }
    }
}
