//! Exported figures: what holds for those of every algorithm, and two of them as pictures.
//! docs/checks.md says how to look at a changed picture, and how to accept it.

use std::fs;
use std::process::Command;

use resvg::usvg::roxmltree::Document;
use serde_json::Value;
use tempfile::tempdir;
use zstep::run::Registry;

use crate::{assert_says, has, project, zstep};

fn export(words: &str) -> String {
    let folder = tempdir().unwrap();
    zstep(folder.path(), 0, &format!("export {words} -o step.svg").split(' ').collect::<Vec<_>>());
    fs::read_to_string(folder.path().join("step.svg")).unwrap()
}

/// A figure breaks its sentence into lines wherever it must.
fn without_gaps(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn every_algorithm_s_figure_is_sound_svg_with_the_sentence_of_its_step() {
    let folder = tempdir().unwrap();
    for algorithm in Registry::default().all().map(|algorithm| algorithm.to_string()) {
        for (scene, step) in [("first", "60"), ("doorway", "900")] {
            let words = format!("{scene} --algo {algorithm} --at {step} --tables --pyramid --outside");
            let svg = export(&words);
            let document = Document::parse(&svg).unwrap_or_else(|error| panic!("{words}: {error}"));
            // The letters of an embedded image may spell anything.
            for attribute in document.descendants().flat_map(|node| node.attributes()).filter(|it| it.name() != "href")
            {
                assert!(
                    !attribute.value().contains("NaN") && !attribute.value().contains("inf"),
                    "{words}: {attribute:?}"
                );
            }

            let trace = ["trace", scene, "--algo", &algorithm, "--from", step, "--to", step, "--json"];
            let traced: Value = serde_json::from_str(&zstep(folder.path(), 0, &trace).0).unwrap();
            let sentence = traced["text"].as_str().unwrap();
            let texts: String =
                document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect();
            assert!(without_gaps(&texts).contains(&without_gaps(sentence)), "{words} lacks: {sentence}");
        }
    }
}

#[test]
fn a_scan_line_and_an_octree_look_as_their_pictures_do() {
    insta::assert_binary_snapshot!("scan-line.svg", export("blackboard --at 42.4 --tables").into_bytes());
    insta::assert_binary_snapshot!(
        "octree.svg",
        export("octants --at 137 --tables --pyramid --outside --theme dark").into_bytes()
    );
}

fn texts_of(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts
        .map(|text| text.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect())
        .collect()
}

#[test]
fn a_figure_has_just_the_panes_that_are_asked_for() {
    let texts = texts_of(&export("blackboard --at 42 --panes pseudocode,active-pairs"));
    let has = |text: &str| texts.iter().any(|it| it.contains(text));
    assert!(has("Pseudocode") && has("if z < zbuf[x]") && has("Active edge pairs") && has("9.50"));
    assert!(!has("The picture") && !has("edge table") && !has("unfolds"));
    assert!(texts_of(&export("solids --panes scene --pixel 8,6")).contains(&"box, depth 5.3".into()));
    let (_, error) = zstep(tempdir().unwrap().path(), 2, &["export", "first", "--panes", "psudocode", "-o", "a.svg"]);
    assert_says(&error, &["scanline has no pane `psudocode`", "did you mean `pseudocode`", "active-pairs"]);
}

#[test]
fn large_pixels_are_shapes_with_the_picture_s_own_colours() {
    let svg = export("fill-rule --panes picture --view faces");
    assert!(!svg.contains("<image"));
    let document = Document::parse(&svg).unwrap();
    let pixels = document.descendants().find(|node| node.attribute("shape-rendering").is_some()).unwrap();
    let area = |runs: &str| runs.split('M').filter_map(|run| run.split(['h', 'v']).nth(1)?.parse::<u32>().ok()).sum();
    let mut areas: Vec<u32> = pixels.children().map(|path| area(path.attribute("d").unwrap())).collect();
    areas.sort_unstable();
    // A square of 8 x 8 is parted along its diagonal; then come D, with rows of 16 down to 8, and another square.
    assert_eq!(areas, [28, 36, 60, 64]);
}

#[test]
fn a_figure_has_no_scroll_bar_no_path_and_no_nan() {
    let scrolls = export("gear --at 3000 --tables");
    assert!(!scrolls.contains(r#"width="4.00""#) && scrolls.contains(r#"r="0.60""#));
    let folder = tempdir().unwrap();
    let empty = folder.path().join("empty.ron");
    for camera in ["Pixels", "Fit()", "Perspective(eye: (0, 4.18, 0), near: 1e-12)"] {
        fs::write(&empty, format!("Scene(version: 1, cameras: [{camera}])")).unwrap();
        for panes in ["--tables --outside", "--panes outside,scene,picture --pixel 1,1"] {
            let svg = export(&format!("{} --algo scanline --at 1 {panes}", empty.display()));
            let outside_images: String = svg.split('"').filter(|part| !part.starts_with("data:")).collect();
            assert!(!outside_images.contains("NaN") && !outside_images.contains("inf"), "{camera} {panes}");
            assert!(!svg.contains(folder.path().to_str().unwrap()));
        }
    }
}

/// Poppler reads the file back, so this also shows that it is a sound PDF whose words are text.
#[test]
fn a_tour_becomes_a_wide_page_for_each_stop_with_its_words() {
    let folder = tempdir().unwrap();
    let words = r"(a) \\ <b> & café → done";
    let scene = fs::read_to_string(project("scenes/blackboard.ron")).unwrap();
    let stops =
        format!(r#"tour: [(at: Row(5), text: "{words}"), (at: Step(42)), (at: End, text: "Old.", written_for: "0")])"#);
    fs::write(folder.path().join("mine.ron"), scene.split("tour: [").next().unwrap().to_owned() + &stops).unwrap();
    let (_, notes) = zstep(folder.path(), 0, &["export", "mine.ron", "--tour", "-o", "slides.pdf"]);
    assert_says(&notes, &["the words of stop 3 are out of date"]);
    let pdf = fs::read(folder.path().join("slides.pdf")).unwrap();
    assert_eq!(String::from_utf8_lossy(&pdf).matches("/MediaBox [0 0 960 540]").count(), 3);
    for (arguments, cause) in [
        (["first", "--tour", "-o", "a.svg"], "needs a .pdf"),
        (["exercise:fill:1", "--tour", "-o", "a.pdf"], "has no tour"),
    ] {
        assert_says(&zstep(folder.path(), 2, &[&["export"], &arguments[..]].concat()).1, &[cause]);
    }
    if !has("pdftotext") {
        return;
    }
    let read = Command::new("pdftotext").args(["-raw", "slides.pdf", "-"]).current_dir(folder.path()).output().unwrap();
    let text = without_gaps(&String::from_utf8(read.stdout).unwrap().replace('\u{c}', "|"));
    let pages: Vec<&str> = text.split_terminator('|').collect();
    assert_says(pages[0], &[r"(a)\<b>&café→done", "Activeedgepairs", "slide1of3"]);
    assert_says(pages[1], &["Onrow5,Awins5ofits8pixels"]);
    assert!(pages.len() == 3 && !pages[2].contains("Old."));
    // In the font that has its arrows, this line would run off the page.
    zstep(folder.path(), 0, &["export", "blackboard", "--tour", "-o", "slides.pdf"]);
    let read = Command::new("pdftotext").args(["-raw", "slides.pdf", "-"]).current_dir(folder.path()).output().unwrap();
    let line = "This is the whole algorithm. Press → and follow the lit line, or ↓ for a row at a time.";
    assert_says(&without_gaps(&String::from_utf8(read.stdout).unwrap()), &[&without_gaps(line)]);
}
