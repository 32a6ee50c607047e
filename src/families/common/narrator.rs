//! What things are called, and what their numbers are in the scene's own terms.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use zstep_api::{
    About, Capability, Cell, Fragment, Lens, Octree, Phrase, Polygon, PolygonId, Remarks, Sample, Sweep, View,
};

use super::{Sentence, say};
use crate::run::{ChosenAlgorithm, Runner, Viewpoint};
use crate::scene::{Scene, Units};
use crate::text::{added, bare, contrast, operand, printable, read, real, shorten};

/// Knows what stays fixed during a run, and so what things are called.
#[derive(Clone)]
pub struct Narrator {
    /// What the algorithm declares. For a program, it is replaced by what its run has shown.
    pub about: Arc<About>,
    pub scene: Arc<Scene>,
    pub view: View,
    pub octree: Option<Arc<Octree>>,
    /// What a user's program says beside its events. Any other algorithm has none.
    pub remarks: Option<Remarks>,
    pub units: Units,
    pub sweep: Sweep,
    /// For the first of the scene's polygons, the letter that its edges' names begin with.
    letters: Vec<char>,
}

/// The initials of the names if no two are alike, and else the letters of their places.
fn edge_letters(scene: &Scene) -> Vec<char> {
    let places = ('a'..='z').take(scene.file.polygons.len());
    let initial = |index: usize| scene.file.polygon_name(index).to_ascii_lowercase().chars().next();
    let initials: Vec<char> = (0..places.clone().count()).map(|index| initial(index).unwrap_or(' ')).collect();
    let serves = |(index, letter): (usize, &char)| letter.is_ascii_lowercase() && !initials[..index].contains(letter);
    if initials.iter().enumerate().all(serves) { initials } else { places.collect() }
}

fn part_number(fragment: Fragment) -> String {
    if fragment.number == 0 { String::new() } else { format!("/{}", fragment.number) }
}

impl Narrator {
    pub fn of_run(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm, runner: &Runner) -> Self {
        Self { octree: runner.plugin.octree(), remarks: runner.plugin.remarks(), ..Self::new(viewpoint, algorithm) }
    }

    /// For an algorithm that is yet to be prepared.
    pub fn new(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Self {
        let scene = Arc::clone(&viewpoint.scene);
        let view = algorithm.as_it_sees(viewpoint.view());
        let sweep = algorithm.sweep(view.camera().paper).unwrap_or_default();
        Self {
            about: Arc::clone(algorithm.about()),
            units: Units::of(&scene, &view),
            letters: edge_letters(&scene),
            scene,
            view,
            octree: None,
            remarks: None,
            sweep,
        }
    }

    /// Whether all lies at one depth, as in an exercise in 2D.
    pub fn is_flat(&self) -> bool {
        matches!(self.view.camera().lens, Lens::Pixels { .. }) && self.view.world().bounds().size().z == 0.0
    }

    pub fn picture_size(&self) -> DVec2 {
        DVec2::new(self.view.frame().width().into(), self.view.frame().height().into())
    }

    /// A sample's depth in the scene's numbers.
    pub fn depth(&self, sample: Sample) -> f64 {
        self.units.stored(&self.view, sample.depth())
    }

    /// Two samples' depths, with as many decimals as it takes to tell them apart.
    pub fn contrast(&self, a: Sample, b: Sample) -> (String, String) {
        self.contrast_distances(self.view.distance(a.depth()), self.view.distance(b.depth()))
    }

    /// The same for two distances along the view.
    pub fn contrast_distances(&self, a: f64, b: f64) -> (String, String) {
        let units = self.units;
        if units.depth(a) == units.depth(b) && a != b {
            return contrast(units.sign() * a, units.sign() * b);
        }
        contrast(units.depth(a), units.depth(b))
    }

    /// The polygon that an event names, even if by the rule it has no pixel.
    pub fn shape(&self, id: PolygonId) -> Option<Polygon> {
        let touching = || self.view.polygons_touching(id.face).ok()?.into_iter().find(|polygon| polygon.id == id);
        self.view.polygon(id).or_else(|| (id.face < self.view.world().face_count()).then(touching)?)
    }

    /// See [`Units::plane`].
    pub fn plane(&self, id: PolygonId) -> DVec3 {
        self.shape(id).map_or(DVec3::NAN, |polygon| self.units.plane(&self.view, &polygon))
    }

    /// A polygon's plane as an equation.
    pub fn equation(&self, id: PolygonId) -> String {
        self.written_plane(id, real).0
    }

    /// The same with the digits that a sum needs, and the factors as they are written.
    pub fn plane_in_full(&self, id: PolygonId) -> (String, DVec3) {
        self.written_plane(id, operand)
    }

    fn written_plane(&self, id: PolygonId, write: fn(f64) -> String) -> (String, DVec3) {
        let plane = self.plane(id);
        let terms = [(plane.x, "x"), (plane.y, "y")].into_iter().filter(|&(factor, _)| factor != 0.0);
        let terms: String = terms.map(|(factor, name)| format!(" {}{name}", added(&write(factor)))).collect();
        let equation = format!("{} = {}{terms}", if self.units.is_perspective { "1/z" } else { "z" }, write(plane.z));
        (equation, plane.map(|factor| read(&write(factor))))
    }

    /// Whether that equation is exact as it is written. One with rounded factors would give other depths.
    pub fn has_round_plane(&self, id: PolygonId) -> bool {
        let is_exact = |factor: f64| (read(&real(factor)) - factor).abs() < 1e-5;
        !self.units.is_perspective && self.plane(id).to_array().into_iter().all(is_exact)
    }

    pub fn face(&self, face: u32) -> String {
        printable(&self.scene.face_name(face))
    }

    pub fn polygon(&self, id: PolygonId) -> String {
        if id.piece == 0 { self.face(id.face) } else { format!("{}.{}", self.face(id.face), id.piece) }
    }

    /// A name that fits in a table's cell.
    pub fn badge(&self, id: PolygonId) -> String {
        let is_of_model = self.scene.model_of(id.face).is_some();
        let name = if is_of_model { format!("#{}", id.face) } else { shorten(&self.face(id.face), 8) };
        if id.piece == 0 { name } else { format!("{name}.{}", id.piece) }
    }

    /// `B`, or `B/2` for a part that was cut from it.
    pub fn fragment(&self, fragment: Fragment) -> String {
        self.polygon(fragment.polygon) + &part_number(fragment)
    }

    /// The same to fit in a table's cell.
    pub fn fragment_badge(&self, fragment: Fragment) -> String {
        self.badge(fragment.polygon) + &part_number(fragment)
    }

    /// `a4` for the fourth edge of A.
    pub fn edge(&self, polygon: PolygonId, edge: u16) -> String {
        let letter = self.letters.get(polygon.face as usize).filter(|_| polygon.piece == 0).unwrap_or(&'e');
        format!("{letter}{}", u32::from(edge) + 1)
    }

    /// A depth as briefly as it can be written: `4`, `6.25`, `∞`.
    pub fn brief_depth(&self, distance: f64) -> String {
        bare(&real(self.units.depth(distance)))
    }

    /// Two distances that the pyramid compares, written so that they differ unless they tie.
    pub fn compared(&self, nearest: f64, farthest: f64) -> (String, String) {
        // A bound is a step or two of stored depth before what it bounds, so that it never rejects a tie.
        let step = self.view.depth_resolution() * if self.units.is_perspective { nearest * nearest } else { 1.0 };
        if (0.0..3.0 * step).contains(&(farthest - nearest)) {
            return (self.brief_depth(farthest), self.brief_depth(farthest));
        }
        let (near, far) = self.contrast_distances(nearest, farthest);
        (bare(&near), bare(&far))
    }

    pub fn cell(cell: Cell) -> String {
        match cell.level {
            0 => format!("pixel ({}, {})", cell.x, cell.y),
            level => format!("cell ({}, {}) of level {level}", cell.x, cell.y),
        }
    }

    /// What stands in place of a sentence at step 0.
    pub fn opening(&self) -> Sentence {
        let title = printable(&self.about.title);
        let summary = printable(&self.about.summary);
        say!("", "{title}", ". {summary}")
    }

    /// A plugin's own words, in the scene's numbers.
    pub fn word(&self, phrase: &Phrase) -> Sentence {
        let phrase = phrase.map_depths(|distance| self.units.depth(distance));
        Sentence(phrase.worded(|polygon| self.polygon(polygon)).map(|part| printable(&part)))
    }

    pub fn uses(&self, capability: Capability) -> bool {
        self.about.uses(capability)
    }
}
