//! Mistakes of meaning in a scene that parses.

use rustc_hash::FxHashSet;
use zstep_api::{MAX_COPIES, MAX_SIDE};

use super::{Node, SceneText};
use crate::scene::format::MAX_MAGNITUDE;
use crate::scene::solids::MAX_SOLID_FACES;
use crate::scene::{CameraEntry, Diagnostic, ModelEntry, PolygonEntry, SceneFile};
use crate::text::count;

/// What is wrong with one field. Its place is looked up only when there is something to report.
struct Fault {
    field: &'static str,
    cause: String,
    help: &'static str,
}

impl Fault {
    fn report(self, scene: &SceneText, entry: Node) -> Diagnostic {
        scene.error(entry.at(self.field), self.cause).help(self.help)
    }
}

fn require(holds: bool, field: &'static str, cause: &str, help: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault { field, cause: cause.to_owned(), help }) }
}

fn are_counts(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| *number >= 1.0 && number.fract() == 0.0)
}

pub(super) fn validate(scene: &SceneText, file: &SceneFile) -> Result<(), Diagnostic> {
    limits(scene, file)?;
    for (index, entry) in file.cameras.iter().enumerate() {
        camera(entry).map_err(|fault| fault.report(scene, scene.entry("cameras", index)))?;
    }
    for (index, entry) in file.polygons.iter().enumerate() {
        polygon(entry).map_err(|fault| fault.report(scene, scene.entry("polygons", index)))?;
    }
    expectations(scene, file)
}

/// The picture's size and the number of copies.
pub(super) fn limits(scene: &SceneText, file: &SceneFile) -> Result<(), Diagnostic> {
    header(file).map_err(|fault| fault.report(scene, scene.root()))?;
    let mut copies = u64::from(!file.polygons.is_empty());
    let too_many = format!("the copies are past a limit: a scene may have at most {}", count(MAX_COPIES));
    for (index, entry) in file.models.iter().enumerate() {
        copies = copies.saturating_add(entry.grid().copies());
        let counted = entry.grid.is_none_or(|grid| are_counts(&grid.count));
        require(!entry.path.trim().is_empty(), "path", "the path is empty", "name a model file, or `builtin:NAME`")
            .and(require(counted, "grid", "a grid's `count` needs whole numbers from 1 up", "1 means no repetition"))
            .and(require(copies <= MAX_COPIES, "grid", &too_many, "lower `count`; all `polygons` count as one copy"))
            .and_then(|()| detail(entry))
            .map_err(|fault| fault.report(scene, scene.entry("models", index)))?;
    }
    Ok(())
}

fn detail(entry: &ModelEntry) -> Result<(), Fault> {
    let Some(written) = entry.detail else { return Ok(()) };
    let Some((solid, detail)) = entry.solid() else {
        let solids = "they are builtin:sphere, cylinder, cone, torus and plane";
        return require(false, "detail", "only a built-in solid takes a `detail`", solids);
    };
    let least = solid.least_detail();
    let cause = format!("the `detail` of a {solid} is a whole number from {least} up");
    require(are_counts(&[written]) && detail >= least, "detail", &cause, "leave it out to get the usual one")?;
    let cause = format!("this `detail` is past a limit: a solid may have at most {} faces", count(MAX_SOLID_FACES));
    require(solid.face_count(detail) <= MAX_SOLID_FACES, "detail", &cause, "lower it, and repeat the solid with `grid`")
}

fn header(file: &SceneFile) -> Result<(), Fault> {
    require(file.version.is_none_or(|version| version == 1.0), "version", "unknown version", "write `version: 1`")?;
    let size = file.size.unwrap_or([1.0; 2]);
    let cause =
        format!("a side of the picture must be a whole number of pixels, from 1 to at most {}", count(MAX_SIDE));
    let fits = are_counts(&size) && size.iter().all(|&side| side <= MAX_SIDE.into());
    require(fits, "size", &cause, "write `size: (width, height)`, such as (800, 600)")
}

const NO_DIRECTION: &str = "the camera's `eye` is on its `target`, so it looks in no direction";

fn field_of_view(fov_y: Option<f64>) -> Result<(), Fault> {
    let opens = fov_y.is_none_or(|degrees| (1e-9..180.0).contains(&degrees));
    require(opens, "fov_y", "`fov_y` must be above 0 and below 180", "it is in degrees; 45 is usual")
}

fn camera(entry: &CameraEntry) -> Result<(), Fault> {
    let (eye, target, up, near, far) = match *entry {
        CameraEntry::Perspective { eye, target, up, fov_y, near, far, .. } => {
            field_of_view(fov_y)?;
            let ahead = near.is_none_or(|near| near > 0.0);
            require(ahead, "near", "in perspective, `near` must be above 0", "leave it out to have one chosen")?;
            (eye, target, up, near, far)
        }
        CameraEntry::Orthographic { eye, target, up, height, near, far, .. } => {
            let opens = height.is_none_or(|height| height >= MAX_MAGNITUDE.recip());
            require(opens, "height", "`height` must be above 0", "it is in scene units, and at least 1e-100")?;
            (eye, target, up, near, far)
        }
        CameraEntry::Plan { eye, target, fov_y, .. } => {
            return require(eye.is_none() || eye != target, "eye", NO_DIRECTION, "move one of them")
                .and(field_of_view(fov_y));
        }
        CameraEntry::Fit { .. } | CameraEntry::Pixels { .. } => return Ok(()),
    };
    require(eye != target, "eye", NO_DIRECTION, "move one of them")?;
    require(up != Some([0.0; 3]), "up", "`up` points nowhere", "leave it out, or write (0, 1, 0)")?;
    let has_depth = far.is_none_or(|far| far > near.unwrap_or(0.0));
    require(has_depth, "far", "`far` must lie beyond `near`", "raise it, or leave it out to cut nothing")
}

fn wall(entry: &PolygonEntry, ends: &[[f64; 2]]) -> Result<(), Fault> {
    let is_alone = entry.points.is_none() && entry.outline.is_none() && entry.plane.is_none();
    require(
        is_alone,
        "wall",
        "a `wall` takes no `points`, `outline` or `plane`",
        "keep one form, and remove the rest",
    )?;
    require(
        ends.len() == 2,
        "wall",
        "a wall has two ends",
        "write `wall: [(x1, y1), (x2, y2)]`, and one entry for each wall",
    )?;
    require(
        entry.height.is_none_or(|height| height > 0.0),
        "height",
        "a wall's `height` must be above 0",
        "leave it out to get 2",
    )
}

fn polygon(entry: &PolygonEntry) -> Result<(), Fault> {
    if let Some(ends) = &entry.wall {
        return wall(entry, ends);
    }
    require(entry.height.is_none(), "height", "only a `wall` takes a `height`", "remove it")?;
    let field = entry.form();
    let one_form =
        entry.points.is_some() != entry.outline.is_some() && (entry.outline.is_some() || entry.plane.is_none());
    let forms = "write `points: [(x, y, z), ...]`, or `outline: [(x, y), ...], plane: (a, b, c, d)`, or `wall: [(x1, y1), (x2, y2)]`";
    require(
        one_form,
        field,
        "a polygon needs either `points` or an `outline`, and only an outline takes a `plane`",
        forms,
    )?;
    let gives_depth = entry.plane.is_none_or(|[_, _, c, _]| c != 0.0);
    require(gives_depth, "plane", "with c = 0, the plane gives no z", "write an edge-on polygon with `points`")?;
    let vertices = entry.vertices();
    require(vertices.len() >= 3, field, "a polygon needs at least three vertices", "add vertices, or remove it")?;
    let in_reach = vertices.iter().all(|vertex| vertex.z.abs() <= MAX_MAGNITUDE);
    require(in_reach, "plane", "the plane puts a vertex beyond 1e100", "make it less steep")
}

fn expectations(scene: &SceneText, file: &SceneFile) -> Result<(), Diagnostic> {
    if file.expect.is_empty() {
        return Ok(());
    }
    let names: Vec<String> = file.object_names().collect();
    let known: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    let (width, height) = file.picture_size();
    for (index, expect) in file.expect.iter().enumerate() {
        if let Some(name) = expect.name().filter(|name| !known.contains(name)) {
            let cause = format!("no polygon or model is named `{name}`");
            let error = scene.error(scene.entry("expect", index).at("name"), cause);
            return Err(error.suggest(name, "names", names.iter().map(String::as_str)));
        }
        if let Some(pixel) = expect.pixel().filter(|&(x, y)| x >= width || y >= height) {
            let cause = format!("pixel {pixel:?} is outside the picture of {width} x {height}");
            let help = format!("pixels run from (0, 0) to {:?}", (width - 1, height - 1));
            return Err(scene.error(scene.entry("expect", index).at("pixel"), cause).help(help));
        }
    }
    Ok(())
}
