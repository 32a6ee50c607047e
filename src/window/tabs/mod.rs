//! A file or a folder for each tab.

mod compare;
mod edit;
mod fast;
mod lesson;
mod practice;
mod step;
mod tab;

#[cfg(target_arch = "wasm32")]
pub use edit::verdicts_in_words;
pub use tab::Tab;

use super::TabId;

pub fn new_tab(id: TabId) -> Box<dyn Tab> {
    match id {
        TabId::Lesson => Box::<lesson::LessonTab>::default(),
        TabId::Step => Box::new(step::StepTab::new()),
        TabId::Practice => Box::<practice::PracticeTab>::default(),
        TabId::Compare => Box::new(compare::CompareTab::new()),
        TabId::Fast => Box::<fast::FastTab>::default(),
        TabId::Edit => Box::new(edit::EditTab::default()),
    }
}
