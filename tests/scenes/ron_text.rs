//! What a scene file means, and what is said when it is wrong.

use crate::support::*;
use glam::{DVec3, dvec3};
use zstep::scene::{POLYGON_COLORS, Rgb, nearest};
use zstep_api::Camera;

const TRIANGLE: &str = "(points: [(0, 0, 1), (0, 8, 1), (8, 0, 1)])";

#[test]
fn encodings_line_ends_and_spellings() {
    let text =
        format!("// a note\nScene(\ntitle: \"Żółć\", // another\ncameras: [Fit()],\npolygons: [{TRIANGLE}],\n)\n");
    let spellings = [("Scene", ""), ("Fit()", "Fit"), ("8", "0.8e1"), ("(points", "Polygon /* x */ (points")];
    let attributed = format!("#![enable(implicit_some)]\n{text}");
    let others = spellings.map(|(old, new)| changed(&text, old, new)).into_iter().chain([attributed]);
    for form in saved_forms(&text).into_iter().chain(others.map(String::into_bytes)) {
        let scene = load_bytes("test.ron", form).unwrap();
        assert_eq!((scene.file, scene.warnings), (ron(&text).file, vec![]));
    }
}

#[test]
fn a_guessed_code_page_is_mentioned_only_where_it_matters() {
    let load = |text: String| load_bytes("test.ron", encoding_rs::GBK.encode(&text).0).unwrap();
    assert_eq!(load(format!("// 测试场景\n(polygons: [{TRIANGLE}])")).warnings, []);
    let scene = load(format!("(polygons: [{TRIANGLE}],\ntitle: \"这是一个测试场景\")"));
    assert_eq!(scene.title, "这是一个测试场景");
    assert_says(&scene.warnings[0], Some(2), &["GBK", "UTF-8"]);
}

#[test]
fn faces_are_numbered_named_coloured_and_placed() {
    let text = format!(
        "(polygons: [{TRIANGLE}, (name: \"x\", color: (1, 2, 3), outline: [(0, 0), (2, 0), (0, 2)], plane: (1, 0, 2, -4))],
          models: [(path: \"a.obj\", scale: (2, 1, 1), rotate: (90, 0, 90), translate: (0, 0, 7),
                    grid: (count: (2, 1, 2), step: (10, 0, 100))), (path: \"a.obj\", name: \"b\", color: \"#0A0b0c\")])"
    );
    let scene = Folder::with(&[("a.obj", OBJ.as_bytes()), ("s.ron", text.as_bytes())]).load("s.ron").unwrap();
    let faces = faces(&scene);
    assert_eq!(faces[1], [dvec3(0.0, 0.0, 2.0), dvec3(2.0, 0.0, 1.0), dvec3(0.0, 2.0, 2.0)]);
    for (face, offset) in [(2, DVec3::ZERO), (4, DVec3::X * 10.0), (6, DVec3::Z * 100.0)] {
        assert!(faces[face][2].abs_diff_eq(dvec3(0.0, 5.0, 8.0) + offset, 1e-9));
    }
    assert_eq!([0, 1, 7, 10].map(|face| scene.face_name(face)), ["A", "x", "a #7", "b #10"]);
    assert_eq!([0, 1, 10].map(|face| scene.face_color(face)), [POLYGON_COLORS[0], Rgb([1, 2, 3]), Rgb([10, 11, 12])]);
    assert_eq!((scene.title.as_str(), scene.size), ("s.ron", (800, 600)));
    assert_eq!(ron(&format!("(polygons: [{}])", [TRIANGLE; 27].join(","))).face_name(26), "P26");
}

#[test]
fn cameras_have_unique_names() {
    assert_eq!(ron("()").camera_names(), ["fit"]);
    let scene =
        ron("(cameras: [Pixels, Fit, Pixels(), Fit(name: \"fit\"), Fit(name: \"pixels-2\"), Fit(name: \"fit\")])");
    assert_eq!(scene.camera_names(), ["pixels", "fit-2", "pixels-3", "fit", "pixels-2", "fit-3"]);
    assert_eq!(scene.find_camera("fit"), Ok(3));
    assert_says(&scene.find_camera("pixles").unwrap_err(), None, &["did you mean `pixels`", "fit-3"]);
}

#[test]
fn a_scene_in_pixels_gets_a_size_that_holds_it() {
    let scene = ron("(cameras: [Pixels], polygons: [(points: [(0, 0, 1), (0, 17, 1), (48, 0, 1)])])");
    assert_eq!((scene.size, scene.camera(0, (5, 5))), ((48, 32), Camera::pixels(48, 32)));
}

#[test]
fn fit_frames_all_faces_tightly() {
    let scene =
        ron("(models: [(path: \"builtin:gear\", rotate: (9, 70, 0), grid: (count: (3, 2, 1), step: (-3, 2, 0)))])");
    for size in [(200, 50), (50, 200), (99, 99)] {
        let view = scene.view(scene.camera(0, size), size);
        let half = dvec3(size.0.into(), size.1.into(), 0.0).truncate() / 2.0;
        let reach = |vertex| (view.screen_from_world(vertex).truncate() / half - 1.0).abs().max_element();
        let widest = faces(&scene).concat().into_iter().map(reach).fold(0.0, f64::max);
        assert!((0.9..0.95).contains(&widest), "{widest}");
    }
}

#[test]
fn mistakes_are_pointed_at() {
    let deep = format!("title: {}", "[".repeat(100_000));
    let too_many_vertices = format!("polygons: [(points: [{}])]", "(0, 0, 0),".repeat(10_001));
    // The line, the text from the marked spot on, and what the report says.
    let cases = [
        ("poligons: []", "poligons", "did you mean `polygons`"),
        ("cameras: [Pixels, Fit, Perspectiv(eye: (1, 1, 1))]", "Perspectiv", "did you mean `Perspective`"),
        ("cameras: [Fit(yaw: 1, pich: 2)]", "pich", "did you mean `pitch`"),
        ("expect: [Visable(\"A\")]", "Visable", "did you mean `Visible`"),
        ("size: (160，120)", "，", "write a plain `,`"),
        ("title: “x”", "“", "write a plain `\"`"),
        ("# note", "#", "`//`"),
        ("title: \"x,\nabout: \"y\"", "\"x", "string is never closed"),
        ("/* x", "/*", "comment is never closed"),
        ("size: (1, 2]", "]", "expected `)`"),
        ("title: \"x\"\nabout: \"y\"", "\"x", "comma"),
        ("size: (1 2)", "1 2", "comma"),
        ("title: \"x\", title: \"y\"", "title: \"y", "twice"),
        ("title: x", "x", "double quotes"),
        ("title: \"a\\qb\"", "\"a", "backslash"),
        ("size: (\"1\", 2)", "\"1", "a number"),
        ("size: [1, 2]", "[1", "round brackets"),
        ("size: (1,5, 2,5)", "2,5", "decimals take a point"),
        ("size: (1)", ")", "too few"),
        ("size: (0, 1)", "(0", "from 1"),
        ("size: (900000, 1)", "(9", "8,192"),
        ("lights: [], version: 99", "99", "version 99"),
        ("background: \"#12345\"", "\"#", "#rrggbb"),
        ("background: (1, 2, 256)", "256", "0 to 255"),
        ("background: red", "red", "#rrggbb"),
        ("cull_back_faces: True", "True", "`true`"),
        ("cameras: Pixels", "Pixels", "square brackets"),
        ("cameras: [Perspective(fov_y: 4)]", ")]", "`eye` is missing"),
        ("cameras: [Perspective(eye: (1, 1, 0), target: (1, 1, 0))]", "(1, 1", "`eye` is on its `target`"),
        ("cameras: [Perspective(eye: (1, 1, 1), fov_y: 180)]", "180", "below 180"),
        ("cameras: [Perspective(eye: (1, 1, 1), near: 0)]", "0)", "above 0"),
        ("cameras: [Perspective(eye: (1, 1, 1), near: 5, far: 4)]", "4", "beyond `near`"),
        ("cameras: [Perspective(eye: (1, 1, 1), up: (0, 0, 0))]", "(0", "`up`"),
        ("cameras: [Orthographic(eye: (1, 1, 1), height: -2)]", "-2", "above 0"),
        ("cameras: [Fit(yaw: NaN)]", "NaN", "finite"),
        ("cameras: [Fit(yaw: -inf)]", "-inf", "finite"),
        ("cameras: [Fit(yaw: 1e101)]", "1e101", "1e100"),
        ("polygons: [(points: [(0, 0, 0), (1, 1, 1)])]", "[(0", "three vertices"),
        ("polygons: [(points: [(0, 0), (1, 0), (0, 1)], plane: (0, 0, 1, 0))]", "[(0", "`plane`"),
        ("polygons: [(points: [(0, 0), (1, 0), (7)])]", ")])]", "too few"),
        ("convention: (y: \"Up\")", "\"Up", "without quotes"),
        ("convention: (y: Upp)", "Upp", "`y` cannot be"),
        ("convention: (sample: Integer)", "sample", "unknown field"),
        ("polygons: [(outline: [(0, 0), (1, 0), (0, 1)], plane: (1, 0, 0, 0))]", "(1, 0, 0", "c = 0"),
        ("polygons: [(outline: [(0, 0), (1, 0), (0, 1)], plane: (1, 0, 1e-200, 0))]", "(1, 0, 1", "1e100"),
        ("models: [(path: \"builtin:gaer\")]", "\"b", "did you mean `gear`"),
        ("models: [(path: \"a.obj\", grid: (count: (1, 0, 1), step: (1, 1, 1)))]", "(count", "from 1 up"),
        ("models: [(path: \"a.obj\", grid: (count: (1e30, 9e9, 9e9), step: (1, 1, 1)))]", "(count", "4,000,000"),
        (
            "models: [(path: \"builtin:knot\", grid: (count: (999, 999, 1), step: (1, 1, 1)))]",
            "(count",
            "2,147,483,647",
        ),
        ("models: [(path: \"builtin:box\", scale: 9e99, translate: (9e99, 0, 0))]", "(path", "1e100"),
        ("models: [(path: \"builtin:gear\")], expect: [Hidden(\"geer\")]", "Hidden", "did you mean `gear`"),
        ("expect: [Empty(pixel: (800, 0))]", "(800", "(799, 599)"),
        ("expect: [Empty(pixel: (70000, 0))]", "70000", "whole numbers"),
        ("expect: [Empty(pixel: (1.5, 0))]", "1.5", "whole numbers"),
        (&too_many_vertices, "[(0", "10,000"),
        (&deep, &deep[7 + 31..], "32 deep"),
    ];
    let mut failures = Vec::new();
    for (line, spot, part) in cases {
        let column =
            line[..line.rfind(spot).filter(|_| spot.len() > 99).or(line.find(spot)).unwrap()].chars().count() + 1;
        let report = own_words(&load_bytes("test.ron", format!("Scene(\r\n{line}\r\n)")).unwrap_err());
        if ![&format!("test.ron:2:{column}\n"), part, "^", "help: "].iter().all(|part| report.contains(part)) {
            failures.push(format!("wanted column {column} and `{part}`:\n{report}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert_says(&load_bytes("test.ron", "// nothing").unwrap_err(), Some(1), &["empty"]);
    assert_says(&load_bytes("test.ron", "<html>").unwrap_err(), None, &["web page"]);
}

#[test]
fn a_long_scene_is_held_to_its_limits_before_it_is_parsed() {
    let with_polygons = |count, rest| load_bytes("test.ron", format!("(polygons: [{}],\n{rest})", "0,".repeat(count)));
    assert_says(&with_polygons(4_000_001, "").unwrap_err(), Some(1), &["4,000,000 items"]);
    assert_says(&with_polygons(600_000, "size: (8193, 1)").unwrap_err(), Some(2), &["8,192"]);
    ron(&format!("(polygons: [(points: [{}])])", "(0, 0, 0),".repeat(10_000)));
}

#[test]
fn a_report_is_short_and_cannot_steer_a_terminal() {
    let padding = "x".repeat(100_000);
    let error =
        load_bytes("test.ron", format!("(title: \"{padding}\x1b[2J\", sise: 1, about: \"{padding}\")")).unwrap_err();
    assert_says(&error, Some(1), &["test.ron:1:100017", "sise"]);
    assert!(error.to_string().len() < 800 && !error.to_string().contains('\x1b') && error.styled().contains('\x1b'));
    assert_eq!(error.summary(), "test.ron:1: unknown field `sise`");
    assert_says(&ron("(\nalgorithm: \"x\")").error_at_algorithm("no such".into()), Some(2), &["no such"]);
    assert_eq!(
        ["Scanlin", "hiz", "zebra"].map(|word| nearest(word, ["scanline", "hiz-fine"])),
        [Some("scanline"), Some("hiz-fine"), None]
    );
}

#[test]
fn notes_tell_of_warped_polygons_and_empty_views() {
    let warped = ron("(polygons: [\n(points: [(0, 0, 0), (1, 0, 0), (1, 1, 0.5), (0, 1, 0)])])");
    assert_says(&warped.warnings[0], Some(2), &["`A` is not flat"]);
    assert_says(&ron("()").warnings[0], Some(1), &["no faces"]);
    let looking =
        |z| ron(&format!("(polygons: [{TRIANGLE}],\ncameras: [Perspective(eye: (1, 1, 5), target: (1, 1, {z}))])"));
    assert_says(&looking(9).warnings[0], Some(2), &["nothing is in view"]);
    assert_eq!(looking(0).warnings, []);
}

#[test]
fn a_failed_expectation_says_what_is_shown_instead() {
    let scene = ron(&format!(
        "(cameras: [Pixels], polygons: [{TRIANGLE}, {TRIANGLE}], expect: [
            Shows(pixel: (1, 1), name: \"B\"),
            Shows(pixel: (9, 9), name: \"A\"),
            Empty(pixel: (1, 1)),
            Visible(\"B\"),
            Hidden(\"A\"),
            Shows(pixel: (1, 1), name: \"A\"), Empty(pixel: (9, 9)), Visible(\"A\"), Hidden(\"B\")])"
    ));
    let failures = failures(&scene, scene.size);
    let causes =
        ["but shows `A`", "but shows the background", "but shows `A`", "no pixel", "28 pixels show it, such as (0, 0)"];
    assert_eq!((scene.file.expect.len(), failures.len()), (9, causes.len()));
    for ((failure, cause), line) in failures.iter().zip(causes).zip(2..) {
        assert_says(failure, Some(line), &[cause]);
    }
}

#[test]
fn whole_numbers_in_any_base_and_attributes_with_gaps() {
    let plain = "(version: 1, size: (32, 16), background: (230, 15, 5), polygons: [(points: [(-16, 1000, 7), (1099511627775, 0, 1), (0, 3, 2)])])";
    let spelled = "(version: 0x1, size: (0x20, 0b1_0000), background: (0xE6u8, 0o17, 0b101), polygons: [(points: [(-0x10, 1_000, 7i32), (0xffffffffff, 0, +0x1), (0, 3, 2)])])";
    let attributes =
        ["", "# ! [enable(implicit_some)]", "#/* a */!\n[ enable( implicit_some, // ]\n) ]", "#![schema = \"a]b\"]"];
    for attribute in attributes {
        assert_eq!(ron(&format!("{attribute}\n{spelled}")).file, ron(plain).file, "{attribute}");
    }
    let wrong = |old: &str, new: &str| load_bytes("a.ron", spelled.replace(old, new)).unwrap_err();
    assert_says(&wrong("0x1,", "0x2,"), Some(1), &["version 2"]);
    assert_says(&wrong("0o17", "0o19"), Some(1), &["`0o19`"]);
    let column = spelled.find("3, 2").unwrap() + 1;
    assert_says(&wrong("3, 2", "x, 2"), Some(1), &[&format!("a.ron:1:{column}"), "found `x`"]);
}
