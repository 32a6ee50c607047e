use std::sync::Arc;

use crate::{About, Octree, Options, Stop, Target, Tracer, View, World};

/// Why an algorithm will not take a scene.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

/// A hidden-surface algorithm that can be run at full speed or step by step, from one source.
///
/// A run must be deterministic: the same view gives the same events.
///
/// ```
/// use std::sync::Arc;
/// use zstep_api::{glam::dvec3, *};
///
/// struct ZBuffer(Projector);
///
/// impl Steppable for ZBuffer {
///     fn about() -> About {
///         About::new("mine", "My z-buffer", "Keeps the nearest sample in each pixel.")
///             .pseudocode("for each polygon:  @FaceSkipped\n  test its spans  @SpanDrawn")
///     }
///
///     fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
///         Ok(Self(Projector::default()))
///     }
///
///     fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
///         self.0.each_polygon(view, tracer, |polygon, tracer| target.scan_convert(polygon, tracer).map(drop))
///     }
/// }
///
/// let mesh = Mesh::of_polygons(&[[dvec3(0.0, 0.0, 5.0), dvec3(4.0, 0.0, 5.0), dvec3(0.0, 4.0, 5.0)]]);
/// let view = View::new(Arc::new(World::new(vec![mesh.into()])), Camera::pixels(8, 8), 8, 8);
/// let mut plugin = ZBuffer::prepare(view.world(), &Options::defaults(&ZBuffer::about()))?;
///
/// let mut target = Target::new(view.frame());
/// plugin.run(&view, &mut target, &mut Silent)?;
/// assert_eq!(target.get(1, 1).face(), Some(0));
///
/// let mut steps = plugin.steps(view);
/// assert_eq!(steps.by_ref().count(), 3);
/// let (_plugin, stepped) = steps.finish();
/// assert_eq!(stepped?, target);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Steppable: Sized + Send + 'static {
    /// Whether `run` writes every pixel itself, so that the target need not be cleared first.
    const WRITES_EVERY_PIXEL: bool = false;

    /// Its name, options, pseudocode and structures.
    fn about() -> About;

    /// Does the work that no camera affects, such as building an octree.
    fn prepare(world: &World, options: &Options) -> Result<Self, Refusal>;

    /// Draws one frame into a cleared target. It may reuse memory from the frame before, but no result.
    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop>;

    /// The octree that its events refer to.
    fn octree(&self) -> Option<Arc<Octree>> {
        None
    }

    /// Whether its options make a frame depend on the one before. A recording then shows a second frame.
    fn remembers_frames(&self) -> bool {
        false
    }

    /// The memory that its structures hold after a frame, without the target.
    fn bytes(&self) -> usize {
        0
    }

    /// The same run as an iterator of events.
    #[cfg(not(target_arch = "wasm32"))]
    fn steps(self, view: View) -> crate::Steps<Self> {
        crate::Steps::new(self, view, |plugin, view, target, tracer| plugin.run(view, target, tracer))
    }
}
