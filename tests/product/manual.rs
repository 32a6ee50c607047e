//! The manual's commands work.

use std::fs;

use tempfile::tempdir;

use crate::{assert_says, command, project};

#[test]
fn the_commands_in_the_readme_run() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let folder = tempdir().unwrap();
    fs::copy(project("models/knot.obj"), folder.path().join("bunny.obj")).unwrap();
    fs::copy(project("plugins/external/examples/zbuffer.py"), folder.path().join("mine.py")).unwrap();
    let lines = readme.lines().filter_map(|line| {
        line.strip_prefix("zstep ")
            .or(line.strip_prefix("cargo run --release").map(|rest| rest.trim_start_matches(" --")))
    });
    let lines: Vec<Vec<String>> = lines.map(|line| shlex::split(line).unwrap()).collect();
    assert!(lines.len() >= 8);
    let help = String::from_utf8(command(folder.path(), &["--help"]).output().unwrap().stdout).unwrap();
    for words in lines {
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let opens_window = words.first().is_none_or(|first| !help.contains(&format!("\n  {first} ")));
        if opens_window && !cfg!(target_os = "linux") {
            continue;
        }
        let done = command(folder.path(), &words).output().unwrap();
        let error = String::from_utf8_lossy(&done.stderr);
        match (opens_window, words.first()) {
            // Everything but the display has been accepted by then.
            (true, _) => assert_says(&error, &["no display"]),
            (_, Some(&"diff")) => assert!(matches!(done.status.code(), Some(0 | 1)), "{words:?}: {error}"),
            _ => assert!(done.status.success(), "{words:?}: {error}"),
        }
    }
}

/// What a link calls a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&sign| sign.is_alphanumeric() || sign == '-').collect()
}

#[test]
fn links_in_the_docs_lead_somewhere() {
    let pages =
        fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path()).chain([project("README.md").into()]);
    for page in pages.filter(|page| page.extension().is_some_and(|ending| ending == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let is_section = |line: &str| line.starts_with('#') && anchor(line) == section;
            let leads_there =
                target.exists() && (section.is_empty() || fs::read_to_string(&target).unwrap().lines().any(is_section));
            assert!(leads_there, "{} links to {link}", page.display());
        }
    }
}
