//! glTF and GLB: nodes, shared meshes, colours, and what is refused.

use std::sync::Arc;

use crate::support::*;
use base64::Engine;
use glam::{DVec3, dvec3};
use serde_json::{Value, json};
use zstep::scene::{Rgb, Scene};

const SQUARE: [DVec3; 4] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::new(1.0, 1.0, 0.0)];

/// The four vertices of a square, and then the indices of one triangle.
fn data() -> Vec<u8> {
    let positions = SQUARE.iter().flat_map(|vertex| vertex.as_vec3().to_array()).flat_map(f32::to_le_bytes);
    positions.chain([0, 0, 1, 0, 2, 0, 0, 0]).collect()
}

fn embedded(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// That triangle, with some parts of the file replaced: each is a JSON pointer and a value.
pub fn model(changes: &[(&str, Value)]) -> Value {
    let mut model = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 4},
            {"bufferView": 1, "componentType": 5123, "type": "SCALAR", "count": 3},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 8}],
        "buffers": [{"byteLength": 56, "uri": embedded(&data())}],
    });
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match model.pointer_mut(parent).unwrap() {
            Value::Array(list) => list.insert(key.parse().unwrap(), value.clone()),
            object => object[key] = value.clone(),
        }
    }
    model
}

pub fn glb() -> Vec<u8> {
    let mut text = model(&[("/buffers/0/uri", Value::Null)]).to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let chunks = [&length(text.len()), &b"JSON"[..], &text, &length(56), b"BIN\0", &data()].concat();
    [&b"glTF\x02\0\0\0"[..], &length(12 + chunks.len()), &chunks].concat()
}

#[track_caller]
fn loaded(changes: &[(&str, Value)]) -> Scene {
    load_bytes("a.gltf", model(changes).to_string()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_faces(scene: &Scene, expected: &[[DVec3; 3]]) {
    let found = faces(scene).concat();
    let is_near = found.iter().zip(expected.as_flattened()).all(|(a, b)| a.abs_diff_eq(*b, 1e-9));
    assert!(is_near && found.len() == 3 * expected.len(), "{found:?}");
}

fn triangle_at(origin: DVec3) -> [DVec3; 3] {
    [0, 1, 2].map(|index| SQUARE[index] + origin)
}

#[test]
fn the_data_may_be_embedded_beside_it_or_in_a_glb() {
    let beside = model(&[("/buffers/0/uri", json!("more/my%20%E6%A8%A1.bin"))]).to_string();
    let folder = Folder::with(&[("a.gltf", beside.as_bytes()), ("more/my 模.bin", &data()), ("a.glb", &glb())]);
    folder.write("a.glb.gz", crate::formats::gzipped(&glb()));
    folder.write("marked.gltf", format!("\u{feff}{}", model(&[])));
    for name in ["a.gltf", "a.glb", "a.glb.gz", "marked.gltf"] {
        assert_faces(&folder.load(name).unwrap(), &[triangle_at(DVec3::ZERO)]);
    }
    let handed = vec![("my 模.bin".into(), data().into()), ("a.gltf".into(), beside.as_bytes().into())];
    assert_faces(&load(&zstep::scene::Source::among(handed).unwrap()).unwrap(), &[triangle_at(DVec3::ZERO)]);
}

#[test]
fn nodes_place_one_shared_mesh_depth_first() {
    let quarter_turn = std::f64::consts::FRAC_1_SQRT_2;
    let nodes = json!([
        {"mesh": 0, "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4_000_000.125, 0, 0, 1]},
        {"scale": [2, 2, 2], "translation": [0, 0, 5], "children": [3, 2], "mesh": 0},
        {"mesh": 0, "translation": [1, 0, 0]},
        {"mesh": 0, "rotation": [0, 0, quarter_turn, quarter_turn]},
        {"mesh": 0, "name": "in no scene"},
    ]);
    let scene = loaded(&[("/nodes", nodes), ("/scenes", json!([{}, {"nodes": [1, 0]}])), ("/scene", json!(1))]);
    let at = |vertices: [[f64; 2]; 3]| vertices.map(|[x, y]| dvec3(x, y, 5.0));
    let doubled =
        [at([[0., 0.], [2., 0.], [0., 2.]]), at([[0., 0.], [0., 2.], [-2., 0.]]), at([[2., 0.], [4., 0.], [2., 2.]])];
    assert_faces(&scene, &[&doubled[..], &[triangle_at(DVec3::X * 4_000_000.125)]].concat());
    assert!(scene.world.models().iter().all(|model| Arc::ptr_eq(&model.mesh, &scene.world.models()[0].mesh)));
    for without in ["/scenes", "/nodes"] {
        assert_faces(&loaded(&[(without, json!([]))]), &[triangle_at(DVec3::ZERO)]);
    }
}

#[test]
fn in_a_scene_its_parts_are_one_object_numbered_copy_by_copy() {
    let two = model(&[("/nodes", json!([{"mesh": 0, "children": [1]}, {"mesh": 0, "translation": [0, 3, 0]}]))]);
    let text = r##"(polygons: [(points: [(0, 0, 1), (1, 0, 1), (0, 1, 1)])],
        models: [(path: "two.gltf", grid: (count: (2, 1, 1), step: (9, 0, 0))), (path: "one.glb", color: "#102030")])"##;
    let folder =
        Folder::with(&[("two.gltf", two.to_string().as_bytes()), ("one.glb", &glb()), ("s.ron", text.as_bytes())]);
    let scene = folder.load("s.ron").unwrap();
    let origins = [[0., 0., 1.], [0.; 3], [0., 3., 0.], [9., 0., 0.], [9., 3., 0.], [0.; 3]];
    assert_faces(&scene, &origins.map(|origin| triangle_at(origin.into())));
    assert_eq!([0, 1, 4, 5].map(|face| scene.object_name(face)), ["A", "two", "two", "one"]);
    assert_eq!(scene.face_color(5), Rgb([0x10, 0x20, 0x30]));
    assert_eq!(scene.model_bounds(0).unwrap().max, dvec3(10.0, 4.0, 0.0));

    folder.write("s.ron", text.replace("(2, 1, 1)", "(3000, 1000, 1)"));
    assert_says(&folder.load("s.ron").unwrap_err(), Some(2), &["6,000,001 copies of meshes"]);
}

#[test]
fn strips_fans_instances_and_packed_numbers() {
    let primitives = |list: Value| [("/meshes/0/primitives", list)];
    let unindexed = |mode: u8| json!({"attributes": {"POSITION": 0}, "mode": mode});
    let scene = loaded(&primitives(json!([unindexed(1), unindexed(5), unindexed(0), unindexed(6), unindexed(4)])));
    assert_faces(
        &scene,
        &[[0, 1, 2], [1, 3, 2], [1, 2, 0], [2, 3, 0], [0, 1, 2]].map(|three| three.map(|at| SQUARE[at])),
    );

    let instancing = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}});
    assert_faces(&loaded(&[("/nodes/0/extensions", instancing)]), &SQUARE.map(triangle_at));

    let quantized = [
        ("/extensionsRequired", json!(["KHR_mesh_quantization", "KHR_texture_basisu"])),
        ("/buffers/1", json!({"byteLength": 12, "uri": embedded(&[0, 0, 0, 9, 127, 0, 0, 9, 0, 129, 0, 9])})),
        ("/bufferViews/2", json!({"buffer": 1, "byteLength": 12, "byteStride": 4})),
        (
            "/accessors/2",
            json!({"bufferView": 2, "componentType": 5120, "normalized": true, "type": "VEC3", "count": 3}),
        ),
        ("/meshes/0/primitives/0/attributes/POSITION", json!(2)),
    ];
    assert_faces(&loaded(&quantized), &[[DVec3::ZERO, DVec3::X, DVec3::NEG_Y]]);

    let places = json!({"bufferView": 1, "byteOffset": 2, "componentType": 5123});
    let sparse = json!({"count": 1, "indices": places, "values": {"bufferView": 0, "byteOffset": 36}});
    assert_faces(&loaded(&[("/accessors/0/sparse", sparse)]), &[[SQUARE[0], SQUARE[3], SQUARE[2]]]);
}

#[test]
fn base_colours_are_shown_in_srgb_and_vertex_colours_tint_them() {
    let color = |material: Value, attributes: Value| {
        let primitive = json!([{"attributes": attributes, "indices": 1, "material": 0}]);
        loaded(&[("/materials", json!([material])), ("/meshes/0/primitives", primitive)]).face_color(0)
    };
    let plain = || json!({"POSITION": 0});
    let factor = json!({"pbrMetallicRoughness": {"baseColorFactor": [0.6, 0.0, 1.0, 1.0]}});
    assert_eq!(color(factor.clone(), plain()), Rgb([203, 0, 255]));
    let glossy =
        json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": {"diffuseFactor": [0.0, 0.2, 0.0, 1.0]}}});
    assert_eq!(color(glossy, plain()), Rgb([0, 124, 0]));
    assert_eq!(color(json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}), plain()), Rgb([200; 3]));
    assert_eq!(loaded(&[]).face_color(0), Rgb([200; 3]));
    // The positions serve as colours: their mean is a third red and a third green.
    assert_eq!(color(factor, json!({"POSITION": 0, "COLOR_0": 0})), Rgb([124, 0, 0]));
}

#[test]
fn what_is_not_drawn_may_be_missing_or_broken() {
    let changes = [
        ("/images", json!([{"uri": "https://example.invalid/brick.png"}])),
        ("/animations", json!([{"channels": 7}])),
        ("/buffers/1", json!({"byteLength": 9, "uri": "absent.bin"})),
        ("/extensionsUsed", json!(["KHR_draco_mesh_compression"])),
    ];
    assert_faces(&loaded(&changes), &[triangle_at(DVec3::ZERO)]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let cases = [
        ("/extensionsRequired", json!(["KHR_draco_mesh_compression"]), "Draco"),
        ("/extensionsRequired", json!(["EXT_meshopt_compression"]), "meshopt"),
        ("/extensionsRequired", json!(["ACME_geometry"]), "`ACME_geometry`"),
        ("/asset/version", json!("1.0"), "version 1.0"),
        ("/buffers/0/uri", json!("https://example.invalid/a.bin"), "reads no URL"),
        ("/buffers/0/uri", json!("file:///a.bin"), "reads no URL"),
        ("/buffers/0/uri", json!("%5C%5Cexample.invalid%5Ca.bin"), "reads no URL"),
        ("/buffers/0/uri", json!("absent.bin"), "cannot find `absent.bin`"),
        ("/buffers/0/uri", json!("data:;base64,***"), "base64"),
        ("/buffers/0/uri", json!(embedded(&data()[..50])), "has 50 bytes, and view 1 needs 56"),
        ("/accessors/0/count", json!(4_000_000_000_u64), "too short for the 4,000,000,000 items"),
        ("/accessors/0/byteOffset", json!(u64::MAX), "too short"),
        ("/accessors/0/count", json!(2), "names vertex 2, but accessor 0 has 2 vertices"),
        ("/accessors/0/bufferView", Value::Null, "accessor 0 has no data"),
        ("/nodes/0/mesh", json!(4), "names mesh 4"),
        ("/nodes/0/children", json!([0]), "node 0 is reached twice"),
        ("/nodes/0/scale", json!([1e200, 1, 1]), "no usable transform"),
        ("/meshes/0/primitives/0/mode", json!(1), "only points or lines"),
    ];
    for (pointer, value, part) in cases {
        let error = load_bytes("a.gltf", model(&[(pointer, value)]).to_string()).unwrap_err();
        assert_says(&error, None, &["a.gltf", part]);
    }
    let error =
        load_bytes("a.gltf", "{\"asset\": {\"version\": \"2.0\"},\n\"nodes\": [{\"mesh\": \"m\"}]}").unwrap_err();
    assert_says(&error, Some(2), &["a.gltf", "string \"m\""]);
    for length in 4..glb().len() {
        assert_says(&load_bytes("a.glb", &glb()[..length]).unwrap_err(), None, &["a.glb", "cut short"]);
    }
}

#[test]
fn a_small_file_cannot_ask_for_a_vast_mesh() {
    let sparse = json!({"count": 1, "indices": {"bufferView": 1, "componentType": 5123}, "values": {"bufferView": 0}});
    let vast = json!({"componentType": 5126, "type": "VEC3", "count": 2_000_000_000, "sparse": sparse});
    let changes = [("/accessors/2", vast), ("/meshes/0/primitives", json!([{"attributes": {"POSITION": 2}}]))];
    assert_says(
        &load_bytes("a.gltf", model(&changes).to_string()).unwrap_err(),
        None,
        &["666,666,666 triangles", "limit"],
    );
}
