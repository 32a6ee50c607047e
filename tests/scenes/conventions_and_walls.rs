//! Scenes with a convention, with points in 2D, or with walls on a floor plan.

use glam::dvec3;
use zstep::scene::{Convention, Edit, Element, Rgb, Samples, YAxis};
use zstep_api::Lens;

use crate::support::{assert_says, faces, load_bytes, render, ron};

const TRIANGLE_2D: &str = "(size: (8, 8), polygons: [(points: [(1, 1), (6, 1), /* tip */ (1, 6)])])";

#[test]
fn a_polygon_with_no_z_lies_at_0_and_gets_the_pixels_camera() {
    for text in [TRIANGLE_2D.to_owned(), TRIANGLE_2D.replace("points", "outline")] {
        let scene = ron(&text);
        assert_eq!(faces(&scene), [[dvec3(1.0, 1.0, 0.0), dvec3(6.0, 1.0, 0.0), dvec3(1.0, 6.0, 0.0)]]);
        assert_eq!((scene.camera_names(), scene.warnings), (vec!["pixels".to_owned()], Vec::new()));
    }
    assert_eq!(ron("(polygons: [(points: [(0, 0, 0), (1, 0, 0), (0, 1, 0)])])").camera_names(), ["fit"]);
    assert_eq!(ron("(convention: (samples: Center))").file.convention, Some(Convention::default()));
    assert_eq!(
        ron("(convention: (samples: Integer), polygons: [(points: [(0, 0), (16, 0), (0, 15)])])").size,
        (32, 16)
    );
}

#[test]
fn what_would_spoil_an_exercise_is_noted() {
    let warning = |text: &str| ron(text).warnings.remove(0);
    assert_says(
        &warning(&TRIANGLE_2D.replace("(6, 1)", "\n(9, 1)")),
        Some(2),
        &["`A` reaches outside the 8 x 8 picture, at (9, 1)", "raise `size`"],
    );
    assert_says(&warning(&TRIANGLE_2D.replace("(6, 1)", "(6, -1)")), Some(1), &["at (6, -1)", "move all vertices"]);
    assert_says(&warning(&TRIANGLE_2D.replace("(1, 1)", "(1, 1, 3)")), Some(1), &["has no z"]);
    assert_says(&warning("(convention: (y: Up), cameras: [Fit()])"), Some(1), &["has no effect"]);
}

#[test]
fn an_edit_keeps_the_form_and_the_camera() {
    let moved = |z: f64| Edit::SetVertices {
        polygon: 0,
        vertices: vec![dvec3(1.0, 1.0, 0.0), dvec3(7.0, 1.0, z), dvec3(1.0, 6.0, 0.0)],
    };
    assert_eq!(moved(0.0).apply(TRIANGLE_2D).unwrap(), TRIANGLE_2D.replace("(6, 1)", "(7, 1)"));
    let tilted = moved(2.0).apply(TRIANGLE_2D).unwrap();
    assert!(tilted.contains("[(1, 1, 0), (7, 1, 2), /* tip */ (1, 6, 0)]"), "{tilted}");

    let camera = zstep_api::Camera::new(dvec3(0.0, 0.0, 9.0), dvec3(0.0, 0.0, 0.0), Lens::Orthographic { height: 9.0 });
    let added = Edit::AddPolygon { name: "B".into(), color: Rgb([0; 3]), vertices: faces(&ron(TRIANGLE_2D)).remove(0) };
    for edit in [moved(2.0), Edit::Remove(Element::Polygon(0)), Edit::AddCamera { name: "side".into(), camera }, added]
    {
        assert_eq!(ron(&edit.apply(TRIANGLE_2D).unwrap()).camera_names()[0], "pixels", "{edit:?}");
    }
}

#[test]
fn a_switch_of_convention_writes_only_what_changes() {
    let text = TRIANGLE_2D.replace("(size", "(convention: (/* as in the book */ samples: Center, y: Down), size");
    let convention = Convention { y: YAxis::Up, samples: Samples::Centre, ..Convention::default() };
    assert_eq!(Edit::SetConvention(convention).apply(&text).unwrap(), text.replace("Down", "Up"));
}

#[test]
fn walls_need_no_camera_and_a_wrong_one_is_named() {
    let scene = ron("(polygons: [(wall: [(0, 0), (4, 0)]), (wall: [(3, 2), (7, 3)])])");
    let picture = render(&scene, (40, 30));
    let shown: Vec<_> = (0..40).filter_map(|x| picture.get(x, 15).face()).collect();
    assert!(scene.warnings.is_empty() && shown.is_sorted() && shown.first() == Some(&0) && shown.last() == Some(&1));
    assert!(picture.get(0, 15).face().is_none() && picture.get(39, 15).face().is_none());
    let with_point = ron("(polygons: [(wall: [(0, 0), (4, 0)]),\n(wall: [(1, 1), (1, 1)])])");
    assert_says(&with_point.warnings[0], Some(2), &["wall `B` are one point"]);

    let cases = [
        ("polygons: [(wall: [(0, 0), (4, 0), (4, 4)])]", "two ends"),
        ("polygons: [(wall: [(0, 0), (4, 0)], height: 0)]", "above 0"),
        ("polygons: [(wall: [(0, 0), (4, 0)], points: [(0, 0), (1, 0), (0, 1)])]", "takes no `points`"),
        ("polygons: [(points: [(0, 0), (1, 0), (0, 1)], height: 2)]", "only a `wall`"),
        ("cameras: [Plan(eye: (1, 1), target: (1, 1))]", "no direction"),
    ];
    for (field, cause) in cases {
        assert_says(&load_bytes("plan.ron", format!("Scene(\n{field})")).unwrap_err(), Some(2), &[cause]);
    }
}
