//! The source keeps the shape that docs/architecture.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::project;

/// A module may import only from those before it.
const LAYERS: [&str; 16] = [
    "platform", "text", "scene", "run", "families", "replay", "bench", "diagnose", "practice", "figure", "charts",
    "panes", "lesson", "export", "window", "cli",
];

type Module = Vec<String>;

/// Each module of a crate with its code, less the comments.
fn modules(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = [&module[..], std::slice::from_ref(&stem)].concat();
        if path.is_dir() {
            modules(&path, &inner, found);
        } else if path.extension().is_some_and(|ending| ending == "rs") && stem != "main" {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code: Vec<&str> = lines.filter(|line| !line.trim().starts_with("//")).collect();
            found.insert(if stem == "mod" || stem == "lib" { module.clone() } else { inner }, code.join("\n"));
        }
    }
}

/// The paths at the start of a text: `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn paths(text: &str) -> Vec<Module> {
    let mut found = Vec::new();
    let mut path = Module::new();
    let mut open = Vec::new();
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
        let (word, sign) = piece.split_at(piece.char_indices().last().unwrap().0);
        if !word.is_empty() && word != "self" {
            path.push(word.to_owned());
        }
        match sign {
            ":" => {}
            "{" => open.push(path.len()),
            _ if open.is_empty() => return [found, vec![path]].concat(),
            "," | "}" => {
                if !word.is_empty() {
                    found.push(path.clone());
                }
                path.truncate(open[open.len() - 1]);
                if sign == "}" && open.pop().is_some() && open.is_empty() {
                    break;
                }
            }
            _ => {}
        }
    }
    found
}

/// The module that defines what a path names, behind any `pub use`.
fn home(path: &[String], all: &BTreeMap<Module, String>) -> Module {
    let length = (0..=path.len()).rev().find(|&length| all.contains_key(&path[..length])).unwrap();
    let (module, rest) = path.split_at(length);
    let exports = all[module].lines().enumerate().filter(|(_, line)| line.starts_with("pub") && line.contains(" use "));
    let from_line = |number| all[module].lines().skip(number).collect::<Vec<_>>().join("\n");
    let mut exported = exports.flat_map(|(number, _)| paths(from_line(number).split_once(" use ").unwrap().1));
    match exported.find(|export| export.last() == rest.first() && all.contains_key(&[module, &export[..1]].concat())) {
        Some(export) => home(&[module, &export].concat(), all),
        None => module.to_vec(),
    }
}

/// What each module imports. One that has inner modules counts as importing them all.
fn imports(source: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let mut all = BTreeMap::new();
    modules(Path::new(&project(source)), &Module::new(), &mut all);
    let of_module = |(module, code): (&Module, &String)| {
        let parent = &module[..module.len().saturating_sub(1)];
        let mut imported: BTreeSet<Module> =
            all.keys().filter(|inner| inner.len() == module.len() + 1 && inner.starts_with(module)).cloned().collect();
        for (start, root) in [("crate::", &[][..]), ("super::", parent)] {
            for path in code.replace("pub(in crate::", "").split(start).skip(1).flat_map(paths) {
                imported.insert(home(&[root, &path].concat(), &all));
            }
        }
        imported.retain(|other| other != module);
        (module.clone(), imported)
    };
    all.iter().map(of_module).collect()
}

#[test]
fn a_module_imports_only_from_the_layers_before_it() {
    let layer = |module: &Module| LAYERS.iter().position(|layer| module.first().is_some_and(|first| first == layer));
    let imports = imports("src");
    assert!(imports.values().flatten().count() > 300, "the imports were not read");
    for (module, imported) in imports.iter().filter(|(module, _)| !module.is_empty() && module[0] != "testing") {
        for other in imported {
            assert!(layer(other).is_some() && layer(other) <= layer(module), "{module:?} imports {other:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let plugins = fs::read_dir(project("plugins")).unwrap().map(|entry| entry.unwrap().file_name());
    for source in plugins.map(|name| format!("plugins/{}/src", name.display())).chain(["src".into()]) {
        let mut left = imports(&source);
        // What imports nothing that is left, or is imported by nothing that is left, is in no circle.
        while let Some(free) = left.clone().into_iter().find(|(module, imported)| {
            imported.iter().all(|other| !left.contains_key(other)) || !left.values().any(|some| some.contains(module))
        }) {
            left.remove(&free.0);
        }
        let names = |imported: &BTreeSet<Module>| {
            imported.iter().filter(|other| left.contains_key(*other)).map(|other| other.join("/")).collect::<Vec<_>>()
        };
        let circles: Vec<_> =
            left.iter().map(|(module, to)| format!("{}: {:?}", module.join("/"), names(to))).collect();
        assert!(circles.is_empty(), "in {source}:\n{}", circles.join("\n"));
    }
}

#[test]
fn a_statement_assigns_one_thing() {
    for source in ["src", "plugins"] {
        let mut all = BTreeMap::new();
        modules(Path::new(&project(source)), &Module::new(), &mut all);
        for (module, code) in &all {
            for statement in
                code.split([';', '{', '}']).map(|statement| statement.split_whitespace().collect::<String>())
            {
                let begins_with_tuple = statement.starts_with('(') || statement.starts_with("let(");
                let is_parallel = statement.split_once(")=(").is_some_and(|(_, values)| is_tuple(values));
                assert!(!(begins_with_tuple && is_parallel), "{module:?} has `{statement}`");
            }
        }
    }
}

/// Whether the text after an opening bracket is a tuple and no more.
fn is_tuple(text: &str) -> bool {
    let mut depth = 1;
    let mut has_comma = false;
    for (place, sign) in text.char_indices() {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        has_comma |= depth == 1 && sign == ',';
        if depth == 0 {
            return has_comma && place + 1 == text.len();
        }
    }
    has_comma
}

#[test]
fn the_architecture_describes_every_folder() {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    for parent in ["src", "src/families", "plugins/api/src"] {
        for entry in fs::read_dir(project(parent)).unwrap().map(|entry| entry.unwrap()) {
            let name = format!("`{}/`", entry.file_name().display());
            assert!(
                !entry.path().is_dir() || page.contains(&name),
                "docs/architecture.md leaves out {name} of {parent}"
            );
        }
    }
}

#[test]
fn replay_names_no_event_and_nothing_guesses_an_algorithm_from_its_panes() {
    let mut all = BTreeMap::new();
    modules(Path::new(&project("src")), &Module::new(), &mut all);
    for (module, code) in &all {
        let is_replay = module.first().is_some_and(|layer| layer == "replay");
        assert!(!is_replay || !(code.contains("Event::") || code.contains("Kind::")), "{module:?} names an event");
        assert!(!code.contains(".has(&Structure") && !code.contains("counters.contains("), "{module:?} guesses");
    }
}
