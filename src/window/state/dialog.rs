use std::path::PathBuf;

/// What stands in front of the window.
#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Keys,
    Gallery,
    New,
    GoTo,
    Export,
    Diagnosis,
    File(FilePurpose),
    Unsaved(Leaving),
    /// Saving would replace a text that the window has not read.
    Conflict {
        path: PathBuf,
        then: Option<Leaving>,
    },
    /// With the name of a recovery copy.
    Recover(String),
}

/// Something that ends the work on the present scene.
#[derive(Clone, Debug, PartialEq)]
pub enum Leaving {
    /// For the scene that has been loaded meanwhile.
    Open,
    Restore(String),
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FilePurpose {
    Open,
    AddModel,
    /// With what to do once it is saved.
    SaveAs(Option<Leaving>),
}
