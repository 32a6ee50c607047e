//! Algorithms are named as in the menu.

use crate::run::ChosenAlgorithm;

/// Follows the name of an algorithm whose picture may differ.
pub(super) const INEXACT: &str = "≈";

/// What a chart calls an algorithm.
pub fn label(algorithm: &ChosenAlgorithm) -> String {
    let mut label = algorithm.title();
    if algorithm.about().threaded && algorithm.options.threads > 1 {
        label += &format!(" ×{}", algorithm.options.threads);
    }
    if !algorithm.is_exact() {
        label += &format!(" {INEXACT}");
    }
    label
}

/// What a sentence beside a chart calls it. Some titles have commas.
pub fn quoted_title(algorithm: &ChosenAlgorithm) -> String {
    format!("“{}”", algorithm.title())
}
