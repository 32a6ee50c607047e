//! `diff --image`, on pictures that are made from zstep's own and then spoilt.

use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{assert_says, record, viewpoint, zstep};

/// A face and its depth.
type Shown = Option<(u32, f64)>;

/// A scene's size, and what shows at any point of its picture.
fn scene(name: &str) -> ((i32, i32), impl Fn(i32, i32) -> Shown + use<>) {
    let viewpoint = viewpoint(name);
    let picture = record(&viewpoint, "naive").final_picture.unwrap();
    let view = viewpoint.view();
    let at = move |x: i32, y: i32| {
        let (x, y) =
            u16::try_from(x).ok().zip(u16::try_from(y).ok()).filter(|&(x, y)| picture.frame().contains(x, y))?;
        Some((picture.get(x, y).face()?, view.distance(picture.get(x, y).depth())))
    };
    ((viewpoint.size.0.into(), viewpoint.size.1.into()), at)
}

fn pixels((width, height): (i32, i32)) -> impl Iterator<Item = (i32, i32)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

fn colour(sample: Shown) -> [u8; 3] {
    sample.map_or([10, 10, 40], |(face, _)| [(face * 53 + 90) as u8, (face * 19 + 200) as u8, (face / 4) as u8])
}

fn ppm(size: (i32, i32), colour: impl Fn(i32, i32) -> [u8; 3]) -> Vec<u8> {
    let header = format!("P6\n# mine\n{} {}\n255\n", size.0, size.1);
    header.bytes().chain(pixels(size).flat_map(|(x, y)| colour(x, y))).collect()
}

fn npy(header: &str, numbers: impl Iterator<Item = u8>) -> Vec<u8> {
    b"\x93NUMPY\x01\x00"
        .iter()
        .copied()
        .chain((header.len() as u16).to_le_bytes())
        .chain(header.bytes())
        .chain(numbers)
        .collect()
}

fn dump(size: (i32, i32), depth: impl Fn(i32, i32) -> f64) -> Vec<u8> {
    let header = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}\n", size.1, size.0);
    npy(&header, pixels(size).flat_map(|(x, y)| (depth(x, y) as f32).to_le_bytes()))
}

/// The answer, with all its sentences in one text.
#[track_caller]
fn held(scene: &str, name: &str, bytes: &[u8], status: i32) -> (Value, String) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    let found: Value =
        serde_json::from_str(&zstep(folder.path(), status, &["diff", scene, "--image", name, "--json"]).0).unwrap();
    let texts: Vec<&str> =
        found["findings"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap()).collect();
    let text = texts.join(" ");
    (found, text)
}

#[test]
fn what_render_writes_agrees_with_its_scene() {
    let folder = tempdir().unwrap();
    for scene in ["first", "blackboard", "edge-table", "doorway", "near-plane", "football"] {
        zstep(
            folder.path(),
            0,
            &["render", scene, "--algo", "naive", "-o", "a.png", "--ids", "b.npy", "--depth", "c.npy"],
        );
        zstep(folder.path(), 0, &["render", scene, "--algo", "naive", "-o", "d.png", "--view", "depth"]);
        for file in ["a.png", "b.npy", "c.npy", "d.png"] {
            assert_says(
                &zstep(folder.path(), 0, &["diff", scene, "--image", file]).0,
                &["right in every pixel", "holds in all"],
            );
        }
    }
}

#[test]
fn a_flip_a_shift_and_a_scale_are_found() {
    for name in ["first", "football"] {
        let (size @ (width, height), at) = scene(name);
        let (found, text) = held(name, "a.ppm", &ppm(size, |x, y| colour(at(x, height - 1 - y))), 1);
        assert_says(&text, &["It is upside down.", "right in every pixel"]);
        assert_eq!(found["differing_pixels"], 0);
        let (found, text) = held(name, "a.ppm", &ppm(size, |x, y| colour(at(width - 1 - (x - 2), y + 1))), 1);
        assert_says(
            &text,
            &["mirrored left to right, and moved 2 pixels towards larger x and 1 pixel towards smaller y"],
        );
        assert_eq!(found["placement"]["shift"], json!([2.0, -1.0]));
        let (found, _) =
            held(name, "a.ppm", &ppm(size, |x, y| colour(at(2 * x + 1 - width / 2, 2 * y + 1 - height / 2))), 1);
        let scale: [f64; 2] = serde_json::from_value(found["placement"]["scale"].clone()).unwrap();
        assert!(scale.iter().all(|factor| (factor - 0.5).abs() < 0.04), "{found}");
        let (_, text) = held(name, "a.ppm", &ppm((3 * width, 3 * height), |x, y| colour(at(x / 3, y / 3))), 0);
        assert_says(&text, &["enlarged 3 times"]);
    }
}

#[test]
fn a_picture_of_something_else_has_no_placement() {
    let (size, at) = scene("first");
    let only_one = ppm(size, |x, y| colour(at(x, y).filter(|(face, _)| *face == 0)));
    let (_, other) = scene("pierce");
    for picture in [only_one, ppm(size, |x, y| colour(other(x, y))), ppm(size, |_, _| [0; 3])] {
        assert_eq!(held("first", "a.ppm", &picture, 1).0["placement"], Value::Null);
    }
}

#[test]
fn what_a_picture_of_colours_cannot_show_is_not_claimed() {
    let (size, at) = scene("pierce");
    let smooth = ppm(size, |x, y| at(x, y).map_or([0; 3], |_| [x as u8 + 9, y as u8, 7]));
    assert_says(&held("pierce", "a.ppm", &smooth, 0).1, &["only the outline is compared"]);
    let all_white = ppm(size, |x, y| at(x, y).map_or([0, 0, 9], |_| [255; 3]));
    assert_says(&held("pierce", "a.ppm", &all_white, 0).1, &["or one has taken the other's place"]);
    // B passes behind A at this pixel.
    let swapped = ppm(size, |x, y| colour(if (x, y) == (24, 6) { Some((1, 0.0)) } else { at(x, y) }));
    assert_says(&held("pierce", "a.ppm", &swapped, 1).1, &["That fits B, which should be hidden behind A there."]);
}

#[test]
fn depths_are_compared_on_their_own_scale() {
    let (size, at) = scene("first");
    let (_, text) = held("first", "a.npy", &dump(size, |x, y| at(x, y).map_or(-1e9, |(_, z)| 10.0 - 0.5 * z)), 0);
    assert_says(&text, &["depths: -0.5 z + 10.", "holds in all"]);
    let patch: Vec<_> = pixels(size).filter(|&(x, y)| (20..24).contains(&x) && at(x, y).is_some()).collect();
    let spoilt = |x, y| at(x, y).map_or(f64::INFINITY, |(_, z)| if patch.contains(&(x, y)) { z + 3.0 } else { z });
    assert_eq!(held("first", "a.npy", &dump(size, spoilt), 1).0["counts"]["wrong"], patch.len());
    let noise = dump(size, |x, y| at(x, y).map_or(f64::NAN, |_| f64::from(x * y % 17)));
    assert_says(&held("first", "a.npy", &noise, 1).1, &["not the scene's depths"]);

    let (size, at) = scene("football");
    let (_, text) = held("football", "a.npy", &dump(size, |x, y| at(x, y).map_or(0.0, |(_, z)| 1.0 / z)), 0);
    assert_says(&text, &["depths: 1 / z."]);
}

#[test]
fn other_layouts_are_read() {
    let (size @ (width, height), at) = scene("first");
    // A TGA begins with its bottom row, and with blue.
    let header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, width as u8, 0, height as u8, 0, 24, 0];
    let rows = pixels(size).flat_map(|(x, y)| colour(at(x, height - 1 - y)).into_iter().rev());
    held("first", "a.tga", &header.into_iter().chain(rows).collect::<Vec<u8>>(), 0);
    let numbers: Vec<String> = pixels(size).flat_map(|(x, y)| colour(at(x, y))).map(|it| it.to_string()).collect();
    held("first", "a.ppm", format!("P3\n{width} {height}\n255\n{}\n", numbers.join(" ")).as_bytes(), 0);
    let header = format!("{{'descr': '>i2', 'fortran_order': True, 'shape': ({height}, {width}), }}\n");
    let by_columns =
        pixels((height, width)).flat_map(|(y, x)| at(x, y).map_or(-1, |(face, _)| face as i16).to_be_bytes());
    assert_says(&held("first", "a.npy", &npy(&header, by_columns), 0).1, &["face numbers"]);
}

#[test]
fn the_differences_are_written_as_a_picture_and_bad_files_are_refused() {
    let folder = tempdir().unwrap();
    let (size, at) = scene("first");
    let whole = ppm(size, |x, y| colour(at(x, y).filter(|_| (x, y) != (15, 17))));
    fs::write(folder.path().join("a.ppm"), &whole).unwrap();
    let (report, note) = zstep(folder.path(), 1, &["diff", "first", "--image", "a.ppm", "-o", "d.png"]);
    assert_says(&report, &["lacks 1 pixel, and has 0 too many", "(15, 17) is not"]);
    assert_says(&note, &["blue is missing"]);
    let marked = image::open(folder.path().join("d.png")).unwrap().into_rgb8();
    let bright: Vec<_> =
        marked.enumerate_pixels().filter(|(.., pixel)| pixel.0[2] > 200).map(|(x, y, _)| (x, y)).collect();
    assert_eq!(bright, [(15, 17)]);
    assert_says(&zstep(folder.path(), 2, &["diff", "first", "--image", "d.png", "-o", "d.png"]).1, &["left as it is"]);

    let array = |shape: &str, kind: &str| {
        npy(&format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}}}"), 0..8)
    };
    let bad: [(&[u8], &str); 7] = [
        (b"", "no PNG, PPM"),
        (&whole[..200], "cannot be read"),
        (b"P6\n60000 60000\n255\n", "from 1 to 8192"),
        (b"\x93NUMPY\x01\x00\xff\xff{", "whole NumPy header"),
        (&array("(8,)", "<f4"), "its shape is (8,)"),
        (&array("(9000, 9000)", "<f8"), "ends before"),
        (&array("(1, 1)", "<c8"), "`<c8`"),
    ];
    for (bytes, said) in bad {
        fs::write(folder.path().join("bad"), bytes).unwrap();
        assert_says(&zstep(folder.path(), 2, &["diff", "first", "--image", "bad"]).1, &["bad cannot be read", said]);
    }
}

#[test]
fn zstep_s_own_pictures_agree_and_so_do_a_bmp_and_a_mask() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    let one_face =
        "(size: (8, 8), cameras: [Pixels], polygons: [(points: [(0, 0, 1), (8, 0, 3), (8, 8, 3), (0, 8, 1)])])";
    fs::write(folder.join("one.ron"), one_face).unwrap();
    for name in ["one.ron", "office", "pierce"] {
        zstep(folder, 0, &["render", name, "--ids", "ids.npy", "--view", "depth", "-o", "depth.png"]);
        image::open(folder.join("depth.png")).unwrap().into_rgb8().save(folder.join("depth.bmp")).unwrap();
        assert_says(&zstep(folder, 0, &["diff", name, "--image", "ids.npy"]).0, &["are face numbers"]);
        for file in ["depth.png", "depth.bmp"] {
            assert_says(&zstep(folder, 0, &["diff", name, "--image", file]).0, &["are depths"]);
        }
    }
    fs::write(folder.join("black.ppm"), ppm((8, 8), |_, _| [0; 3])).unwrap();
    assert_says(&zstep(folder, 1, &["diff", "one.ron", "--image", "black.ppm"]).0, &["nothing but its background"]);

    let (size, at) = scene("pierce");
    let header = format!("{{'descr': '|b1', 'fortran_order': False, 'shape': ({}, {})}}", size.1, size.0);
    fs::write(folder.join("mask.npy"), npy(&header, pixels(size).map(|(x, y)| at(x, y).is_some().into()))).unwrap();
    assert_says(&zstep(folder, 0, &["diff", "pierce", "--image", "mask.npy"]).0, &["a mask, so only the outline"]);
}
