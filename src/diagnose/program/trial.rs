//! Runs a program on a probe, and keeps what it drew of each case.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use zstep_api::internal::DepthMap;
use zstep_api::{Corner, Event, Rect, Remark, Stop, Target};

use super::layout::Layout;
use crate::diagnose::pixels::{Pixel, pixels_of};
use crate::platform::{Cancellation, Stopwatch};
use crate::run::{ChosenAlgorithm, Program, Viewpoint};
use crate::scene::Loader;

/// A run that fails after so long has hung, and its cases are not all tried again.
const HUNG_MS: f64 = 950.0;

/// A polygon as the program got it, but for what was done to its depths on the way.
#[derive(Clone)]
pub struct Sent {
    pub face: u32,
    pub outline: Vec<DVec2>,
    pub plane: DVec3,
}

impl Sent {
    /// Of a triangle's vertices, the one that is neither the top nor the bottom.
    pub fn middle_vertex(&self) -> DVec2 {
        let mut vertices = self.outline.clone();
        vertices.sort_by(|a, b| a.y.total_cmp(&b.y));
        vertices[1]
    }
}

/// What a program made of one case.
#[derive(Clone)]
pub struct Trial {
    pub layout: Layout,
    pub algorithm: ChosenAlgorithm,
    pub viewpoint: Viewpoint,
    pub polygons: Vec<Sent>,
    /// The face that each pixel shows, row by row.
    faces: Vec<Option<u32>>,
    /// The first step that drew outside the case's picture, and where.
    pub outside: Option<(usize, (i64, i64))>,
    pub crash: Option<String>,
    pub has_hung: bool,
    /// Whether its first polygon was drawn from the bottom.
    pub goes_up: bool,
    /// Whether the program asked zstep to do the depth test.
    pub leaves_test: bool,
    /// The first line that it printed which is no event.
    pub printed: Option<String>,
    pub depth_map: DepthMap,
}

impl Trial {
    /// A case that has not been run.
    fn blank(layout: Layout, algorithm: &ChosenAlgorithm, gets_world: bool) -> Result<Self, Stop> {
        let scene = Loader::default().load(&layout.source(), &mut |_| {});
        let viewpoint = Viewpoint::of(Arc::new(scene.map_err(|error| Stop::Failed(error.summary()))?));
        // A program that gets the world has other triangles than the picture's, and those with no pixel too.
        let view = if gets_world { viewpoint.view() } else { algorithm.as_it_sees(viewpoint.view()) };
        let of_face = |face: u32| if gets_world { view.polygons_touching(face) } else { view.project(face) };
        let polygons =
            (0..view.world().face_count()).flat_map(|face| of_face(face).unwrap_or_default()).map(|polygon| Sent {
                face: polygon.id.face,
                outline: polygon.corners().iter().map(Corner::position).collect(),
                plane: view.linear_plane(&polygon),
            });
        Ok(Self {
            polygons: polygons.collect(),
            faces: vec![None; viewpoint.frame().pixels()],
            algorithm: algorithm.clone(),
            depth_map: DepthMap::default(),
            outside: None,
            crash: None,
            has_hung: false,
            goes_up: false,
            leaves_test: false,
            printed: None,
            layout,
            viewpoint,
        })
    }

    /// Only cancelling is an error. A failure of the program is part of the result.
    pub fn run(
        layout: Layout,
        algorithm: &ChosenAlgorithm,
        program: &Program,
        cancellation: &Cancellation,
    ) -> Result<Self, Stop> {
        let mut trial = Self::blank(layout, algorithm, program.gets_world)?;
        // A program that keeps printing is never silent for too long, but may still be in an endless loop.
        let longest_run = 2 * program.patience;
        let view = trial.viewpoint.view();
        let mut runner = algorithm.prepare(&view)?.until(cancellation);
        let remarks = runner.plugin.remarks().unwrap_or_default();
        let mut picture = Target::new(view.frame());
        let mut first_drawn = None;
        let started = Stopwatch::start();
        let is_overdue = || started.ms() > 1000.0 * longest_run.as_secs_f64();
        let mut last_heard = Stopwatch::start();
        let ended = runner.run_traced(&view, &mut picture, &mut |event: Event, _: u8| {
            last_heard = Stopwatch::start();
            if is_overdue() {
                let seconds = longest_run.as_secs();
                let doubt = "an endless loop? --plugin-timeout allows more";
                return Err(Stop::Failed(format!("it was still printing after {seconds} s ({doubt}), and was ended")));
            }
            event.each_span(|span, tested| {
                let (polygon, row) = *first_drawn.get_or_insert((span.polygon, span.y));
                trial.goes_up |= polygon == span.polygon && span.y < row;
                trial.leaves_test |= tested;
            });
            Ok(())
        });
        match ended {
            Ok(()) => {}
            Err(Stop::Failed(cause)) => trial.crash = Some(cause),
            Err(stop) => return Err(stop),
        }
        trial.has_hung = trial.crash.is_some() && (last_heard.ms() > HUNG_MS || is_overdue());
        trial.depth_map = remarks.facts().depth_map;
        trial.faces = picture.samples().iter().map(|sample| sample.face()).collect();
        for (step, remark) in remarks.select(|step, remark| Some((step, remark.clone()))) {
            match remark {
                Remark::Outside { pixel, .. } => _ = trial.outside.get_or_insert((step, pixel)),
                Remark::Text(text) => _ = trial.printed.get_or_insert(text),
                _ => {}
            }
        }
        Ok(trial)
    }

    /// Each case's part of a run that had them all side by side.
    pub fn share_out(&self, gets_world: bool) -> Result<Vec<Self>, Stop> {
        let mut first_face = 0;
        let part = |place: usize| {
            let mut case =
                Self::blank(Layout { case: Some(place), ..self.layout.clone() }, &self.algorithm, gets_world)?;
            let left = place as u16 * case.frame().width();
            let faces = first_face..first_face + case.viewpoint.scene.world.face_count();
            let shown: Vec<Option<u32>> = case.pixels().map(|(x, y)| self.face((left + x, y))).collect();
            case.faces = shown.iter().map(|face| Some(face.filter(|it| faces.contains(it))? - faces.start)).collect();
            // A case that strays into another spoils both.
            let count = |all: &[Option<u32>]| all.iter().flatten().filter(|face| faces.contains(face)).count();
            let is_spoilt = count(&self.faces) != count(&shown) || count(&shown) != shown.iter().flatten().count();
            case.outside = is_spoilt.then_some((0, (0, 0)));
            first_face = faces.end;
            Ok(Self { goes_up: self.goes_up, leaves_test: self.leaves_test, depth_map: self.depth_map, ..case })
        };
        (0..(self.layout.probe.cases)().len()).map(part).collect()
    }

    /// Whether it crashed, or drew outside the picture.
    pub fn has_broken_out(&self) -> bool {
        self.crash.is_some() || self.outside.is_some()
    }

    pub fn reaches_out(&self) -> bool {
        let size = DVec2::new(self.frame().width().into(), self.frame().height().into());
        self.polygons
            .iter()
            .flat_map(|it| &it.outline)
            .any(|at| at.min_element() < 0.0 || (size - at).min_element() < 0.5)
    }

    pub fn frame(&self) -> Rect {
        self.viewpoint.frame()
    }

    pub fn pixels(&self) -> impl Iterator<Item = Pixel> + use<> {
        pixels_of(self.frame())
    }

    pub fn face(&self, (x, y): Pixel) -> Option<u32> {
        self.faces[usize::from(y) * usize::from(self.frame().width()) + usize::from(x)]
    }

    /// The pixels that show a face.
    pub fn showing(&self, face: u32) -> Vec<Pixel> {
        self.pixels().filter(|&pixel| self.face(pixel) == Some(face)).collect()
    }

    pub fn has_drawn(&self) -> bool {
        self.crash.is_none() && (self.outside.is_some() || self.faces.iter().any(Option::is_some))
    }

    /// The pixel of the picture that is nearest to the middle of a polygon.
    pub fn middle_of(&self, index: usize) -> Pixel {
        let outline = &self.polygons[index].outline;
        let middle = outline.iter().sum::<DVec2>() / outline.len() as f64;
        self.nearest((middle.x as i64, middle.y as i64))
    }

    pub fn nearest(&self, (x, y): (i64, i64)) -> Pixel {
        let within = |at: i64, side: u16| at.clamp(0, i64::from(side) - 1) as u16;
        (within(x, self.frame().x1), within(y, self.frame().y1))
    }
}
