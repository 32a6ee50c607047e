//! Whole exported figures stay as they are. `INSTA_UPDATE=always cargo test` accepts a change that is meant.

use std::fs;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tempfile::tempdir;
use zstep::run::Registry;

use crate::zstep;

#[test]
fn every_algorithm_has_its_figures() {
    let folder = tempdir().unwrap();
    let mut digests = String::new();
    for algorithm in Registry::default().all() {
        let name = algorithm.to_string();
        for (scene, step) in [("first", "60"), ("doorway", "900")] {
            let panes = ["--tables", "--pyramid", "--outside", "--theme", "dark", "-o", "step.svg"];
            zstep(folder.path(), 0, &[&["export", scene, "--algo", &name, "--at", step], &panes[..]].concat());
            let svg = fs::read_to_string(folder.path().join("step.svg")).unwrap();
            let digest = FxBuildHasher.hash_one(&svg);
            digests += &format!("{name} on {scene} at {step}: {} lines, {digest:016x}\n", svg.lines().count());
        }
    }
    insta::assert_snapshot!("figures", digests);
}
