use super::{Measurement, Naming};
use crate::text::pluralize;

/// Whether the pictures agree, in a sentence, and whether those of all exact algorithms do.
pub fn agreement(measurements: &[Measurement], name: Naming) -> (String, bool) {
    let (exact, inexact): (Vec<_>, Vec<_>) = measurements.iter().partition(|measured| measured.algorithm.is_exact());
    let listed = |some: &[&Measurement]| {
        some.iter()
            .filter(|measured| measured.differing > 0)
            .map(|measured| format!("{} in {}", name(&measured.algorithm), pluralize(measured.differing, "pixel")))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let faults = listed(&exact);
    let expected = listed(&inexact);
    let mut text = match exact.len() {
        _ if !faults.is_empty() => format!("The pictures DIFFER: {faults}."),
        1 if exact[0].is_compared => format!("The picture of {} is the right one.", name(&exact[0].algorithm)),
        0 | 1 => "There is no second exact picture to compare.".into(),
        2 => "The pictures of both exact algorithms agree to the bit.".into(),
        compared => format!("The pictures of all {compared} exact algorithms agree to the bit."),
    };
    if exact.iter().any(|measured| measured.program.is_some() && measured.differing > 0) {
        text += " `zstep diff` tells whether your program's own conventions explain that.";
    }
    if !expected.is_empty() {
        text += &format!(" Not exact, and different: {expected}.");
    }
    (text, faults.is_empty())
}
