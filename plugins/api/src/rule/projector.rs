use glam::DAffine3;

use super::face::{Reach, project_face};
use super::fast::batch::{Batch, Faces};
use super::fast::lanes::{BATCH, first_bits, ones};
use super::fast::vertices::Vertices;
use super::{Polygon, Primitives};
use crate::geometry::PatchFace;
use crate::{Event, Instance, Patch, Rect, Silent, Stop, Target, Tracer, View, bytes_of};

/// Turns faces into polygons, many at a time. Keep one between frames: it reuses its memory.
///
/// It reports each face that yields no polygon as [`Event::FaceSkipped`].
#[derive(Clone, Debug, Default)]
pub struct Projector {
    vertices: Vertices,
    batch: Box<Batch>,
    pieces: Vec<Polygon>,
}

/// The faces of the batch that is set up.
struct Given<'a> {
    view: &'a View,
    copy: &'a Instance<'a>,
    eye_from_mesh: &'a DAffine3,
    faces: &'a [PatchFace],
    /// A polygon whose bounding box misses this is not wanted.
    area: Rect,
}

impl Projector {
    /// Calls `visit` for every polygon in the view, in the order of the face numbers.
    #[inline]
    pub fn each_polygon<T: Tracer>(
        &mut self,
        view: &View,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        for copy in view.world().instances() {
            #[allow(clippy::redundant_closure, reason = "a borrowed closure would not be inlined")]
            self.each_polygon_of(
                view,
                &copy,
                copy.mesh.whole(),
                tracer,
                #[inline(always)]
                |polygon, tracer| visit(polygon, tracer),
            )?;
        }
        Ok(())
    }

    /// The same for a `visit` that draws each polygon into a z-buffer.
    ///
    /// A large z-buffer does not fit the processor's cache, and faces come in any order, so each of their rows would
    /// wait for memory. This asks for the rows of many polygons ahead.
    #[inline]
    pub fn each_polygon_over<T: Tracer>(
        &mut self,
        view: &View,
        zbuffer: &mut Target,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut Target, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        for copy in view.world().instances() {
            let eye_from_mesh = self.transform(view, &copy, copy.mesh.whole(), tracer);
            for faces in copy.mesh.whole().faces.chunks(BATCH) {
                self.set_up_batch(view, &copy, faces, view.frame(), tracer);
                for area in self.batch.scattered_areas() {
                    zbuffer.prefetch(area);
                }
                self.visit_batch(
                    Given { view, copy: &copy, eye_from_mesh: &eye_from_mesh, faces, area: view.frame() },
                    tracer,
                    #[inline(always)]
                    |polygon, tracer| visit(polygon, zbuffer, tracer),
                )?;
            }
        }
        Ok(())
    }

    /// Calls `visit` for the polygons of some faces of one copy. `patch` must come from that copy's mesh.
    ///
    /// If `visit` is `#[inline(always)]`, the parts of a triangle that it does not ask for cost nothing.
    ///
    /// Faces are transformed and set up in a phase of their own, and the phase that was running then goes on.
    #[inline(always)]
    pub fn each_polygon_of<T: Tracer>(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        tracer: &mut T,
        visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.project(view, instance, patch, view.frame(), tracer, visit)
    }

    /// The same for the polygons whose bounding boxes reach into an area. It reports no skipped face.
    #[inline(always)]
    pub fn each_polygon_within(
        &mut self,
        view: &View,
        instance: &Instance,
        patch: &Patch,
        area: Rect,
        mut visit: impl FnMut(&Polygon) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.project(
            view,
            instance,
            patch,
            area,
            &mut Silent,
            #[inline(always)]
            |polygon, _| visit(polygon),
        )
    }

    /// Appends what some faces of one copy yield to `primitives`. It reports no skipped face.
    #[inline]
    pub fn set_up(&mut self, view: &View, copy: &Instance, patch: &Patch, primitives: &mut Primitives) {
        let eye_from_mesh = self.transform(view, copy, patch, &mut Silent);
        for faces in patch.faces.chunks(BATCH) {
            self.batch.set_up(view, Faces::of(view, copy, faces, &self.vertices), view.frame(), Some(primitives));
            primitives.polygons.extend(ones(self.batch.ready).map(|index| self.batch.polygon(index)));
            for index in ones(self.batch.hard) {
                project_face(view, copy, &eye_from_mesh, faces[index].number, Reach::Covered, &mut primitives.polygons);
            }
        }
    }

    #[inline(always)]
    fn project<T: Tracer>(
        &mut self,
        view: &View,
        copy: &Instance,
        patch: &Patch,
        area: Rect,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let eye_from_mesh = self.transform(view, copy, patch, tracer);
        for faces in patch.faces.chunks(BATCH) {
            self.set_up_batch(view, copy, faces, area, tracer);
            #[allow(clippy::redundant_closure, reason = "a borrowed closure would not be inlined")]
            self.visit_batch(
                Given { view, copy, eye_from_mesh: &eye_from_mesh, faces, area },
                tracer,
                #[inline(always)]
                |polygon, tracer| visit(polygon, tracer),
            )?;
        }
        Ok(())
    }

    /// Projects a patch's vertices, and returns the transformation.
    #[inline(always)]
    fn transform(&mut self, view: &View, copy: &Instance, patch: &Patch, tracer: &mut impl Tracer) -> DAffine3 {
        let resumed = tracer.phase("transform");
        let eye_from_mesh = view.eye_from(&copy.world_from_mesh);
        self.vertices.transform(view, &eye_from_mesh, &patch.positions);
        tracer.phase(resumed);
        eye_from_mesh
    }

    #[inline(always)]
    fn set_up_batch(
        &mut self,
        view: &View,
        copy: &Instance,
        faces: &[PatchFace],
        area: Rect,
        tracer: &mut impl Tracer,
    ) {
        crate::turns::give_way();
        let resumed = tracer.phase("transform");
        self.batch.set_up(view, Faces::of(view, copy, faces, &self.vertices), area, None);
        tracer.phase(resumed);
    }

    #[inline(always)]
    fn visit_batch<T: Tracer>(
        &mut self,
        Given { view, copy, eye_from_mesh, faces, area }: Given,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        tracer.heartbeat()?;
        let Batch { ready, hard, .. } = *self.batch;
        // A face that yields no polygon needs nothing but its event.
        for index in ones(if tracer.is_on() { first_bits(faces.len()) } else { ready | hard }) {
            if ready >> index & 1 != 0 {
                // This is what `project_face` would give.
                visit(&self.batch.polygon(index), tracer)?;
                continue;
            }
            self.pieces.clear();
            let skip = if hard >> index & 1 != 0 {
                let resumed = tracer.phase("transform");
                let skip =
                    project_face(view, copy, eye_from_mesh, faces[index].number, Reach::Covered, &mut self.pieces);
                tracer.phase(resumed);
                skip
            } else {
                Some(self.batch.why_skipped(index, view, view.hidden_winding(copy)))
            };
            if let Some(why) = skip {
                tracer.emit(|| Event::FaceSkipped { face: copy.first_face + faces[index].number, why })?;
            }
            for piece in self.pieces.iter().filter(|piece| !piece.bounds.intersect(area).is_empty()) {
                visit(piece, tracer)?;
            }
        }
        Ok(())
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.vertices.bytes() + bytes_of(&self.pieces)
    }
}
