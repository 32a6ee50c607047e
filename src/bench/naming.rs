use crate::run::ChosenAlgorithm;

/// How a sentence calls an algorithm: as it is typed, or as the menu has it.
pub type Naming = fn(&ChosenAlgorithm) -> String;
