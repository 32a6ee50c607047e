//! Which pixels an outline gets under some conventions, and if its edges are placed wrongly.

use std::ops::Range;

use glam::DVec2;

use super::conventions::{Conventions, Sides};
use crate::scene::distance_to_segment;

/// How the x of a crossing becomes the end of a span.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SpanEnd {
    #[default]
    BySample,
    /// `int(x)`: the first pixel on the left, and one past the last on the right.
    Cut,
    /// `int(x)` is the last pixel.
    CutAndIncluded,
}

/// Which x an edge has on the first row that it crosses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EdgeStart {
    #[default]
    OnItsRow,
    /// That of its top vertex.
    AtTop,
    /// That of its bottom vertex, in a sweep that goes up.
    AtBottom,
    /// That of its top vertex, with a step that takes it to the other over whole rows.
    Stretched,
    /// That of its top vertex only if that is above the picture.
    AboveBorder,
}

/// How far the ends of spans and the scan line are moved, which settles samples that lie on an edge.
#[derive(Clone, Copy)]
pub struct Lean {
    pub left: f64,
    pub right: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Outside,
    /// On a horizontal edge or at a vertex, for all that rounding can tell.
    OnEnd,
    /// On any other edge.
    OnSide,
    Inside,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Filling {
    pub conventions: Conventions,
    pub span_ends: [SpanEnd; 2],
    pub edge_start: EdgeStart,
}

impl Filling {
    /// A sample this near to an edge, in pixels, may fall on either side of it in a program's arithmetic.
    const DOUBT: f64 = 0.004;

    pub fn correct(conventions: Conventions) -> Self {
        Self { conventions, ..Self::default() }
    }

    pub fn cuts_spans(self) -> bool {
        self.span_ends != [SpanEnd::BySample; 2]
    }

    pub fn is_correct(self) -> bool {
        self == Self::correct(self.conventions)
    }

    /// Where the edge from `top` to `bottom` is on the line at height y.
    fn x_of_edge(self, top: DVec2, bottom: DVec2, y: f64) -> f64 {
        let offset = self.conventions.offset().y;
        let line_from = |vertex: DVec2| (vertex.y - offset).ceil() + offset;
        let size = bottom - top;
        match self.edge_start {
            EdgeStart::AtTop => top.x + (y - line_from(top)) * size.x / size.y,
            EdgeStart::AtBottom => bottom.x + (y + 1.0 - line_from(bottom)) * size.x / size.y,
            EdgeStart::Stretched => {
                top.x + (y - line_from(top)) * size.x / (line_from(bottom) - line_from(top)).max(1.0)
            }
            EdgeStart::AboveBorder if top.y < 0.0 => top.x + (y - offset) * size.x / size.y,
            _ => top.x + (y - top.y) * size.x / size.y,
        }
    }

    /// The columns that an outline gets on a row, by the even-odd rule.
    pub fn spans(self, outline: &[DVec2], row: i32, lean: Lean) -> Vec<Range<i32>> {
        let offset = self.conventions.offset();
        let y = f64::from(row) + offset.y;
        let mut crossings = Vec::new();
        for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let [from, to] = [from, to].map(|vertex| self.conventions.vertex(vertex));
            let [top, bottom] = if from.y < to.y { [from, to] } else { [to, from] };
            if (top.y..bottom.y).contains(&(y + lean.y)) {
                crossings.push(self.x_of_edge(top, bottom, y));
            }
        }
        crossings.sort_by(f64::total_cmp);
        let column = |x: f64, end: SpanEnd| match end {
            SpanEnd::BySample => (x - offset.x).ceil() as i32,
            SpanEnd::Cut => (x - 1.0).ceil() as i32,
            SpanEnd::CutAndIncluded => x.ceil() as i32,
        };
        let [left_end, right_end] = self.span_ends;
        let reach = if self.conventions.sides == Sides::Rounded { 0.5 } else { 0.0 };
        let span = |[left, right]: &[f64; 2]| {
            column(left - reach + lean.left, left_end)..column(right + reach + lean.right, right_end)
        };
        crossings.as_chunks().0.iter().map(span).collect()
    }

    /// How far a pixel's sample is from an outline, as the program has that.
    pub fn distance(self, outline: &[DVec2], (x, y): (i32, i32)) -> f64 {
        let sample = DVec2::new(x.into(), y.into()) + self.conventions.offset();
        let vertices = outline.iter().map(|&vertex| self.conventions.vertex(vertex));
        let edges = vertices.clone().zip(vertices.cycle().skip(1));
        edges.map(|(from, to)| distance_to_segment(sample, from, to)).fold(f64::INFINITY, f64::min)
    }

    pub fn claim(self, outline: &[DVec2], (x, y): (i32, i32)) -> Claim {
        self.claims(outline, y)(x)
    }

    /// The same for any column of a row.
    pub fn claims(self, outline: &[DVec2], y: i32) -> impl Fn(i32) -> Claim {
        let leaning = |outwards: f64| {
            [-Self::DOUBT, Self::DOUBT]
                .map(|lean| self.spans(outline, y, Lean { left: -outwards, right: outwards, y: lean }))
        };
        let [outer, inner] = [Self::DOUBT, -Self::DOUBT].map(leaning);
        move |x| {
            let covers = |rows: &[Vec<Range<i32>>; 2]| rows.each_ref().map(|row| row.iter().any(|it| it.contains(&x)));
            // An outline that doubles back has edges with nothing between them, and a program that misplaces edges may
            // still treat the samples on the true ones apart.
            let is_on_outline = || self.distance(outline, (x, y)) < 1.5 * Self::DOUBT;
            // Rounded spans of one polygon can overlap, and flags that are flipped then leave the pixel out.
            let is_in_two_spans = outer.iter().any(|row| row.iter().filter(|span| span.contains(&x)).count() > 1);
            match covers(&outer) {
                covered if (covered == [false; 2] || !self.is_correct()) && is_on_outline() => Claim::OnEnd,
                [false, false] => Claim::Outside,
                [true, true] if covers(&inner) == [true, true] && !is_in_two_spans => Claim::Inside,
                [true, true] => Claim::OnSide,
                _ => Claim::OnEnd,
            }
        }
    }
}
