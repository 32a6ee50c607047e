//! What is offered at a place in a text.

use zstep::scene::{BUILTIN_SCENES, Completion, Wanted, hues};

fn wanted(text: &str) -> Option<Wanted> {
    Completion::at(text, text.len()).map(|completion| completion.wanted)
}

#[test]
fn fields_and_values_are_those_of_the_place() {
    let cases = [
        ("Scene(ti", "title", "path"),
        ("Scene(title: \"a ( b\", // (\n si", "size", "title"),
        ("(models: [(path: \"x\"), (de", "detail", "points"),
        ("(models: [(path: \"x\", scale: (1, 2, 3), grid: (", "count", "path"),
        ("(cameras: [Pixels, Orthographic(", "height", "fov_y"),
        ("(cameras: [P", "Perspective", "Shows"),
        ("(expect: [Visible(\"A\"), ", "Culled", "Fit"),
        ("(tour: [(at: W", "Where", "text"),
        ("(tour: [(at: Where(kind: \"Note\", ", "row", "kind"),
        ("(convention: (y: ", "Up", "Integer"),
        ("(cull_back_faces: t", "true", "title"),
    ];
    for (text, offered, not_offered) in cases {
        let Some(Wanted::Fields(words) | Wanted::Words(words)) = wanted(text) else { panic!("nothing for {text}") };
        assert!(words.contains(&offered) && !words.contains(&not_offered), "{text}: {words:?}");
    }
}

#[test]
fn a_string_is_offered_what_it_can_name_and_free_text_nothing() {
    let cases = [
        ("(models: [(path: \"bu", Some(Wanted::Path)),
        ("(algorithm: \"", Some(Wanted::Algorithm)),
        ("(expect: [Hidden(\"", Some(Wanted::Object)),
        ("(tour: [(at: Where(name: \"", Some(Wanted::Object)),
        ("(tour: [(at: First(\"", Some(Wanted::KindOfStep)),
        ("(tour: [(camera: \"", Some(Wanted::Camera)),
        ("(models: [(name: \"", None),
        ("(title: \"ti", None),
        ("( // ti", None),
        ("(size: (4", None),
        (")))] ti", None),
    ];
    for (text, expected) in cases {
        assert_eq!(wanted(text), expected, "{text}");
    }
}

#[test]
fn every_beginning_of_a_scene_can_be_completed_and_coloured() {
    let text = BUILTIN_SCENES[0].text;
    for (place, _) in text.char_indices() {
        assert!(Completion::at(text, place).is_none_or(|completion| completion.start <= place));
        assert!(hues(&text[..place]).is_sorted_by(|a, b| a.0.end <= b.0.start));
    }
}
