//! Holds a program's events against the polygons of the view, and gives what they draw its depth.

use zstep_api::internal::{RangeError, check_ranges};
use zstep_api::{Event, Kind, Plane, Polygon, PolygonId, Rect, Sample, View};

pub struct Shapes<'a> {
    pub view: &'a View,
    /// In the order of their ids.
    pub polygons: &'a [Polygon],
    /// If so, it has also been sent the faces that make no polygon.
    pub gets_world: bool,
    /// Whether the program draws its rows from the bottom.
    pub turns_over: bool,
}

impl<'a> Shapes<'a> {
    /// Checks an event's numbers, and gives what it draws the depth of its polygon.
    pub fn check(&self, event: &mut Event) -> Result<(), String> {
        if matches!(event, Event::BlocksAsked { .. } | Event::BlockRejected { .. } | Event::BlockDrawn { .. }) {
            return Err("a program cannot report blocks; use SpanDrawn and AreaMarked".into());
        }
        check_ranges(event, self.view, false).map_err(|error| error.to_string())?;
        let needs_pixels = event.phrase().is_none() && !matches!(event.kind(), Kind::FaceSkipped | Kind::FacesCulled);
        if let Some(id) = event.polygon().filter(|_| needs_pixels) {
            self.pieces(id)?;
        }
        match event {
            Event::SpanDrawn { span, written, .. } => {
                span.y = self.upright(span.area()).y0;
                let area = span.area();
                let plane = self.plane(&mut span.polygon, area)?;
                span.z = plane.z(span.x0, span.y);
                span.dzx = plane.dzx;
                *written = span.x1 - span.x0;
            }
            Event::PixelDrawn { polygon, x, y, z } | Event::RoundedDepthTested { polygon, x, y, z, .. } => {
                *y = self.upright(Rect::pixel(*x, *y)).y0;
                *z = self.plane(polygon, Rect::pixel(*x, *y))?.z(*x, *y);
            }
            Event::AreaFilled { polygon, area, plane } => {
                *area = self.upright(*area);
                **plane = self.plane(polygon, *area)?;
            }
            Event::PolygonStarted { polygon, bounds } => {
                *bounds = self.pieces(*polygon)?.first().map_or(Rect::default(), |piece| piece.bounds);
            }
            Event::IntervalSplit { pierces, .. } => _ = self.pieces(*pierces)?,
            _ => {}
        }
        Ok(())
    }

    fn upright(&self, area: Rect) -> Rect {
        let height = self.view.frame().height();
        if self.turns_over { Rect::new(area.columns(), height - area.y1..height - area.y0) } else { area }
    }

    /// The polygons that an id can mean: one, or if it leaves out the piece, all those of its face.
    pub fn pieces(&self, id: PolygonId) -> Result<&'a [Polygon], String> {
        let from_it = &self.polygons[self.polygons.partition_point(|polygon| polygon.id < id)..];
        let count = from_it
            .partition_point(|polygon| polygon.id.face == id.face && (id.piece == 0 || polygon.id.piece == id.piece));
        let faces = self.view.world().face_count();
        match count {
            0 if id.face >= faces => Err(RangeError::Face { face: id.face, faces }.to_string()),
            0 if !self.gets_world => {
                Err(format!("face {}, piece {}, is not among the polygons in its input", id.face, id.piece))
            }
            _ => Ok(&from_it[..count]),
        }
    }

    fn plane(&self, id: &mut PolygonId, area: Rect) -> Result<Plane, String> {
        let polygon = match self.pieces(*id)? {
            [] => return Ok(Plane::level(self.view.z_of_distance(f64::MAX))),
            [only] => only,
            several => several
                .iter()
                .find(|piece| piece.bounds.contains(area.x0, area.y0) && piece.covers(area.x0, area.y0))
                .unwrap_or(&several[0]),
        };
        *id = polygon.id;
        // A faulty program draws beside its polygon, where a steep plane leaves the range of depths.
        let plane = polygon.plane();
        let rise = |slope: i64, pixels: u16| i128::from(slope) * i128::from(pixels.saturating_sub(1));
        let start = i128::from(plane.z(area.x0, area.y0));
        let across = rise(plane.dzx, area.width());
        let down = rise(plane.dzy, area.height());
        let in_range = start + across.min(0) + down.min(0) >= 0
            && start + across.max(0) + down.max(0) < Sample::BACKGROUND.to_bits().into();
        Ok(if in_range { plane } else { Plane::level(polygon.corners()[0].z) })
    }
}
