use crate::{Event, Polygon, Rect, Sample, Span, Stop, Tracer, bytes_of};

/// The picture that an algorithm makes: for each pixel, the visible face and its depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    frame: Rect,
    samples: Vec<Sample>,
}

impl Target {
    /// An empty picture for a view's [`frame`](crate::View::frame).
    pub fn new(frame: Rect) -> Self {
        Self { frame, samples: vec![Sample::BACKGROUND; frame.pixels()] }
    }

    /// All its pixels.
    #[inline]
    pub fn frame(&self) -> Rect {
        self.frame
    }

    /// Shows the background everywhere.
    pub fn clear(&mut self) {
        self.samples.fill(Sample::BACKGROUND);
    }

    /// Its samples, row by row from the top.
    #[inline]
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// Its samples, row by row from the top.
    #[inline]
    pub fn samples_mut(&mut self) -> &mut [Sample] {
        &mut self.samples
    }

    /// One pixel.
    #[inline]
    pub fn get(&self, x: u16, y: u16) -> Sample {
        self.samples[usize::from(y) * usize::from(self.frame.x1) + usize::from(x)]
    }

    /// One row.
    #[inline]
    pub fn row(&self, y: u16) -> &[Sample] {
        &self.samples[usize::from(y) * usize::from(self.frame.x1)..][..self.frame.x1.into()]
    }

    /// One row.
    #[inline]
    pub fn row_mut(&mut self, y: u16) -> &mut [Sample] {
        &mut self.samples[usize::from(y) * usize::from(self.frame.x1)..][..self.frame.x1.into()]
    }

    /// Scan-converts a polygon against this picture as a z-buffer, with an [`Event::SpanDrawn`] for each span.
    /// Tells whether it won a pixel.
    pub fn scan_convert(&mut self, polygon: &Polygon, tracer: &mut impl Tracer) -> Result<bool, Stop> {
        let mut won = false;
        polygon.each_span(self.frame, |y, columns| {
            let span = Span::new(polygon.id, &polygon.plane(), y, columns);
            let written = span.test(self.row_mut(y));
            won |= written > 0;
            tracer.emit(|| Event::tested(span, written))
        })?;
        Ok(won)
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.samples)
    }
}
