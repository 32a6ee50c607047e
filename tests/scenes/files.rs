//! Finding, caching, watching and saving files.

use std::fs;
use std::sync::Arc;

use crate::support::*;
use zstep::scene::{BUILTIN_SCENES, Loader, Rgb, SaveError, Scene, Source, save};

fn naming(path: &str) -> String {
    format!("Scene(\nmodels: [(path: {path})])")
}

#[test]
fn an_argument_is_a_file_or_a_built_in_scene() {
    let folder = Folder::with(&[("bunny.obj", OBJ.as_bytes()), ("model", OBJ.as_bytes()), ("scene.txt", b"// x\n()")]);
    for source in [folder.source("bunny.obj"), Source::Builtin(&BUILTIN_SCENES[0])] {
        assert_eq!(Source::parse(&source.argument()), Ok(source));
    }
    assert_says(&Source::parse("frist").unwrap_err(), None, &["did you mean `first`"]);
    assert_says(&Source::parse(&folder.source("buny.obj").argument()).unwrap_err(), None, &["`bunny.obj`"]);
    assert_eq!(["model", "scene.txt"].map(|name| folder.load(name).unwrap().world.face_count()), [2, 0]);
}

#[test]
fn models_are_found_however_their_path_is_written() {
    let folder = Folder::with(&[("more/new tea.obj", OBJ.as_bytes()), ("模型.obj", OBJ.as_bytes())]);
    let paths =
        [r#""more\\new tea.obj""#, r#""more\new tea.obj""#, r#"r".\More\NEW TEA.OBJ""#, r#""\"more/new tea.obj\"""#];
    for path in paths.into_iter().chain(["\"模型.obj\""]) {
        folder.write("s.ron", encoding_rs::GBK.encode(&naming(path)).0);
        assert_eq!(folder.load("s.ron").unwrap().world.face_count(), 2, "{path}");
    }
    folder.write("s.ron", naming("\"more/new tee.obj\""));
    assert_says(&folder.load("s.ron").unwrap_err(), Some(2), &["s.ron", "did you mean `new tea.obj`"]);
}

#[test]
fn an_error_in_a_model_names_both_files() {
    let folder = Folder::with(&[("a.obj", b"v x 0 0"), ("s.ron", naming("\"a.obj\"").as_bytes())]);
    assert_says(&folder.load("s.ron").unwrap_err(), Some(1), &["a.obj:1:3", "s.ron:2"]);
}

#[test]
fn a_file_past_its_limit_is_refused_unread() {
    let folder = Folder::with(&[]);
    for (name, limit, words) in [("a.obj", 2 << 30, "2 GiB"), ("a.ron", 64 << 20, "64 MiB")] {
        fs::File::create(folder.path(name)).unwrap().set_len(limit + 1).unwrap();
        assert_says(&folder.load(name).unwrap_err(), None, &[words]);
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_refused_without_waiting() {
    let folder = Folder::with(&[("s.ron", naming("\"pipe\"").as_bytes())]);
    assert!(std::process::Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    for name in ["s.ron", "pipe"] {
        assert_says(&folder.load(name).unwrap_err(), None, &["not a regular file"]);
    }
}

#[test]
fn meshes_are_kept_until_a_file_changes_or_they_go_unused() {
    let folder = Folder::with(&[("a.obj", format!("mtllib a.mtl\nusemtl m\n{OBJ}").as_bytes())]);
    let mut loader = Loader::default();
    let source = folder.source("a.obj");
    let same_mesh = |a: &Scene, b: &Scene| Arc::ptr_eq(&a.world.models()[0].mesh, &b.world.models()[0].mesh);

    let first = loader.load(&source, &mut |_| {}).unwrap();
    assert!(loader.load_text(&source, "(oops").is_err());
    let second = loader.load_text(&source, &first.text).unwrap();
    assert!(same_mesh(&first, &second) && second.warnings.len() == 1);
    assert_eq!(loader.watched(), ["a.obj", "a.mtl"].map(|name| folder.path(name)));

    folder.write("a.mtl", "newmtl m\nKd 1 0 0");
    let painted = loader.load(&source, &mut |_| {}).unwrap();
    assert_eq!(painted.face_color(0), Rgb([255, 0, 0]));

    loader.load_text(&source, "()").unwrap();
    assert!(!same_mesh(&painted, &loader.load(&source, &mut |_| {}).unwrap()));

    assert!(loader.load_text(&source, &naming("\"absent.obj\"")).is_err());
    assert_eq!(loader.watched(), ["a.obj", "absent.obj"].map(|name| folder.path(name)));
}

#[test]
fn saving_never_silently_overwrites() {
    let folder = Folder::with(&[]);
    let path = folder.path("s.ron");
    assert!(matches!(save(&path, "1", Some("0"), false), Err(SaveError::ChangedOutside)));
    save(&path, "1", None, false).unwrap();
    for loaded in [None, Some("0")] {
        assert!(matches!(save(&path, "2", loaded, false), Err(SaveError::ChangedOutside)));
    }
    save(&path, "2", Some("1"), false).unwrap();
    save(&path, "3", Some("1"), true).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"3");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    assert!(matches!(save(&folder.path("no/s.ron"), "1", None, false), Err(SaveError::Io(_))));
}

#[test]
fn saving_keeps_the_encoding_where_it_can() {
    let forms = |size: &str| {
        let text = format!("// 测试\n(size: ({size}, 1))\n");
        let legacy = encoding_rs::GBK.encode(&text).0.into_owned();
        [saved_forms(&text), vec![[b"// \xff\x81\n// \xc3\xa9\n", &legacy[..]].concat(), legacy]].concat()
    };
    let folder = Folder::with(&[]);
    for (before, after) in forms("7").into_iter().zip(forms("42")) {
        folder.write("s.ron", before);
        let text = folder.load("s.ron").unwrap().text;
        save(&folder.path("s.ron"), &text.replace('7', "42"), Some(&text), false).unwrap();
        assert_eq!(fs::read(folder.path("s.ron")).unwrap(), after);
    }
    save(&folder.path("s.ron"), "(title: \"שלום\")", None, true).unwrap();
    assert_eq!(folder.load("s.ron").unwrap().title, "שלום");
}

#[cfg(unix)]
#[test]
fn saving_follows_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real/s.ron", b"1")]);
    let link = folder.path("link.ron");
    let real = folder.path("real/s.ron");
    symlink("real/s.ron", &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    save(&link, "2", Some("1"), false).unwrap();
    assert!(link.is_symlink());
    assert_eq!((fs::read(&real).unwrap(), real.metadata().unwrap().permissions().mode() & 0o777), (b"2".into(), 0o640));
}
