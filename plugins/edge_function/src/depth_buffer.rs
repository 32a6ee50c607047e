//! The depth test of one pixel: on the rule's own depths, or on depths that are rounded as a GPU's are.

use zstep_api::glam::DVec2;
use zstep_api::{Event, Polygon, Sample, Span, Stop, Target, Tracer, View};

use crate::precision::{Format, Storage};

pub trait DepthBuffer {
    /// Tests a pixel that the polygon covers, and paints it if the polygon is the nearer.
    fn shade(&mut self, polygon: &Polygon, x: u16, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop>;
}

pub struct ExactDepths<'a>(pub &'a mut Target);

impl DepthBuffer for ExactDepths<'_> {
    #[inline(always)]
    fn shade(&mut self, polygon: &Polygon, x: u16, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let pixel = Span::new(polygon.id, &polygon.plane(), y, x..x + 1);
        let stored = &mut self.0.row_mut(y)[usize::from(x)];
        let is_nearer = pixel.sample(x) < *stored;
        *stored = pixel.sample(x).min(*stored);
        tracer.emit(|| Event::tested(pixel, is_nearer.into()))
    }
}

pub struct RoundedDepths<'a> {
    storage: Storage,
    view: &'a View,
    /// What the test reads. The picture keeps each winner's true depth, for show.
    depths: &'a mut [f32],
    picture: &'a mut Target,
}

impl<'a> RoundedDepths<'a> {
    pub fn new(format: Format, view: &'a View, depths: &'a mut Vec<f32>, picture: &'a mut Target) -> Self {
        depths.resize(view.frame().pixels(), 0.0);
        Self { storage: Storage::new(format, view), view, depths, picture }
    }
}

impl DepthBuffer for RoundedDepths<'_> {
    fn shade(&mut self, polygon: &Polygon, x: u16, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let index = usize::from(y) * usize::from(self.view.frame().width()) + usize::from(x);
        let own = self.storage.round(self.view.distance_on(polygon, DVec2::new(x.into(), y.into()) + 0.5));
        let stored = self.picture.get(x, y).face().map(|_| self.depths[index]);
        let written = stored.is_none_or(|stored| self.storage.is_nearer(own, stored));
        let z = polygon.plane().z(x, y);
        if written {
            self.depths[index] = own;
            self.picture.samples_mut()[index] = Sample::new(z, polygon.id.face);
        }
        tracer.emit(|| Event::RoundedDepthTested { polygon: polygon.id, x, y, z, own, stored, written })
    }
}
