//! Exported figures: what holds for those of every algorithm, and two of them as pictures.
//! docs/checks.md says how to look at a changed picture, and how to accept it.

use std::fs;

use resvg::usvg::roxmltree::Document;
use serde_json::Value;
use tempfile::tempdir;
use zstep::run::Registry;

use crate::zstep;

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
