//! What courses do at a polygon's boundary: with the row of a peak, and with the ends of a span.

use zstep_api::{Choice, Edge, Event, Options, Plane, Polygon, Projector, Span, Stop, Sweep, Tracer, View};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Ends {
    #[default]
    HalfOpen,
    Closed,
    Rounded,
}

/// By default it is the visibility rule.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Boundary {
    keeps_peaks: bool,
    ends: Ends,
}

impl Boundary {
    pub fn choices() -> [Choice; 2] {
        let peak = "Whether an edge stays on its last row where the outline does not go on to larger y. \
                    Keep is not exact.";
        let span = "Which pixels lie between two edges: xl ≤ x < xr, or xl ≤ x ≤ xr, or round(xl) ≤ x < round(xr). \
                    Closed and rounded are not exact.";
        [
            Choice::words("peak", &["drop", "keep"], peak).inexact_when("keep"),
            Choice::words("span", &["half-open", "closed", "rounded"], span)
                .inexact_when("closed")
                .inexact_when("rounded"),
        ]
    }

    pub fn of(options: &Options) -> Self {
        let ends = match options.get("span") {
            "closed" => Ends::Closed,
            "rounded" => Ends::Rounded,
            _ => Ends::HalfOpen,
        };
        Self { keeps_peaks: options.get("peak") == "keep", ends }
    }

    /// Calls `visit` for every polygon that may get a pixel.
    pub fn each_polygon<T: Tracer>(
        self,
        projector: &mut Projector,
        view: &View,
        tracer: &mut T,
        mut visit: impl FnMut(&Polygon, &mut T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if self == Self::default() {
            return projector.each_polygon(view, tracer, visit);
        }
        for face in 0..view.world().face_count() {
            tracer.heartbeat()?;
            match view.polygons_touching(face) {
                Ok(polygons) => polygons.iter().try_for_each(|polygon| visit(polygon, tracer))?,
                Err(why) => tracer.emit(|| Event::FaceSkipped { face, why })?,
            }
        }
        Ok(())
    }

    pub fn edges(self, polygon: &Polygon, sweep: Sweep) -> Vec<Edge> {
        if self.keeps_peaks { polygon.edges_keeping_peaks(sweep).collect() } else { polygon.edges(sweep).collect() }
    }

    /// The pixels of row `y` between two edges, as far as they are in the picture.
    pub fn span(self, polygon: &Polygon, left: &Edge, right: &Edge, y: u16, view: &View) -> Span {
        let frame = view.frame();
        let x = |edge: &Edge| edge.entry(polygon.id).x;
        let column = |x: f64| x.floor().clamp(0.0, frame.x1.into()) as u16;
        let round = |edge: &Edge| column(x(edge) - view.camera().paper.unwrap_or_default().shift() + 0.5);
        let columns = match self.ends {
            Ends::HalfOpen => left.column(frame)..right.column(frame),
            Ends::Closed => left.column(frame)..column(x(right) + 0.5),
            Ends::Rounded => round(left)..round(right),
        };
        let span = Span::new(polygon.id, &polygon.plane(), y, columns.clone());
        // Beside a polygon that is seen almost edge-on, its plane runs past the depths that can be stored.
        let is_stored = |x: u16| polygon.plane().z(x, y) >= 0;
        if self == Self::default() || columns.clone().all(is_stored) {
            return span;
        }
        Span::new(polygon.id, &Plane::level(polygon.corners()[0].z), y, columns)
    }
}
