//! No damaged file makes a loader panic.

use crate::support::*;
use crate::{formats, gltf};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use zstep::scene::{BUILTIN_SCENES, Diagnostic, Edit, Element, STARTER, Scene};

const PIECES: &[&str] = &[
    "",
    "\n",
    "\r",
    "\\",
    "\"",
    "(",
    ")",
    "[",
    "]",
    ",",
    ":",
    "/",
    "/*",
    "//",
    "#",
    "r#",
    "-",
    "0",
    "9999999999",
    "e99",
    "e-300",
    "nan",
    "，",
    "\u{feff}",
    "\0",
    "Fit",
    "Some(",
    "None",
    "\nf ",
    "\nv ",
    "\nusemtl ",
];

fn mutated(originals: Vec<impl Into<Vec<u8>> + Clone + std::fmt::Debug + 'static>) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![4 => select(PIECES).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 1..3)];
    (select(originals), prop::collection::vec((any::<Index>(), 0..4_usize, piece), 1..4)).prop_map(|(text, changes)| {
        let mut bytes = text.into();
        for (at, length, piece) in changes {
            let at = at.index(bytes.len());
            bytes.splice(at..(at + length).min(bytes.len()), piece);
        }
        bytes
    })
}

fn use_fully(loaded: Result<Scene, Diagnostic>) {
    let reports = loaded.map_or_else(
        |error| vec![error],
        |scene| {
            _ = Edit::Reorder(Element::Polygon(0), 1).apply(&scene.text);
            _ = Edit::Remove(Element::Polygon(0)).apply(&scene.text);
            [failures(&scene, (16, 12)), scene.warnings].concat()
        },
    );
    assert!(reports.iter().all(|report| report.to_string().contains(report.cause().trim())));
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn in_ron(bytes in mutated(BUILTIN_SCENES[..11].iter().map(|scene| scene.text).chain([STARTER]).collect())) {
        use_fully(load_bytes("test.ron", bytes));
    }

    #[test]
    fn in_obj_and_mtl(
        obj in mutated(vec![format!("mtllib a.mtl\nusemtl m\n{OBJ}f -1/1 -2//2 \\\n-3\n")]),
        mtl in mutated(vec!["newmtl m\nKd 0.5 0.25 1\nnewmtl n\nKd 0.5\n"]),
    ) {
        use_fully(Folder::with(&[("a.obj", &obj), ("a.mtl", &mtl)]).load("a.obj"));
    }

    #[test]
    fn in_other_models(bytes in mutated(vec![
        formats::text_ply().into_bytes(),
        formats::binary_ply(false),
        formats::text_stl().into_bytes(),
        formats::binary_stl("", 3),
        formats::off().into_bytes(),
        gltf::model(&[]).to_string().into_bytes(),
        gltf::glb(),
    ])) {
        use_fully(load_bytes("test.stl", bytes));
    }
}
