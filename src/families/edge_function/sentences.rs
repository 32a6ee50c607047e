//! The sentences of edge functions and of rounded depths.

use zstep_api::{Coverage, Event};

use crate::families::common::{Narrator, Sentence, State, area, say};
use crate::families::spans::PixelTest;
use crate::text::{listed, unrounded, weight};

/// The barycentric coordinates that three edge functions' values give.
pub fn barycentric(values: [f64; 3]) -> [f64; 3] {
    values.map(|value| value / values.iter().sum::<f64>())
}

/// A stored depth in full: a whole number, or the shortest decimal that is just this float.
pub fn stored_depth(depth: f32) -> String {
    if depth != 0.0 && depth.abs() < 1e-4 { format!("{depth:e}") } else { depth.to_string() }
}

impl Narrator {
    pub(super) fn tell_triangle(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        Some(match *event {
            Event::TriangleSetUp { polygon, bounds, ref triangle } => {
                let is_whole = self.shape(polygon).is_some_and(|polygon| polygon.corners().len() == 3);
                let [a, b, c] = triangle.corners.map(|vertex| u32::from(vertex) + 1);
                let subject = if is_whole {
                    name.to_owned()
                } else {
                    format!("Triangle {} of {name}’s fan, on its vertices {a}, {b} and {c},", triangle.number)
                };
                let bounds = area(bounds);
                say!(
                    "{subject} ",
                    "gets three edge functions",
                    ", each 0 on one edge and positive inside. Its box is {bounds}."
                )
            }
            Event::EdgesEvaluated { x, y, values, coverage, .. } => {
                tell_evaluation((x, y), values, coverage, self.units.is_perspective)
            }
            Event::RoundedDepthTested { x, y, own, stored, written, .. } => {
                let test = state.rounded_test(event)?;
                let own = stored_depth(own);
                let (depth, other) = self.contrast(test.sample, test.stored);
                let (Some(stored), Some(rival)) =
                    (stored.map(stored_depth), test.stored.face().map(|face| self.face(face)))
                else {
                    return Some(say!(
                        "At ({x}, {y}) nothing is stored yet, so ",
                        "{name} takes the pixel",
                        ": its depth {depth} is stored as {own}."
                    ));
                };
                let rounding = format!("At ({x}, {y}), {name}’s depth {depth} is stored as {own}");
                match (written, own == stored) {
                    (true, _) => say!("{rounding}, which beats {rival}’s {stored}, so ", "{name} takes the pixel", "."),
                    (false, true) if is_lost_by_rounding(&test) => {
                        say!(
                            "{rounding}, just as {rival}’s {other} is. A tie fails the test, so ",
                            "{rival} stays, though {name} is nearer",
                            "."
                        )
                    }
                    (false, true) => say!(
                        "{rounding}, just as {rival}’s {other} is. A tie fails the test, so ",
                        "{rival} stays",
                        "."
                    ),
                    (false, false) => say!("{rounding}, which is behind {rival}’s {stored}, so ", "{rival} stays", "."),
                }
            }
            _ => return None,
        })
    }
}

/// Whether a polygon that failed a test of rounded depths is in truth the nearer.
pub fn is_lost_by_rounding(test: &PixelTest) -> bool {
    test.sample.depth() < test.stored.depth()
}

fn tell_evaluation((x, y): (u16, u16), values: [f64; 3], coverage: Coverage, is_perspective: bool) -> Sentence {
    let those = |fits: fn(f64) -> bool| -> Vec<String> {
        values.into_iter().zip(0..).filter(|&(value, _)| fits(value)).map(|(_, edge)| format!("E{edge}")).collect()
    };
    let [negative, zero] = [those(|value| value < 0.0), those(|value| value == 0.0)];
    let start = format!("At pixel ({x}, {y}) the functions are {}.", listed(&values.map(unrounded)));
    let is = |names: &[String]| format!("{} {}", listed(names), if names.len() == 1 { "is" } else { "are" });
    if coverage == Coverage::Outside {
        let why = if negative.is_empty() {
            format!(
                "{} 0, and by the fill rule a centre on that {} is left out",
                is(&zero),
                if zero.len() == 1 { "edge" } else { "vertex" }
            )
        } else {
            format!("{} negative", is(&negative))
        };
        return say!("{start} {why}, so it ", "is outside", ".");
    }
    let why = if zero.is_empty() {
        "All are positive".into()
    } else {
        format!("{} 0, which the fill rule counts in here", is(&zero))
    };
    let then = match coverage {
        Coverage::Odd => ": now an odd number of the fan’s triangles cover it".into(),
        Coverage::Even => ": now an even number of the fan’s triangles cover it, which cancel".into(),
        _ => format!(
            ", with the barycentric coordinates {}{}",
            listed(&barycentric(values).map(weight)),
            if is_perspective { " for the vertices’ 1/z" } else { "" }
        ),
    };
    say!("{start} {why}, so it ", "is inside", "{then}.")
}
