//! PLY, STL, OFF and gzip: each gives the faces of its OBJ twin, or names what is wrong.

use std::io::Read;

use crate::support::*;
use glam::DVec3;
use zstep::scene::{Rgb, Scene, Source};

const POSITIONS: [[f32; 3]; 5] = [[0., 0., 0.], [2.5, 0., 0.], [2.5, 1., 0.], [0., 1., 0.], [1., 0.5, -3.]];
const VERTEX_LINES: &str = "0 0 0\n2.5 0 0\n2.5 1 0\n0 1 0\n1 0.5 -3\n";
const FACE_LINES: &str = "4 0 1 2 3\n3 0 4 1\n";
const TRIANGLES: [[usize; 3]; 3] = [[0, 1, 2], [0, 2, 3], [0, 4, 1]];
const GREY: Rgb = Rgb([200; 3]);

fn ply_header(format: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\nelement vertex 5\nproperty float x\nproperty float y\nproperty float z\n\
         element face 2\nproperty list uchar int vertex_indices\nend_header\n"
    )
}

pub fn text_ply() -> String {
    ply_header("ascii") + VERTEX_LINES + FACE_LINES
}

pub fn binary_ply(is_big_endian: bool) -> Vec<u8> {
    let order = |bits: u32| if is_big_endian { bits.to_be_bytes() } else { bits.to_le_bytes() };
    let mut bytes = ply_header(if is_big_endian { "binary_big_endian" } else { "binary_little_endian" }).into_bytes();
    bytes.extend(POSITIONS.as_flattened().iter().flat_map(|number| order(number.to_bits())));
    for face in [&[0, 1, 2, 3][..], &[0, 4, 1]] {
        bytes.push(face.len() as u8);
        bytes.extend(face.iter().flat_map(|&index| order(index)));
    }
    bytes
}

pub fn off() -> String {
    format!("OFF\n5 2 0\n{VERTEX_LINES}{FACE_LINES}")
}

pub fn text_stl() -> String {
    let vertex = |index: usize| format!("vertex {}\n", VERTEX_LINES.lines().nth(index).unwrap());
    let facet = |indices: [usize; 3]| {
        format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", indices.map(vertex).concat())
    };
    format!("solid part\n{}endsolid part\n", TRIANGLES.map(facet).concat())
}

pub fn binary_stl(header: &str, declared: u32) -> Vec<u8> {
    let mut bytes = [format!("{header:80}").as_bytes(), &declared.to_le_bytes()].concat();
    for indices in TRIANGLES {
        let numbers = [f32::NAN; 3].into_iter().chain(indices.into_iter().flat_map(|index| POSITIONS[index]));
        bytes.extend(numbers.flat_map(f32::to_le_bytes).chain([0; 2]));
    }
    bytes
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(bytes, flate2::Compression::default()).read_to_end(&mut packed).unwrap();
    packed
}

fn replaced(bytes: &[u8], old: &str, new: impl AsRef<[u8]>) -> Vec<u8> {
    let at = bytes.windows(old.len()).position(|window| window == old.as_bytes()).unwrap();
    [&bytes[..at], new.as_ref(), &bytes[at + old.len()..]].concat()
}

#[track_caller]
fn loaded(name: &str, bytes: impl AsRef<[u8]>) -> Scene {
    load_bytes(name, &bytes).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

#[track_caller]
fn assert_plain(name: &str, bytes: impl AsRef<[u8]>) {
    let scene = loaded(name, bytes);
    assert_eq!((faces(&scene), scene.warnings), (faces(&loaded("a.obj", OBJ)), Vec::new()));
}

fn triangles() -> Vec<Vec<DVec3>> {
    TRIANGLES.map(|indices| indices.map(|index| POSITIONS[index].map(f64::from).into()).into()).into()
}

#[track_caller]
fn assert_triangles(name: &str, bytes: impl AsRef<[u8]>) {
    let scene = loaded(name, bytes);
    assert_eq!((faces(&scene), scene.warnings), (triangles(), Vec::new()));
}

fn colors(name: &str, bytes: impl AsRef<[u8]>) -> [Rgb; 2] {
    let scene = loaded(name, bytes);
    [0, 1].map(|face| scene.face_color(face))
}

#[test]
fn text_formats_are_read_however_they_are_saved() {
    for form in saved_forms(&text_ply()) {
        assert_plain("a.ply", form);
    }
    for form in saved_forms(&off()) {
        assert_plain("a.off", form);
    }
    for form in saved_forms(&text_stl()) {
        assert_triangles("a.stl", form);
    }
}

#[test]
fn content_counts_before_the_name_and_any_model_may_be_gzipped() {
    for name in ["a.obj", "A.STL", "a.ply.gz", "download", "a.gz"] {
        for pack in [<[u8]>::to_vec, gzipped] {
            for bytes in [text_ply().into_bytes(), binary_ply(false), binary_ply(true), off().into_bytes()] {
                assert_plain(name, pack(&bytes));
            }
            for bytes in [text_stl().into_bytes(), binary_stl("solid, but binary", 3), binary_stl("ply", 3)] {
                assert_triangles(name, pack(&bytes));
            }
        }
    }
    let (start, end) = OBJ.as_bytes().split_at(20);
    assert_plain("a.obj.gz", [gzipped(start), gzipped(end), vec![0; 100]].concat());
    assert_eq!(loaded("bunny.ply.gz", gzipped(text_ply().as_bytes())).object_name(0), "bunny");
    assert_eq!(Source::lone("bunny.ply.gz", b"").ron_name(), "bunny.ron");
}

#[test]
fn a_scene_may_name_any_format() {
    let scene = b"(models: [(path: \"a.ply.gz\"), (path: \"a.stl\", translate: (0, 0, -9))])";
    let files: [(&str, &[u8]); 3] =
        [("a.ply.gz", &gzipped(&binary_ply(true))), ("a.stl", &binary_stl("", 3)), ("s.ron", scene)];
    assert_eq!(faces(&Folder::with(&files).load("s.ron").unwrap())[4][1], DVec3::new(1.0, 0.5, -12.0));
}

#[test]
fn ply_spellings() {
    let headers: [(&str, &[u8]); 7] = [
        ("element vertex", b"comment \xb2\xe2 C:\\scans\\2019\\\nobj_info x\n\nCreated by Blender3D\nelement vertex"),
        ("float x", b"float32\tX "),
        ("uchar int vertex_indices", b"uint8 uint32 vertex_index"),
        (" 1.0", b" 1"),
        ("end_header", b"element edge 0\nproperty int vertex1\nend_header"),
        ("element face", b"element nothing 4000000000\nelement face"),
        ("ply\n", b"ply\r"),
    ];
    for (old, new) in headers {
        for bytes in [text_ply().into_bytes(), binary_ply(false), binary_ply(true)] {
            assert_plain("a.ply", replaced(&bytes, old, new));
        }
    }
    let header = ply_header("binary_little_endian");
    for end in ["\r\n", "\r"] {
        assert_plain("a.ply", replaced(&binary_ply(false), &header, header.replace('\n', end)));
    }
    let faces_first = "ply\nformat ascii 1.0\nelement face 2\nproperty list uchar float texcoord\n\
        property list uchar int vertex_indices\nproperty int flags\nelement vertex 5\nproperty double z\n\
        property float nx.1\nproperty double y\nproperty double x\nend_header\n\
        2 .5 .5 4 0 1 2 3 7\n0 3 0 4 1 7\n0 nan 0 0\n0 1.#QNAN 0 2,5\n0. 0 1 25e-1\n0 0 +1 0\n-3 0 .5 1\n";
    assert_plain("a.ply", faces_first);
}

#[test]
fn ply_strips_become_triangles_that_all_face_one_way() {
    let header = ply_header("ascii").replace("face 2", "tristrips 1").replace("uchar int", "int int");
    let scene = loaded("a.ply", header + VERTEX_LINES + "9 1 2 0 3 -1 0 4 1 -1\n");
    let vertex = |index: usize| DVec3::from(POSITIONS[index].map(f64::from));
    assert_eq!(faces(&scene), [[1, 2, 0], [0, 2, 3], [0, 4, 1]].map(|indices| indices.map(vertex)));
}

#[test]
fn off_and_stl_spellings() {
    for start in ["OFF 5 2 0", "OFF5 2 0", "# a shape\nOFF\n\n# counts\n5 2", "5 2 0", "noff\n5 2 7"] {
        assert_plain("a.off", changed(&off(), "OFF\n5 2 0", start));
    }
    let changes = [
        ("solid part\n", "solid\n"),
        ("solid part\n", ""),
        ("endfacet\nfacet", "endfacet\nendsolid\nsolid 零件\nfacet"),
        ("endloop", "end loop"),
        ("normal 0 0 0", "normal -1.#IND nan"),
        ("2.5", "2,500000E+000"),
    ];
    for (old, new) in changes {
        assert_triangles("a.stl", replaced(text_stl().as_bytes(), old, new));
    }
    assert_triangles("a.stl", text_stl().to_uppercase());
    assert_triangles("a.stl", [binary_stl("solid a", 3), b"\r\n".into()].concat());
}

#[test]
fn a_face_gets_its_own_colour_or_the_mean_of_its_vertices() {
    let with = |lines: &str, colors: &[&str]| -> String {
        lines.lines().zip(colors).map(|(line, color)| format!("{line} {color}\n")).collect()
    };
    let bytes = ["240 0 0", "0 120 0", "0 0 0", "0 0 40", "0 0 0"];
    let shares = ["0.94 0 0", "0 0.47 0", "0 0 0", "0 0 0.157", "0 0 0"];
    let means = [Rgb([60, 30, 10]), Rgb([80, 40, 0])];
    let channels = |kind: &str| ["red", "green", "blue"].map(|name| format!("property {kind} {name}\n")).concat();
    for (kind, values) in [("uchar", bytes), ("float", bytes), ("float", shares)] {
        let header = ply_header("ascii").replace("element face", &(channels(kind) + "element face"));
        let vertices = with(VERTEX_LINES, &values);
        assert_eq!(colors("a.ply", format!("{header}{vertices}{FACE_LINES}")), means);
        assert_eq!(colors("a.off", format!("COFF\n5 2 0\n{vertices}{FACE_LINES}")), means);
        assert_eq!(colors("a.obj", with(OBJ, &[&values[..], &["", ""]].concat())), means);
    }
    assert_eq!(colors("a.obj", with(OBJ, &["1 0 0", "1 0 0", "1 0 0", "1 0 0", "", "", ""])), [Rgb([255, 0, 0]), GREY]);
    assert_eq!(colors("a.obj", with(OBJ, &["0 0 0", "0 0 0", "0 0 0", "0 0 0", "0 0 0", "", ""])), [GREY; 2]);

    let painted = with(FACE_LINES, &["2 3 4", "9 0 1"]);
    let header = ply_header("ascii").replace("end_header", &(channels("uchar") + "end_header"));
    assert_eq!(colors("a.ply", format!("{header}{VERTEX_LINES}{painted}")), [Rgb([2, 3, 4]), Rgb([9, 0, 1])]);
    let painted = with(FACE_LINES, &["255 0 51 255", "7"]);
    assert_eq!(colors("a.off", format!("OFF\n5 2 0\n{VERTEX_LINES}{painted}")), [Rgb([255, 0, 51]), GREY]);
}

#[test]
fn bad_text_is_refused_at_its_line() {
    let cases = [
        ("a.ply", text_ply(), "vertex 5", "vertex 4000000000", Some(3), "too short for 4,000,000,000"),
        ("a.ply", text_ply(), "face 2", "face 3", None, "ends after 2 of the 3 of `face`"),
        ("a.ply", text_ply(), "ascii", "binary_compressed", Some(2), "`binary_compressed`"),
        ("a.ply", text_ply(), "float y", "real y", Some(5), "property TYPE NAME"),
        ("a.ply", text_ply(), "float y", "float v", Some(3), "x, y and z"),
        ("a.ply", text_ply(), "end_header\n", "", Some(9), "end_header"),
        ("a.ply", text_ply(), "face 2", "face 0", None, "point cloud of 5 vertices"),
        ("a.ply", text_ply(), "2.5 1 0", "2.5 nan 0", Some(12), "`nan`"),
        ("a.ply", text_ply(), "2.5 1 0", "2.5 1", Some(12), "before its `z`"),
        ("a.ply", text_ply(), "3 0 4 1", "3 0 5 1", Some(16), "face 1 names vertex 5, but the file has 5 vertices"),
        ("a.ply", text_ply(), "3 0 4 1", "4000000000 0 4 1", Some(16), "fewer vertices"),
        ("a.off", off(), "5 2 0", "4000000000 2 0", Some(2), "too short for 4,000,000,000 vertices"),
        ("a.off", off(), "5 2 0", "5 3 0", None, "ends after 2 of its 3 faces"),
        ("a.off", off(), "5 2 0", "five", Some(2), "counts"),
        ("a.off", off(), "OFF", "OFF BINARY", Some(1), "text"),
        ("a.off", off(), "3 0 4 1", "3 0 -1 1", Some(9), "names vertex -1"),
        ("a.stl", text_stl(), "2.5 1 0", "2.5 inf 0", Some(6), "`inf`"),
        ("a.stl", text_stl(), "vertex 2.5 1", "vertx 2.5 1", Some(6), "`vertx`"),
    ];
    for (name, text, old, new, line, part) in cases {
        assert_says(&load_bytes(name, text.replacen(old, new, 1)).unwrap_err(), line, &[name, part]);
    }
}

#[test]
fn bad_binary_data_are_refused_with_their_place() {
    let nan_at = |mut bytes: Vec<u8>, at: usize| {
        bytes[at..at + 4].copy_from_slice(&f32::NAN.to_le_bytes());
        bytes
    };
    let mut damaged = gzipped(OBJ.as_bytes());
    damaged[20] ^= 0x10;
    let tar = [&format!("{:\0<257}", "bunny/").into_bytes(), &b"ustar"[..], &[0; 250]].concat();
    let cases = [
        ("a.ply", replaced(&binary_ply(true), "face 2", "face 4000000000"), "too short for 4,000,000,000"),
        ("a.ply", nan_at(binary_ply(false), ply_header("binary_little_endian").len() + 12), "vertex 1 has no usable"),
        ("a.stl", binary_stl("", 4_000_000_000), "declares 4,000,000,000 triangles, and it holds 3"),
        ("a.stl", nan_at(binary_stl("", 3), 84 + 50 + 12), "triangle 1 has no usable"),
        ("a.stl", b"version https://git-lfs.github.com/spec/v1\n".into(), "Git LFS"),
        ("a.glb", b"<!DOCTYPE html>".into(), "web page"),
        ("a.ply", Vec::new(), "empty"),
        ("a.obj.gz", damaged, "cannot unpack"),
        ("bunny.tar.gz", gzipped(&tar), "tar archive"),
        ("a.ply.zst", b"\x28\xb5\x2f\xfd\x04".into(), "Zstandard"),
        ("a.ply.xz", b"\xfd7zXZ\0".into(), "xz"),
        ("a.obj.bz2", b"BZh51AY&SY".into(), "bzip2"),
        ("a.drc", b"DRACO\x02\x02".into(), "Draco"),
        ("a.ron", binary_ply(false), "a PLY model"),
    ];
    for (name, bytes, part) in cases {
        let error = load_bytes(name, bytes).unwrap_err().to_string();
        assert!(error.contains(name) && error.replace(name, "").contains(part), "no `{part}` in:\n{error}");
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_never_taken_for_whole() {
    let files = [
        ("a.ply", text_ply().into_bytes()),
        ("a.ply", binary_ply(false)),
        ("a.off", off().into_bytes()),
        ("a.stl", text_stl().replace(" part\n", "\n").into_bytes()),
        ("a.stl", binary_stl("solid", 3)),
        ("a.obj.gz", gzipped(OBJ.as_bytes())),
    ];
    for (name, bytes) in files {
        // The last line end may go.
        for length in 0..bytes.len() - 1 {
            let is_told = load_bytes(name, &bytes[..length]).map_or(true, |scene| !scene.warnings.is_empty());
            assert!(is_told, "{name} cut to {length} of {}", bytes.len());
        }
    }
}

#[test]
fn more_than_the_header_declares_gets_a_warning() {
    assert_says(&loaded("a.ply", text_ply().replace("face 2", "face 1")).warnings[0], Some(16), &["goes on past"]);
    assert_says(&loaded("a.off", off().replace("5 2", "5 1")).warnings[0], Some(9), &["goes on past"]);
    assert_says(
        &loaded("a.ply", replaced(&binary_ply(true), "face 2", "face 1")).warnings[0],
        None,
        &["13 bytes more"],
    );
    for (declared, read) in [(0, 3), (2, 2)] {
        let scene = loaded("a.stl", binary_stl("", declared));
        assert_eq!(faces(&scene), triangles()[..read]);
        assert_says(&scene.warnings[0], None, &["it holds 3"]);
    }
    let scene = loaded("a.off", off().replace("3 0 4 1", "2 0 4"));
    assert_eq!(scene.world.face_count(), 2);
    assert_says(&scene.warnings[0], None, &["face 1 has under three vertices"]);
}
