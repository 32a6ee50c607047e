//! OBJ and MTL files as people and exporters save them.

use crate::support::*;
use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use glam::{DVec3, dvec3};
use zstep::scene::{Rgb, Scene};

const MTL: &str = "newmtl brick\nKd 0.8 0.2 0\nnewmtl slate\nKd 0.4 0.4 0.4\n";
const PAINTED: [Rgb; 2] = [Rgb([204, 51, 0]), Rgb([102; 3])];
const GREY: Rgb = Rgb([200; 3]);

#[track_caller]
fn assert_plain(bytes: impl AsRef<[u8]>) {
    let shown = bytes.as_ref().escape_ascii().to_string();
    let scene = load_bytes("test.obj", bytes).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    let [a, b, c, d, e] = [[0., 0., 0.], [2.5, 0., 0.], [2.5, 1., 0.], [0., 1., 0.], [1., 0.5, -3.]].map(DVec3::from);
    assert_eq!(faces(&scene), [vec![a, b, c, d], vec![a, e, b]], "{shown}");
    assert_eq!(scene.warnings, [], "{shown}");
}

fn painted(library: &str) -> String {
    format!("mtllib {library}\n") + &OBJ.replace("f 1 2", "usemtl brick\nf 1 2").replace("f 1 5", "usemtl slate\nf 1 5")
}

fn colors(scene: &Scene) -> [Rgb; 2] {
    [0, 1].map(|face| scene.face_color(face))
}

#[track_caller]
fn assert_painted(obj: impl AsRef<[u8]>, mtl_name: &str, mtl: impl AsRef<[u8]>) {
    let scene = Folder::with(&[("test.obj", obj.as_ref()), (mtl_name, mtl.as_ref())]).load("test.obj").unwrap();
    assert_eq!((colors(&scene), scene.warnings), (PAINTED, vec![]), "{}", obj.as_ref().escape_ascii());
}

#[test]
fn encodings_and_line_ends() {
    for form in saved_forms(OBJ) {
        assert_plain(form);
    }
    for form in saved_forms(MTL) {
        assert_painted(painted("a.mtl"), "a.mtl", form);
    }
    for form in saved_forms(&painted("a.mtl")) {
        assert_painted(form, "a.mtl", MTL);
    }
}

#[test]
fn legacy_code_pages_in_comments_and_names() {
    // In Shift JIS, the second byte of this last character is a backslash.
    for (page, word) in [(GBK, "立方体"), (WINDOWS_1251, "кирпич"), (WINDOWS_1252, "café"), (SHIFT_JIS, "図表")]
    {
        assert_plain(page.encode(&format!("# {word}\ng {word}\n{OBJ}")).0);
        let obj = painted(&format!("{word}.mtl")).replace("brick", word);
        let mtl = MTL.replace("brick", word);
        for obj in [page.encode(&obj).0, obj.as_bytes().into()] {
            assert_painted(&obj, &format!("{word}.mtl"), page.encode(&mtl).0);
            assert_painted(&obj, &format!("{word}.mtl"), &mtl);
        }
    }
}

#[test]
fn spellings() {
    let changes = [
        (" ", "\t"),
        (" ", "\u{3000}"),
        (" ", " \\\r\n  "),
        ("\n", " # a comment, C:\\models\\\n"),
        ("\n", "#tight\n"),
        ("\n", " // as in C\n"),
        ("f 1 2 3 4", "f 1 2\\\n3 4"),
        (".", ","),
        ("2.5", "+25E-1"),
        ("2.5", "0.25D+01"),
        ("0.5", ".5"),
        ("-3", "\u{2212}3."),
        ("v 1 0.5 -3", "V 1, 0.5, -3"),
        ("v 1 0.5 -3", "v 1,0.5,-3"),
        ("-3", "-3 0.5"),
        ("-3", "-3 0"),
        ("-3", "-3 0.1 0.2 0.3 nan"),
        ("f 1 5 2", "f -5 -1 -4"),
        ("f 1 5 2", "f 1// 5/ 2///"),
        ("f 1 5 2", "f 1.0 5.000e+00 +2"),
    ];
    for (old, new) in changes {
        assert_plain(changed(OBJ, old, new));
    }
    let (vertices, faces) = OBJ.split_at(OBJ.find('f').unwrap());
    assert_plain(format!("{faces}g later\n{vertices}"));
}

#[test]
fn unused_data_may_be_broken() {
    let junk =
        ["vn -1.#IND 1.#QNAN", "vt", "vp x", "l 1 2 3 99", "p 0", "usemtl", "mtllib", "g", "o", "s ?", "what now"];
    for line in junk {
        assert_plain(changed(OBJ, "f 1 5 2", &format!("{line}\nf 1/9/9 5/x/-7 2//0")));
    }
}

#[test]
fn a_short_face_keeps_its_number_and_gets_one_warning() {
    let scene = load_bytes("test.obj", OBJ.replace("f 1 5 2", "f 1 2\nf\nf 1 5 2")).unwrap();
    assert_eq!(faces(&scene).iter().map(Vec::len).collect::<Vec<_>>(), [4, 0, 0, 3]);
    assert_eq!(scene.warnings.len(), 1);
    assert_says(&scene.warnings[0], Some(7), &["warning: ", "under three vertices", "1 more"]);
}

#[test]
fn a_large_file_keeps_its_order_and_reports_progress() {
    let count = 150_000;
    let strip: String =
        (0..count).map(|x| format!("v {x} {} 0\n{}", x % 2, if x < 2 { "" } else { "f -3 -2 -1\n" })).collect();
    let mut shares = Vec::new();
    let folder = Folder::with(&[("strip.obj", strip.as_bytes())]);
    let scene =
        zstep::scene::Loader::default().load(&folder.source("strip.obj"), &mut |share| shares.push(share)).unwrap();
    assert!(faces(&scene).iter().map(|face| face[0].x).eq((0..count - 2).map(f64::from)));
    assert!(shares.len() > 3 && shares.is_sorted() && shares.last() == Some(&1.0), "{shares:?}");
}

#[test]
fn tiny_huge_and_far_coordinates_give_the_same_picture() {
    let plain = load_bytes("test.obj", OBJ).unwrap();
    let picture = render(&plain, (80, 60));
    for (scale, offset) in [(1e-90, DVec3::ZERO), (1e90, DVec3::ZERO), (1.0, dvec3(500_000.13, 250.0, 4e9))] {
        let moved = faces(&plain).concat().into_iter().map(|vertex| vertex * scale + offset);
        let text: String = moved.map(|vertex| format!("v {} {} {}\n", vertex.x, vertex.y, vertex.z)).collect();
        let other = render(&load_bytes("test.obj", text + "v 9e99 0 0\nf 1 2 3 4\nf 5 6 7").unwrap(), (80, 60));
        assert!(picture.samples().iter().zip(other.samples()).all(|(a, b)| a.face() == b.face()), "{scale}");
    }
}

#[test]
fn material_libraries_are_found_however_their_path_is_written() {
    let paths = [
        ("more\\a.mtl", "more/a.mtl"),
        (".\\MORE\\A.MTL", "More/a.mtl"),
        ("my paint.mtl", "my paint.mtl"),
        ("my_paint.mtl", "my paint.mtl"),
        ("\"my paint.mtl\" # colours", "my paint.mtl"),
        ("C:\\Users\\me\\a.mtl", "a.mtl"),
        ("КРАСКА.mtl", "краска.mtl"),
    ];
    for (written, name) in paths {
        assert_painted(painted(written), name, MTL);
    }
    let (first, second) = MTL.as_bytes().split_at(MTL.rfind("newmtl").unwrap());
    let obj = painted("a.mtl b c.mtl");
    let folder = Folder::with(&[("test.obj", obj.as_bytes()), ("a.mtl", first), ("b c.mtl", second)]);
    assert_eq!(colors(&folder.load("test.obj").unwrap()), PAINTED);
}

#[test]
fn material_spellings() {
    let changes = [
        ("0.4 0.4 0.4", "0.4\nKe 0\nillum 2.0\nmap_Kd"),
        (".", ","),
        (" ", "\t"),
        ("\n", " # note\n"),
        ("Kd", "  kd"),
        ("0.8 0.2 0", "204 51 0"),
        ("brick", "BRICK"),
    ];
    for (old, new) in changes {
        assert_painted(painted("a.mtl"), "a.mtl", changed(MTL, old, new));
    }
    let numbered = |text: &str| text.replace("brick", "Material #1").replace("slate", "Material #2");
    assert_painted(numbered(&painted("a.mtl")), "a.mtl", numbered(MTL));
    assert_painted(painted("") + "mtllib a.mtl", "a.mtl", MTL);
}

#[test]
fn a_missing_or_broken_library_costs_only_colours() {
    let cases = [
        ("other.mtl", MTL.to_owned(), [GREY; 2], Some(1), "a.mtl"),
        ("a.mtl", "<html>".to_owned(), [GREY; 2], None, "web page"),
        ("a.mtl/folder", String::new(), [GREY; 2], None, "a folder"),
        ("a.mtl", MTL.replace("0.2 0", "x"), [GREY, PAINTED[1]], Some(2), "`Kd`"),
        ("a.mtl", MTL.replace("slate", "moss"), [PAINTED[0], GREY], Some(9), "`slate`"),
    ];
    for (name, mtl, expected, line, part) in cases {
        let folder = Folder::with(&[("test.obj", painted("a.mtl").as_bytes()), (name, mtl.as_bytes())]);
        let scene = folder.load("test.obj").unwrap();
        assert_eq!((colors(&scene), scene.warnings.len()), (expected, 1));
        assert_says(&scene.warnings[0], line, &["warning: ", part]);
    }
}

#[test]
fn what_is_no_model_is_named() {
    let files: [(&[u8], &str); 14] = [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"v 0 0 0\nv 1 1 1\n", "point cloud"),
        (b"v 0 0 0\nv 1 1 1\nl 1 2\n", "only lines"),
        (b"v 0 0 0\nf 1 1\n", "three vertices"),
        (MTL.as_bytes(), "MTL"),
        (b"Dear reader", "Dear reader"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"\n<!DOCTYPE html>\nv 0 0 0\nf 1 1 1", "web page"),
        (b"{ \"name\": {} }", "JSON"),
        (b"Kaydara FBX Binary  \0", "FBX"),
        (b"<?xml version=\"1.0\"?><COLLADA>", "COLLADA"),
        (b"PK\x03\x04", "ZIP"),
        (&[1; 500], "binary"),
    ];
    for (bytes, what) in files {
        assert_says(&load_bytes("test.obj", bytes).unwrap_err(), None, &["test.obj", what]);
    }
}

#[test]
fn bad_data_is_refused_at_its_line_in_the_original() {
    let too_many_vertices = format!("f{}", " 1".repeat(10_001));
    let cases = [
        ("f 1 5 2", "f 1 \\\n 99/1 2\nf 1 2 100", 8, "`99` names no vertex"),
        ("f 1 5 2", "f 1 0 2", 7, "`0` names no vertex"),
        ("f 1 5 2", "f 1 -6 2", 7, "`-6` names no vertex"),
        ("f 1 5 2", "f 1 2 99999999999999999999", 7, "`99999999999999999999` names no vertex"),
        ("f 1 5 2", "f 1 two 2", 7, "`two`"),
        ("f 1 5 2", &too_many_vertices, 7, "10,000"),
        ("v 2.5 0 0", "v nan 0 0", 2, "`nan`"),
        ("v 2.5 0 0", "v 0 0 1.#QNAN", 2, "`1.#QNAN`"),
        ("v 2.5 0 0", "v 0 0 1e101", 2, "1e100"),
        ("v 2.5 0 0", "v 2.5 0", 2, "three numbers"),
        ("v 2.5 0 0", "v 2,5 0", 2, "three numbers"),
    ];
    for (old, new, line, part) in cases {
        for end in ["\n", "\r", "\r\n"] {
            let error = load_bytes("test.obj", changed(OBJ, old, new).replace('\n', end)).unwrap_err();
            assert_says(&error, Some(line), &["test.obj", part, "help: "]);
        }
    }
}

#[test]
fn a_backslash_may_follow_the_keyword_at_once() {
    for (old, new) in [("f 1 5 2", "f\\\n1 5 2"), ("f 1 5 2", "  f\\\r\n\\\r\n1\\\n5 2"), ("v 0 1 0", "v\\\n0 1 0")] {
        assert_plain(changed(OBJ, old, new));
    }
}

#[test]
fn kd_is_out_of_255_above_ten_and_else_clamped() {
    let cases = [
        ("Kd 2.0 2.0 2.0", [255; 3]),
        ("Kd 10 0.2 -1", [255, 51, 0]),
        ("Kd 229.5 127.5 25.5", [230, 128, 26]),
        ("Kd 300 11 1", [255, 11, 1]),
        ("Kd 0 0 0", [0; 3]),
        ("Kd 0 0 0\nmap_Kd brick.png", GREY.0),
        ("map_Kd -s 2 2 brick.png\nKd 0", GREY.0),
        ("Kd 0 0.2 0\nmap_Kd brick.png", [0, 51, 0]),
    ];
    for (lines, color) in cases {
        let files: [(&str, &[u8]); 2] =
            [("a.obj", &painted("a.mtl").into_bytes()), ("a.mtl", &MTL.replace("Kd 0.8 0.2 0", lines).into_bytes())];
        assert_eq!(colors(&Folder::with(&files).load("a.obj").unwrap()), [Rgb(color), PAINTED[1]], "{lines}");
    }
}

#[test]
fn a_library_at_a_url_is_looked_for_only_beside_the_model() {
    for url in ["https://example.invalid/a.mtl", r"\\example.invalid\share\a.mtl"] {
        let folder = Folder::with(&[("a.obj", painted(url).as_bytes())]);
        let mut loader = zstep::scene::Loader::default();
        loader.load(&folder.source("a.obj"), &mut |_| {}).unwrap();
        assert_eq!(loader.watched(), ["a.obj", "a.mtl"].map(|name| folder.path(name)));
        assert_painted(painted(url), "a.mtl", MTL);
    }
}
