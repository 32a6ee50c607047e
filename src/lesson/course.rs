//! The course: its lessons in the order of need, and the questions that each ends with.

use crate::panes::{Picture, ScenePane, all_panes};
use crate::practice::{Question, Topic, ask_of_sight};
use crate::replay::Replay;
use crate::scene::{BUILTIN_SCENES, Builtin, Source};

const QUESTIONS: usize = 3;

/// Each lesson's title, the topics that it has taught, and the stop whose run those are asked about. They go with the
/// first of the built-in scenes.
const COURSE: [(&str, &[Topic], usize); 8] = [
    ("Which surface does a pixel show?", &[], 0),
    ("The z-buffer", &[Topic::SpanPixels], 0),
    ("Filling one polygon", &[Topic::Slope, Topic::NewEdges, Topic::NextX], 0),
    ("The scan-line z-buffer", &[Topic::EndedEdges, Topic::NextX, Topic::SpanPixels], 0),
    ("The interval scan line", &[Topic::Nearest, Topic::Piercing], 0),
    ("The Z-pyramid", &[Topic::Farthest, Topic::Fate], 0),
    ("The octree", &[Topic::Octant, Topic::Fate], 0),
    ("Which is fastest, and when?", &[Topic::Fate], 5),
];

/// A built-in scene's tour, by its place among them. Those after the course are further reading.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Lesson(usize);

impl Lesson {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..BUILTIN_SCENES.len()).map(Self)
    }

    pub fn of(source: &Source) -> Option<Self> {
        Self::all().find(|lesson| Source::Builtin(lesson.scene()) == *source)
    }

    pub fn scene(self) -> &'static Builtin {
        &BUILTIN_SCENES[self.0]
    }

    pub fn is_in_course(self) -> bool {
        self.0 < COURSE.len()
    }

    pub fn asked_stop(self) -> usize {
        COURSE.get(self.0).map_or(0, |lesson| lesson.2)
    }

    pub fn next(self) -> Option<Self> {
        Self::all().nth(self.0 + 1)
    }

    pub fn title(self) -> String {
        COURSE.get(self.0).map_or_else(|| self.scene().title(), |(title, ..)| format!("{} · {title}", self.0 + 1))
    }
}

/// A few of those that Practice has `found` in a run, in the order of their steps. The topics take turns.
pub fn questions(replay: &Replay, found: Vec<Question>) -> Vec<Question> {
    let taught = Lesson::of(&replay.viewpoint.scene.source).and_then(|lesson| COURSE.get(lesson.0)).map(|it| it.1);
    if taught.is_some_and(<[_]>::is_empty) {
        return ask_of_sight(replay).into_iter().take(QUESTIONS).collect();
    }
    let mut found: Vec<_> =
        found.into_iter().filter(|it| taught.is_none_or(|topics| topics.contains(&it.topic))).enumerate().collect();
    found.sort_by_key(|(_, question)| std::cmp::Reverse(question.case));
    let mut chosen: Vec<(usize, Question)> = Vec::new();
    while chosen.len() < QUESTIONS {
        let repeats = |question: &Question| {
            let same_topic = chosen.iter().filter(|(_, other)| other.topic == question.topic);
            (same_topic.clone().count(), same_topic.filter(|(_, other)| other.case == question.case).count())
        };
        let Some(place) = (0..found.len()).min_by_key(|&place| repeats(&found[place].1)) else { break };
        chosen.push(found.remove(place));
    }
    chosen.sort_by_key(|&(place, _)| place);
    chosen.into_iter().map(|(_, question)| question).collect()
}

/// The ids of the panes that it takes to answer a question. None of them holds the answer.
pub fn panes_of_question(question: &Question, replay: &Replay) -> Vec<String> {
    let needed: &[&str] = match question.topic {
        Topic::Nearest if question.before.step == 0 => return vec![ScenePane::ID.into(), Picture::ID.into()],
        Topic::Slope | Topic::NewEdges | Topic::EndedEdges | Topic::SpanPixels | Topic::Piercing => &["corners"],
        Topic::NextX => &["active-pairs", "active-edges"],
        Topic::Farthest | Topic::Fate => &["pyramid"],
        Topic::Octant => return vec!["outside".into()],
        Topic::Side | Topic::Order => &["outside"],
        Topic::Inside | Topic::Nearest => &[],
    };
    let panes = all_panes(replay);
    let kept = needed.iter().copied().filter(|&id| panes.iter().any(|pane| pane.id() == id));
    [Picture::ID].into_iter().chain(kept).map(String::from).collect()
}
