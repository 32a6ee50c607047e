//! The questions of every algorithm.

use zstep_api::{
    About, Algorithm, Event, Options, Projector, Refusal, Span, Steppable, Stop, Target, Tracer, View, World,
};

use super::exercise_solver::Solver;
use crate::families::present_polygon;
use crate::practice::{Answer, Form, Marking, Question, QuestionChooser, Thing, Topic, read_number};
use crate::replay::{Position, Replay};
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{Loader, Source};

pub fn questions_of(replay: &mut Replay) -> Vec<Question> {
    QuestionChooser::new(replay).work(replay, f64::INFINITY).unwrap()
}

fn record(scene: &str, algorithm: &ChosenAlgorithm) -> Replay {
    let scene = Loader::default().load(&Source::parse(scene).unwrap(), &mut |_| {}).unwrap();
    Replay::record(&Viewpoint::of(scene.into()), algorithm)
}

fn assert_is_sound(question: &Question, context: &str) {
    let (right, wrong): (Answer, Vec<Answer>) = match &question.form {
        Form::Number { exact, written, .. } => {
            let other = if exact.is_finite() { exact + 0.02 } else { 1.0 };
            (Answer::Number(read_number(written).unwrap()), vec![Answer::Number(other)])
        }
        Form::OneOf(choices) | Form::AnyOf(choices) => {
            let key: Vec<usize> = (0..choices.len()).filter(|&place| choices[place].is_right).collect();
            let takes_one = matches!(question.form, Form::OneOf(_));
            assert!(!takes_one || (key.len() == 1 && choices.len() > 1), "{context}");
            let differing = |place: usize| match takes_one {
                true => vec![place],
                false => (0..choices.len()).filter(|other| key.contains(other) != (*other == place)).collect(),
            };
            let wrong = (0..choices.len()).map(differing).filter(|picks| *picks != key).map(Answer::Picks).collect();
            (Answer::Picks(key), wrong)
        }
    };
    let marking = Marking::of(question, right);
    assert!(marking.is_right && marking.slips.is_empty(), "{context}");
    for answer in wrong.into_iter().chain([Answer::GivenUp]) {
        let marking = Marking::of(question, answer);
        assert!(!marking.is_right && marking.reasons.iter().all(|reason| reason.ends_with('.')), "{context}");
    }
    assert!(!context.contains("NaN"), "{context}");
}

#[test]
fn every_algorithm_gets_sound_questions_of_which_none_shows_a_later_answer() {
    let order = |position: Position| (position.step, position.part.unwrap_or(usize::MAX));
    for algorithm in Registry::default().all() {
        let mut asked = 0;
        for scene in ["blackboard", "first", "fill-rule", "pyramid", "octants", "walls", "five-tests", "football"] {
            let questions = questions_of(&mut record(scene, &algorithm));
            let positions: Vec<_> = questions.iter().flat_map(|it| [order(it.before), order(it.after)]).collect();
            assert!(positions.is_sorted(), "{algorithm} on {scene}: {positions:?}");
            for question in &questions {
                assert_is_sound(question, &format!("{algorithm} on {scene}: {question:?}"));
            }
            asked += questions.len();
        }
        assert!(asked >= 10, "{algorithm} gets only {asked} questions");
    }
}

#[test]
fn each_topic_has_the_answer_that_its_scene_works_out_to() {
    let cases = [
        ("blackboard", "scanline", "row 3, which is sampled at y = 3. Which active", "a4"),
        ("blackboard", "scanline", "On row 3, A has a span", "2 to 8"),
        ("blackboard", "scanline:direction=down", "Edge b1 runs from (2, 6) to (11, 0)", "1.5"),
        ("pyramid", "hiz-fine", "Next is B.", "rejected"),
        ("pyramid", "hiz-basic", "Next is B.", "drawn"),
        ("pyramid", "hiz-fine", "cell (0, 0) of level 3. What depth", "8"),
        ("octants", "octree-fine:tree=textbook", "Next is the far top left node", "culled"),
        ("walls", "bsp:root=first", "Where does C lie?", "on both sides"),
        ("walls", "bsp:root=first", "D has been painted", "A"),
        ("first", "painter", "Nothing is painted yet", "C"),
        ("five-tests", "newell", "A has been painted", "G"),
    ];
    for (scene, algorithm, words, key) in cases {
        let questions = questions_of(&mut record(scene, &Registry::default().parse(algorithm).unwrap()));
        let texts: Vec<String> = questions.iter().map(|question| question.text.to_string()).collect();
        let place = texts.iter().position(|text| text.contains(words)).unwrap_or_else(|| panic!("{words}: {texts:#?}"));
        assert_eq!(
            Marking::of(&questions[place], Answer::GivenUp).verdict,
            format!("The answer is: {key}."),
            "{words}"
        );
    }
}

#[test]
fn the_nearest_polygon_and_a_triangles_inside_are_those_of_the_scene() {
    let mut seen = 0;
    for algorithm in ["raycast", "interval", "interval:pierce=off", "edge-function"] {
        let mut replay = record("blackboard", &Registry::default().parse(algorithm).unwrap());
        let solver = Solver::new(&replay.viewpoint.scene);
        for question in questions_of(&mut replay) {
            let Thing::Area(pixel) = question.about else { continue };
            let [a, b] = [0, 1].map(|polygon| solver.depth(polygon, pixel.x0, pixel.y0));
            let key = question.choices().iter().find(|choice| choice.is_right).map(|choice| choice.label.as_str());
            replay.go(question.after);
            match (question.topic, present_polygon(&replay).map(|polygon| polygon.face)) {
                (Topic::Nearest, _) => assert_eq!(key, Some(if a < b { "A" } else { "B" })),
                // A is a fan of two triangles, and B is one.
                (Topic::Inside, Some(1)) => assert_eq!(key == Some("inside"), b.is_finite()),
                _ => continue,
            }
            seen += 1;
        }
    }
    assert!(seen >= 10, "{seen}");
}

/// A z-buffer that knows nothing of practice. Unless it `IS_HONEST`, it claims every pixel.
struct Newcomer<const IS_HONEST: bool>;

impl<const IS_HONEST: bool> Steppable for Newcomer<IS_HONEST> {
    fn about() -> About {
        About::new("newcomer", "Newcomer", "Tests spans.")
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        Projector::default().each_polygon(view, tracer, |polygon, tracer| {
            polygon.each_span(view.frame(), |y, columns| {
                let span = Span::new(polygon.id, &polygon.plane(), y, columns);
                let written = span.test(target.row_mut(y));
                tracer.emit(|| Event::tested(span, if IS_HONEST { written } else { span.x1 - span.x0 }))
            })
        })
    }
}

#[test]
fn a_new_plugin_is_asked_about_but_not_where_its_steps_contradict_their_numbers() {
    let losses = |algorithm: Algorithm| {
        let mut registry = Registry::default();
        registry.add(algorithm).unwrap();
        let questions = questions_of(&mut record("blackboard", &registry.parse("newcomer").unwrap()));
        questions.iter().filter(|question| question.choices().iter().any(|pixel| !pixel.is_right)).count()
    };
    assert!(losses(Algorithm::of::<Newcomer<true>>()) >= 3);
    assert_eq!(losses(Algorithm::of::<Newcomer<false>>()), 0);
}
