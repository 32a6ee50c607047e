//! Every stop of every built-in tour shows what its words name, and no text is cut off or lies on another.

use egui::{Vec2, vec2};

use super::driver::{Desk, Text, Window};
use crate::lesson::words_of;
use crate::scene::{BUILTIN_SCENES, Source, TourStop};
use crate::window::TabId;
use crate::window::commands::{LayoutCommand, LessonCommand};

/// Each screen, with the least size of a pane's text on it.
const SCREENS: [(Vec2, f32); 3] = [(vec2(1920.0, 1080.0), 12.0), (vec2(1280.0, 720.0), 8.5), (vec2(390.0, 844.0), 7.0)];

/// What words call a pane, and a part of that pane's title.
const PANES: [(&str, &str); 12] = [
    ("edge table", "dge table"),
    ("bucket", "dge"),
    ("polygon table", "polygon table"),
    ("active polygons", "Active polygons"),
    ("active edge pairs", "Active edge pairs"),
    ("active edges", "Active edge"),
    ("cell", "pyramid"),
    ("plot", "epth"),
    ("summary", "Summary"),
    ("The tree shows", "fate"),
    ("lit line", "Pseudocode"),
    ("These times", "Time for"),
];

/// The texts above the caption, and below the top bar.
fn in_panes<'a>(window: &'a Window, caption: &str) -> Vec<&'a Text> {
    let first_line = window.texts.iter().find(|it| it.text.len() > 12 && caption.starts_with(&it.text));
    let bottom = first_line.unwrap_or_else(|| panic!("`{caption}` is not among {:?}", window.all_text())).rect.top();
    window.texts.iter().filter(|text| text.rect.top() > 44.0 && text.rect.top() < bottom).collect()
}

fn words_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|it: char| !(it.is_alphanumeric() || ".,/#∞".contains(it)));
    words.map(|word| word.trim_end_matches(['.', ','])).filter(|word| !word.is_empty())
}

/// A number that no reader could count or read off a ruler: one with decimals, or a large one.
fn as_figure(word: &str) -> Option<f64> {
    word.replace(',', "").parse().ok().filter(|number: &f64| number.fract() != 0.0 || *number >= 100.0)
}

/// The panes, polygons, edges and figures that the words name, and that are not on show.
fn missing(window: &Window, caption: &str) -> Vec<String> {
    let shown: Vec<&str> = in_panes(window, caption).into_iter().map(|text| text.text.as_str()).collect();
    let shown_words: Vec<&str> = shown.iter().flat_map(|text| words_in(text)).collect();
    let scene = &window.state().viewpoint.scene;
    let is_polygon = |word: &str| word.len() == 1 && scene.file.objects_named(word).next().is_some();
    let is_edge = |word: &str| matches!(word.as_bytes(), [b'a'..=b'w', b'1'..=b'9']);
    let is_shown = |word: &str| match as_figure(word) {
        Some(figure) => {
            let tolerance = word.split_once('.').map_or(0.0, |(_, decimals)| 0.51 / 10_f64.powi(decimals.len() as i32));
            let mut numbers = shown_words.iter().filter_map(|it| it.replace(',', "").parse::<f64>().ok());
            numbers.any(|number| (number - figure).abs() <= tolerance)
        }
        None => shown_words.iter().any(|it| it.split('/').next() == Some(word) || *it == word),
    };
    // "A" is also the article.
    let words: Vec<&str> = words_in(caption).collect();
    let is_article = |place: usize| {
        words[place] == "A" && words.get(place + 1).is_some_and(|next| !next.ends_with('s') || *next == "GPU")
    };
    let named = (0..words.len()).filter(|&place| !is_article(place)).map(|place| words[place]);
    let names =
        named.filter(|word| is_polygon(word) || is_edge(word) || as_figure(word).is_some() || word.starts_with('#'));
    let panes =
        PANES.iter().filter(|(name, title)| caption.contains(name) && !shown.iter().any(|it| it.contains(title)));
    names
        .filter(|word| !is_shown(word))
        .chain(panes.map(|(name, _)| *name))
        .map(|name| format!("`{name}` is not shown"))
        .collect()
}

pub fn untidy(window: &Window, least_size: f32) -> Vec<String> {
    let mut faults = Vec::new();
    for (place, text) in window.texts.iter().enumerate() {
        if text.is_cut || (text.text.ends_with('…') && text.text.chars().rev().nth(1) != Some(' ')) {
            faults.push(format!("`{}` is cut off", text.text));
        }
        if text.size < least_size {
            faults.push(format!("`{}` has the size {}", text.text, text.size));
        }
        let under = window.texts[..place].iter().filter(|other| other.ink.intersect(text.ink).size().min_elem() > 2.0);
        faults.extend(under.map(|other| format!("`{}` lies on `{}`", text.text, other.text)));
    }
    faults
}

fn faults_of(window: &Window, stop: &TourStop, least_size: f32) -> Vec<String> {
    let caption = words_of(stop).to_string();
    let mut faults = untidy(window, least_size);
    faults.extend(missing(window, &caption));
    if !window.all_text().join(" ").contains(&caption) {
        faults.push("its words are not all there".into());
    }
    if stop.stress.as_ref().is_some_and(|stress| !caption.contains(stress)) {
        faults.push("it stresses words that it does not have".into());
    }
    faults
}

fn check(half: usize) {
    let mut faults = Vec::new();
    for builtin in BUILTIN_SCENES.iter().skip(half).step_by(2) {
        let mut window = Desk::new().open(Source::Builtin(builtin), TabId::Lesson);
        window.app.send(LayoutCommand::Animate(false));
        let scene = window.state().viewpoint.scene.clone();
        for (index, stop) in scene.file.tour.iter().enumerate() {
            window.app.send(LessonCommand::Stop(index));
            for (size, least_size) in SCREENS {
                window.size = size;
                window.settle();
                let place = format!("{} {} at {}", builtin.name, index + 1, size.x);
                faults
                    .extend(faults_of(&window, stop, least_size).into_iter().map(|fault| format!("{place}: {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_stop_of_half_the_tours_shows_what_it_names_in_whole_text() {
    check(0);
}

#[test]
fn every_stop_of_the_other_half_does_too() {
    check(1);
}
