//! Edits change what they say, and nothing else.

use crate::support::*;
use glam::{DVec3, dvec3};
use proptest::prelude::*;
use zstep::scene::{Edit, Element, Expect, Placement, Rgb, STARTER, Scene, save};
use zstep_api::{Camera, Lens};

const TEXT: &str = "// Top.
Scene(
  size: (48, 32),
  polygons: [
    // About A.
    (points: [(1.0, 1.0, 5), /* mid */ (1, 9, 5), (9, 1, 5)]), // Beside A.
    (name: \"sheet\", color: (1, /* g */ 2, 3), outline: [(0, 0), (0, 8), (8, 0)], plane: (1, 0, 1, -9)) // Beside B.
  ],
  models: [(path: \"builtin:box\", scale: 2.0)],
  expect: [Visible(\"A\"), Hidden(\"sheet\"), Hidden(\"box\")],
)
";

#[track_caller]
fn assert_changes(edit: Edit, changes: &[(&str, &str)]) {
    let expected = changes.iter().fold(TEXT.to_owned(), |text, (old, new)| changed(&text, old, new));
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(edit.apply(&TEXT.replace('\n', end)).unwrap(), expected.replace('\n', end));
    }
}

fn set_vertices(polygon: usize, vertices: &[[f64; 3]]) -> Edit {
    Edit::SetVertices { polygon, vertices: vertices.iter().map(|&vertex| vertex.into()).collect() }
}

#[test]
fn only_the_numbers_that_change_are_written() {
    assert_changes(set_vertices(0, &[[1., 1.1 + 2.2, 5.], [1., 9., 5.], [9., 1., 5.]]), &[("1.0, 5", "3.3, 5")]);
    let added = set_vertices(0, &[[1., 1., 5.], [1., 9., 5.], [7., 7., 5.], [9., 1., 5.]]);
    assert_changes(added, &[("(1, 9, 5),", "(1, 9, 5), (7, 7, 5),")]);
    let placed =
        Edit::PlaceModel(0, Placement { scale: DVec3::splat(2.0), rotate: DVec3::Y * 30.0, translate: DVec3::ZERO });
    assert_changes(placed, &[("2.0)", "2.0, rotate: (0, 30, 0))")]);
}

#[test]
fn an_outline_stays_one_while_it_is_on_its_plane() {
    assert_changes(set_vertices(1, &[[0., 0., 9.], [0., 8., 9.], [7., 0., 2.]]), &[("(8, 0)", "(7, 0)")]);
    let outline = "outline: [(0, 0), (0, 8), (8, 0)], plane: (1, 0, 1, -9)";
    let lifted = set_vertices(1, &[[0., 0., 9.], [0., 8., 9.], [8., 0., 4.]]);
    assert_changes(lifted, &[(outline, "points: [(0, 0, 9), (0, 8, 9), (8, 0, 4)]")]);
}

#[test]
fn expectations_follow_their_object() {
    let renamed = Edit::Rename(Element::Polygon(0), "a \"b\"".into());
    assert_changes(renamed, &[("(points", r#"(name: "a \"b\"", points"#), ("\"A\"", r#""a \"b\"""#)]);
    assert_changes(
        Edit::Remove(Element::Model(0)),
        &[("(path: \"builtin:box\", scale: 2.0)", ""), (", Hidden(\"box\")", "")],
    );
    assert_changes(Edit::Remove(Element::Expectation(0)), &[("Visible(\"A\"), ", "")]);
}

#[test]
fn a_field_goes_where_people_write_it_and_can_be_left_out_again() {
    assert_changes(Edit::set(Element::Scene, "title", "T"), &[("  size:", "  title: \"T\",\n  size:")]);
    assert_changes(
        Edit::set(Element::Model(0), "color", Rgb([0; 3])),
        &[("scale: 2.0", "color: \"#000000\", scale: 2.0")],
    );
    assert_changes(Edit::set(Element::Model(0), "scale", None::<f64>), &[(", scale: 2.0", "")]);
    let named = |text| Edit::Rename(Element::Camera(0), "c".into()).apply(text).unwrap();
    assert_eq!(named("(cameras: [Fit])"), "(cameras: [Fit(name: \"c\")])");
    assert_eq!(named("(title: \"\")"), "(title: \"\", cameras: [Fit(name: \"c\")])");
}

#[test]
fn stops_and_culled_follow_a_new_name() {
    let text = r#"(cameras: [Fit(name: "c")], models: [(path: "builtin:box", name: "old")], expect: [Culled(name: "old")],
        tour: [(at: Where(kind: "SpanDrawn", name: "old"), camera: "c", text: "old")])"#;
    let renamed = Edit::Rename(Element::Model(0), "new".into()).apply(text).unwrap();
    assert_eq!(renamed, text.replace("name: \"old", "name: \"new"));
    assert_eq!(Edit::Rename(Element::Camera(0), "d".into()).apply(text).unwrap(), text.replace("\"c\"", "\"d\""));
}

#[test]
fn a_moved_polygon_takes_its_comments_letter_and_colour_along() {
    let lines: Vec<&str> = TEXT.lines().collect();
    let first = lines[5].replace("(points", "(name: \"A\", color: \"#d55e00\", points");
    let swapped = [&lines[6].replace(")) //", ")), //"), lines[4], &first].join("\n");
    assert_changes(Edit::Reorder(Element::Polygon(1), 0), &[(&lines[4..7].join("\n"), &swapped)]);
}

#[test]
fn a_missing_list_is_added_in_the_same_style() {
    let camera = Camera::new(dvec3(1.0 / 3.0, 2.0, 3.0), DVec3::ZERO, Lens::Perspective { fov_y: 45.0 });
    let list = "  cameras: [
    Fit(),
    Perspective(name: \"v\", eye: (0.333333, 2, 3), target: (0, 0, 0), fov_y: 45),
  ],";
    assert_changes(Edit::AddCamera { name: "v".into(), camera }, &[("],\n)", &format!("],\n{list}\n)"))]);
    let added = Edit::AddModel { path: "a\\b.obj".into(), fields: Vec::new() }.apply("Scene()").unwrap();
    assert_eq!(added, "Scene(\n    models: [\n        (path: \"a\\\\b.obj\"),\n    ],\n)");
}

#[test]
fn a_size_that_followed_the_polygons_is_kept() {
    let text = "(cameras: [Pixels], polygons: [(points: [(0, 0, 1), (0, 9, 1), (40, 0, 1)])])";
    assert_eq!(ron(&set_vertices(0, &[[0., 0., 1.], [0., 9., 1.], [9., 0., 1.]]).apply(text).unwrap()).size, (48, 16));
}

#[test]
fn an_edit_that_would_break_the_scene_is_refused() {
    let edits = [
        (Edit::Remove(Element::Polygon(2)), "no item number 2"),
        (set_vertices(0, &[[0.; 3]; 2]), "three vertices"),
        (set_vertices(0, &[[f64::NAN; 3]; 3]), "usable number"),
        (Edit::Rename(Element::Polygon(0), "box".into()), "in use"),
        (Edit::AddExpect(Expect::Visible("nobody".into())), "nobody"),
    ];
    for (edit, part) in edits {
        assert!(edit.apply(TEXT).unwrap_err().contains(part), "{edit:?}");
    }
}

/// What a scene means, kept beside its text by plain list operations.
#[derive(Debug)]
struct Meaning {
    polygons: Vec<(String, Rgb, Vec<DVec3>)>,
    models: Vec<(String, [DVec3; 3])>,
    cameras: usize,
    expect: Vec<Expect>,
}

impl Meaning {
    fn of(scene: &Scene) -> Self {
        let file = &scene.file;
        let polygons = file.polygons.iter().zip(0..);
        let models = file.models.iter();
        Self {
            polygons: polygons
                .map(|(entry, face)| (scene.face_name(face), scene.face_color(face), entry.vertices()))
                .collect(),
            models: models
                .map(|entry| (entry.object_name(), entry.placement()))
                .map(|(name, at)| (name, [at.scale, at.rotate, at.translate]))
                .collect(),
            cameras: scene.camera_names().len(),
            expect: file.expect.clone(),
        }
    }

    /// Carries out the edit that some random numbers stand for, if there is one.
    fn perform(&mut self, step: usize, (kind, pick, other, points): (u8, usize, usize, Vec<DVec3>)) -> Option<Edit> {
        let name = format!("n\\\"//é\t{step}");
        let color = Rgb([pick as u8; 3]);
        let polygon = pick.checked_rem(self.polygons.len());
        let model = pick.checked_rem(self.models.len());
        Some(match kind {
            0 | 1 => {
                self.polygons.push((name.clone(), color, points.clone()));
                Edit::AddPolygon { name, color, vertices: points }
            }
            2 | 3 => {
                let vertices = &mut self.polygons[polygon?].2;
                let at = other % vertices.len();
                match other % 4 {
                    0 => vertices.insert(at, vertices[at].midpoint(vertices[0])),
                    1 if vertices.len() > 3 => drop(vertices.remove(at)),
                    2 => vertices[at] = points[0],
                    _ => *vertices = points,
                }
                Edit::SetVertices { polygon: polygon?, vertices: vertices.clone() }
            }
            4 => {
                let old = std::mem::replace(&mut self.polygons[polygon?].0, name.clone());
                for expect in &mut self.expect {
                    if let Expect::Shows { name: named, .. } | Expect::Visible(named) | Expect::Hidden(named) = expect
                        && *named == old
                    {
                        named.clone_from(&name);
                    }
                }
                Edit::Rename(Element::Polygon(polygon?), name)
            }
            5 => {
                self.polygons[polygon?].1 = color;
                Edit::set(Element::Polygon(polygon?), "color", color)
            }
            6 => {
                let to = other.checked_rem(self.polygons.len())?;
                let moved = self.polygons.remove(polygon?);
                self.polygons.insert(to, moved);
                Edit::Reorder(Element::Polygon(polygon?), to)
            }
            7 => {
                let (name, ..) = self.polygons.remove(polygon?);
                self.expect.retain(|expect| expect.name() != Some(&name));
                Edit::Remove(Element::Polygon(polygon?))
            }
            8 => {
                self.models.push(("box".into(), [DVec3::ONE, DVec3::ZERO, DVec3::ZERO]));
                Edit::AddModel { path: "builtin:box".into(), fields: Vec::new() }
            }
            9 => {
                self.models[model?].1 = [points[0], points[1], points[2]];
                Edit::PlaceModel(model?, Placement { scale: points[0], rotate: points[1], translate: points[2] })
            }
            10 => {
                self.models.remove(model?);
                self.expect.retain(|expect| !self.models.is_empty() || expect.name() != Some("box"));
                Edit::Remove(Element::Model(model?))
            }
            11 => {
                self.cameras += 1;
                Edit::AddCamera { name, camera: Camera::new(points[0], points[1], Lens::Orthographic { height: 2.0 }) }
            }
            12 => {
                self.expect.push(Expect::Shows { pixel: (3, 4), name: self.polygons[polygon?].0.clone() });
                Edit::AddExpect(self.expect.last()?.clone())
            }
            _ => {
                let index = pick.checked_rem(self.expect.len())?;
                self.expect.remove(index);
                Edit::Remove(Element::Expectation(index))
            }
        })
    }

    fn matches(&self, other: &Self) -> bool {
        let near =
            |a: &[DVec3], b: &[DVec3]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.abs_diff_eq(*b, 1e-3));
        let outline = |this: &Self| (this.polygons.len(), this.models.len(), this.cameras, this.expect.clone());
        outline(self) == outline(other)
            && self.polygons.iter().zip(&other.polygons).all(|(a, b)| (&a.0, a.1) == (&b.0, b.1) && near(&a.2, &b.2))
            && self.models.iter().zip(&other.models).all(|(a, b)| a.0 == b.0 && near(&a.1, &b.1))
    }
}

/// The same scene with a numbered comment wherever one can stand.
fn crowded(ending: &str) -> String {
    let bare = TEXT.lines().map(|line| line.split("//").next().unwrap()).collect::<String>();
    let opening = if ending == "*/" { "/*" } else { "//" };
    let parts = bare.split_inclusive(['(', '[', ',', ')', ']']).enumerate();
    parts.map(|(number, part)| format!("{part}{opening} note {number}.{ending}")).collect()
}

fn point() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-40.0..40.0).prop_map(DVec3::from)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_edits_save_and_load_back_with_all_comments(
        start in prop::sample::select(vec![
            TEXT.into(), TEXT.replace('\n', "\r"), STARTER.replace('\n', "\r\n"), "()".into(), "Scene( // note\n)".into(),
            crowded("*/"), crowded("\n"),
        ]),
        choices in prop::collection::vec((0..14_u8, 0..999_usize, 0..999_usize, prop::collection::vec(point(), 3..6)), 1..16),
    ) {
        let mut text = start.clone(); let mut meaning = Meaning::of(&ron(&start));
        for (step, choice) in choices.into_iter().enumerate() {
            if let Some(edit) = meaning.perform(step, choice) {
                text = edit.apply(&text).unwrap_or_else(|error| panic!("{error}: {edit:?} on\n{text}"));
                prop_assert!(meaning.matches(&Meaning::of(&ron(&text))), "{edit:?} gave\n{text}");
            }
        }
        let folder = Folder::with(&[("s.ron", start.as_bytes())]);
        save(&folder.path("s.ron"), &text, Some(&start), false).unwrap();
        let loaded = folder.load("s.ron").unwrap();
        prop_assert_eq!((&loaded.text, &loaded.file), (&text, &ron(&text).file));

        let line_comments = start.lines().flat_map(|line| line.split('\r')).filter_map(|line| line.split_once("//"));
        let block_comments = start.split("/*").skip(1).filter_map(|rest| rest.split("*/").next());
        for comment in line_comments.map(|(_, comment)| comment).chain(block_comments) {
            prop_assert!(text.contains(comment), "`{comment}` is lost in\n{text}");
        }
    }

    #[test]
    fn a_flat_polygon_is_written_flat(origin in point(), u in point(), v in point(), exponent in -30..30) {
        let shape = [(0.0, 0.0), (1.0, 0.1), (0.4, 0.4), (0.9, 1.0), (0.0, 0.7)];
        let vertices = shape.map(|(a, b)| (origin * 1e4 + u * a + v * b) * 10_f64.powi(exponent)).into();
        let text = Edit::AddPolygon { name: "p".into(), color: Rgb([0; 3]), vertices }.apply("()").unwrap();
        prop_assert_eq!(ron(&text).warnings, []);
    }
}

#[test]
fn a_wall_stays_one_while_it_can_and_the_plan_keeps_its_camera() {
    let text = "Scene(polygons: [(name: \"W\", wall: [(1, 2), (4, 2)], height: 3)])";
    assert_eq!(faces(&ron(text)), [[dvec3(1., 2., 0.), dvec3(4., 2., 0.), dvec3(4., 2., 3.), dvec3(1., 2., 3.)]]);
    let longer = set_vertices(0, &[[1., 2., 0.], [5., 2., 0.], [5., 2., 4.], [1., 2., 4.]]).apply(text).unwrap();
    assert_eq!(longer, text.replace("(4, 2)], height: 3", "(5, 2)], height: 4"));
    let moved = [[1., 2., 0.], [5., 2., 0.], [4., 2., 3.], [1., 2., 3.]];
    let edited = ron(&set_vertices(0, &moved).apply(text).unwrap());
    assert_eq!(faces(&edited), [moved.map(DVec3::from)]);
    assert_eq!((edited.camera_names(), edited.face_name(0)), (vec!["plan".to_owned()], "W".to_owned()));

    let camera = Camera::new(DVec3::Z, DVec3::ZERO, Lens::Perspective { fov_y: 30.0 });
    let added = Edit::AddCamera { name: "top".into(), camera }.apply(text).unwrap();
    assert_eq!(ron(&added).camera_names(), ["plan", "top"]);
}
