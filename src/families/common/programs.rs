//! What a user's program says of its own numbers, beside the right ones.

use zstep_api::internal::{DepthMap, SourceLine};
use zstep_api::{Event, Remark};

use super::{Narrator, Sentence, say};
use crate::text::{contrast, pluralize, real};

impl Narrator {
    pub fn is_program(&self) -> bool {
        self.remarks.is_some()
    }

    pub fn remarks_at(&self, step: usize) -> Vec<Remark> {
        self.remarks.as_ref().map_or(Vec::new(), |remarks| remarks.at(step))
    }

    fn depth_map(&self) -> DepthMap {
        self.remarks.as_ref().map(|remarks| remarks.facts().depth_map).unwrap_or_default()
    }

    /// The line of the program that made a step.
    pub fn source_of(&self, step: usize) -> Option<SourceLine> {
        self.remarks.as_ref()?.source_near(step).filter(|(_, is_own)| *is_own).map(|(source, _)| source)
    }

    /// Whether a depth or its slope differs from the right one by more than single precision explains.
    pub fn is_depth_off(&self, remark: &Remark) -> bool {
        let (Remark::Depth { own, right } | Remark::Slope { own, right }) = *remark else { return false };
        // The resolution is about a thousand millionth of the scene's range of depths.
        (own - right).abs() > 2e-5 * right.abs() + 1e4 * self.view.depth_resolution() * self.depth_map().factor.abs()
    }

    /// The same for the x of an edge.
    pub fn is_x_off(own: f64, right: f64) -> bool {
        (own - right).abs() > 1e-3 + 2e-5 * right.abs()
    }

    /// A program's depth or slope and the right one, with the decimals to tell them apart only if they really differ.
    fn side_by_side(&self, own: f64, right: f64) -> (String, String) {
        if self.is_depth_off(&Remark::Depth { own, right }) { contrast(own, right) } else { (real(own), real(right)) }
    }

    /// The depth that the program gave for a pixel of a step, and its plane's, in the numbers that it was sent.
    /// The pixel lies so many columns after the step's first.
    pub fn own_depth(&self, step: usize, columns: u16) -> Option<(f64, f64)> {
        match self.remarks_at(step)[..] {
            [.., Remark::Depth { own, right }, Remark::Slope { own: own_slope, right: slope }] => {
                Some((own + own_slope * f64::from(columns), right + slope * f64::from(columns)))
            }
            [.., Remark::Depth { own, right }] if columns == 0 => Some((own, right)),
            _ => None,
        }
    }

    /// A z in the numbers that the program was sent, as a depth in the scene's.
    pub fn depth_as_sent(&self, z: f64) -> f64 {
        let linear = self.depth_map().undo(z);
        self.units.sign() * if self.units.is_perspective { -linear.recip() } else { linear }
    }

    /// What that is of the program's z: `z`, `-z`, `1/z` or `-1/z`, or after `--z-range` just the depth.
    pub fn own_depth_label(&self) -> String {
        if self.depth_map().offset != 0.0 {
            return "depth".into();
        }
        let sign = if self.depth_as_sent(1.0) < 0.0 { "-" } else { "" };
        format!("{sign}{}", if self.units.is_perspective { "1/z" } else { "z" })
    }

    /// A sentence with a program's depth and its plane's.
    pub fn tell_own_depth(&self, own: f64, right: f64, x: u16) -> String {
        let (own, right) = self.side_by_side(own, right);
        let negated = if self.depth_map().factor == -1.0 { ", which has -z," } else { "" };
        format!(
            "At x = {x} the program's z is {own}; the plane that it was sent{negated} gives {right} at that centre."
        )
    }

    /// Adds to a step's sentence what the program said or did beside it.
    pub fn with_remarks(&self, mut sentence: Sentence, event: &Event, step: usize) -> Sentence {
        for remark in self.remarks_at(step) {
            match remark {
                Remark::Outside { polygon, pixel: (x, y), pixels } => {
                    let name = self.polygon(polygon);
                    let some = pluralize(pixels, "pixel");
                    match (event.phrase(), pixels) {
                        (Some(_), 1) => {
                            sentence = say!("{name} paints pixel ({x}, {y}), ", "outside the picture", ".");
                        }
                        (Some(_), _) => {
                            sentence = say!("{name} paints {some} ", "outside the picture", ", from ({x}, {y}).");
                        }
                        _ => sentence.0[2] += &format!(" It also paints {some} outside the picture, from ({x}, {y})."),
                    }
                }
                Remark::Depth { own, right } => {
                    event.each_span(|span, _| {
                        sentence.0[2] += &format!(" {}", self.tell_own_depth(own, right, span.x0));
                    });
                }
                Remark::Slope { own, right } => {
                    let (own, right) = self.side_by_side(own, right);
                    sentence.0[2] += &format!(" Its dzx is {own}, and the plane's {right}.");
                }
                _ => {}
            }
        }
        sentence
    }
}
