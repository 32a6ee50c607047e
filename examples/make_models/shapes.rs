//! The geometry of the built-in models. Seen from outside, every face runs counter-clockwise.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

const MATERIALS: [(&str, [f64; 3]); 6] = [
    ("vermilion", [0.835, 0.369, 0.0]),
    ("sky", [0.337, 0.706, 0.914]),
    ("blue", [0.0, 0.447, 0.698]),
    ("orange", [0.902, 0.624, 0.0]),
    ("rose", [0.8, 0.475, 0.655]),
    ("ivory", [0.95, 0.94, 0.9]),
];
const HEADER: &str = "Written by `cargo run --example make_models`.";

/// Each file's name and text.
pub fn files() -> Vec<(&'static str, String)> {
    let materials = MATERIALS.map(|(name, [red, green, blue])| format!("newmtl {name}\nKd {red} {green} {blue}\n"));
    vec![
        ("materials.mtl", format!("# {HEADER}\n{}", materials.concat())),
        ("box.obj", unit_box().text("A cube from (0, 0, 0) to (1, 1, 1).")),
        ("football.obj", football().text("A truncated icosahedron of radius 1.")),
        ("gear.obj", gear().text("A gear of radius 1 about the z axis, with concave sides.")),
        ("cloth.obj", cloth().text("A cloth over a round table at y = 0, in warped quads.")),
        ("knot.obj", knot().text("A closed tube along a trefoil knot about the z axis.")),
    ]
}

/// An OBJ file in the making. Points that are written alike become one vertex, which closes every seam.
#[derive(Default)]
struct Obj {
    vertices: Vec<String>,
    numbers: std::collections::HashMap<String, usize>,
    faces: String,
    material: &'static str,
}

impl Obj {
    fn face(&mut self, material: &'static str, vertices: impl IntoIterator<Item = DVec3>) {
        if std::mem::replace(&mut self.material, material) != material {
            self.faces += &format!("usemtl {material}\n");
        }
        self.faces += "f";
        for vertex in vertices {
            // Adding zero turns -0 into 0.
            let [x, y, z] = ((vertex * 1e5).round() / 1e5 + 0.0).to_array();
            let number = self.numbers.entry(format!("v {x} {y} {z}\n")).or_insert_with_key(|line| {
                self.vertices.push(line.clone());
                self.vertices.len()
            });
            self.faces += &format!(" {number}");
        }
        self.faces += "\n";
    }

    /// The walls of a prism along z, outside a counter-clockwise outline.
    fn walls(&mut self, material: &'static str, outline: &[DVec2], back: f64, front: f64) {
        for (a, b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            self.face(material, [a.extend(back), b.extend(back), b.extend(front), a.extend(front)]);
        }
    }

    fn lids(&mut self, material: &'static str, outline: &[DVec2], back: f64, front: f64) {
        self.face(material, outline.iter().map(|point| point.extend(front)));
        self.face(material, outline.iter().rev().map(|point| point.extend(back)));
    }

    fn text(&self, description: &str) -> String {
        let library = if self.material.is_empty() { "" } else { "mtllib materials.mtl\n" };
        format!("# {description} {HEADER}\n{library}{}{}", self.vertices.concat(), self.faces)
    }
}

fn unit_box() -> Obj {
    let mut obj = Obj::default();
    let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
    obj.lids("", &square, 0.0, 1.0);
    obj.walls("", &square, 0.0, 1.0);
    obj
}

/// Cutting each tip off an icosahedron, a third of the way along its edges, leaves a pentagon there.
fn football() -> Obj {
    let golden = (1.0 + 5_f64.sqrt()) / 2.0;
    let rectangle = [(1.0, golden), (-1.0, golden), (1.0, -golden), (-1.0, -golden)];
    let tips: Vec<DVec3> =
        rectangle.iter().flat_map(|&(a, b)| [dvec3(0.0, a, b), dvec3(a, b, 0.0), dvec3(b, 0.0, a)]).collect();
    let neighbours = |tip: DVec3| tips.iter().copied().filter(move |other| (other.distance(tip) - 2.0).abs() < 0.1);
    let cut = |tip: DVec3, towards: DVec3| (2.0 * tip + towards).normalize();
    let next_around = |tip: DVec3, from: DVec3| {
        neighbours(tip).find(|&next| neighbours(from).any(|other| other == next) && tip.dot(from.cross(next)) > 0.0)
    };

    let mut obj = Obj::default();
    for &tip in &tips {
        let ring = std::iter::successors(neighbours(tip).next(), |&from| next_around(tip, from));
        obj.face("blue", ring.take(5).map(|towards| cut(tip, towards)));
    }
    for (index, &a) in tips.iter().enumerate() {
        for (b, c) in neighbours(a).filter_map(|b| Some((b, next_around(a, b)?))) {
            if tips[index..].contains(&b) && tips[index..].contains(&c) {
                obj.face("ivory", [cut(a, b), cut(b, a), cut(b, c), cut(c, b), cut(c, a), cut(a, c)]);
            }
        }
    }
    obj
}

/// A face has no holes, so each side is two halves that meet around the bore.
fn gear() -> Obj {
    const TEETH: u32 = 12;
    const TOOTH: [(f64, f64); 6] = [(0.0, 0.76), (0.04, 0.88), (0.17, 1.0), (0.39, 1.0), (0.52, 0.88), (0.56, 0.76)];
    let polar = |teeth: f64, radius: f64| DVec2::from_angle(teeth / f64::from(TEETH) * TAU) * radius;
    let rim: Vec<DVec2> =
        (0..TEETH).flat_map(|tooth| TOOTH.map(|(share, radius)| polar(f64::from(tooth) + share, radius))).collect();
    let bore: Vec<DVec2> = (0..2 * TEETH).map(|step| polar(-f64::from(step) / 2.0, 0.36)).collect();

    let mut obj = Obj::default();
    let half = |ring: &[DVec2], which: usize| -> Vec<DVec2> {
        ring.iter().copied().cycle().skip(which * ring.len() / 2).take(ring.len() / 2 + 1).collect()
    };
    for which in 0..2 {
        obj.lids("orange", &[half(&rim, which), half(&bore, 1 - which)].concat(), -0.14, 0.14);
    }
    obj.walls("vermilion", &rim, -0.14, 0.14);
    obj.walls("vermilion", &bore, -0.14, 0.14);
    obj
}

/// A square of cloth that lies flat on the table, bends over its edge and falls in folds that widen downwards.
fn cloth() -> Obj {
    const CELLS: u32 = 44;
    const TABLE: f64 = 0.8;
    const BEND: f64 = 0.1;
    let drape = |column: u32, row: u32| {
        let flat = (DVec2::new(column.into(), row.into()) / f64::from(CELLS) - 0.5) * 3.0;
        let overhang = (flat.length() - TABLE).max(0.0);
        let turn = (overhang / BEND).min(TAU / 4.0);
        let fall = overhang - turn * BEND;
        let flare = fall * (0.2 + 0.16 * (8.0 * flat.to_angle()).cos());
        let across = flat.normalize_or_zero() * (flat.length().min(TABLE) + BEND * turn.sin() + flare);
        dvec3(across.x, BEND * (turn.cos() - 1.0) - 0.95 * fall, across.y)
    };
    let mut obj = Obj::default();
    for (row, column) in (0..CELLS).flat_map(|row| (0..CELLS).map(move |column| (row, column))) {
        let material = ["ivory", "sky", "blue"][(row / 4 % 2 + column / 4 % 2) as usize];
        obj.face(material, [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(right, down)| drape(column + right, row + down)));
    }
    obj
}

fn knot() -> Obj {
    const RINGS: u32 = 168;
    const SIDES: u32 = 16;
    let surface = |ring: u32, side: u32| {
        let along = f64::from(ring % RINGS) / f64::from(RINGS) * TAU;
        let spine = |at: f64| {
            dvec3(at.sin() + 2.0 * (2.0 * at).sin(), 2.0 * (2.0 * at).cos() - at.cos(), (3.0 * at).sin()) / 3.5
        };
        let ahead = (spine(along + 1e-3) - spine(along - 1e-3)).normalize();
        let outward = ahead.cross(DVec3::Z).normalize();
        let around = DVec2::from_angle(f64::from(side % SIDES) / f64::from(SIDES) * TAU) * 0.16;
        spine(along) + outward * around.x + ahead.cross(outward) * around.y
    };
    let mut obj = Obj::default();
    for (ring, side) in (0..RINGS).flat_map(|ring| (0..SIDES).map(move |side| (ring, side))) {
        let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(on, round)| surface(ring + on, side + round));
        obj.face("rose", [a, b, c]);
        obj.face("rose", [a, c, d]);
    }
    obj
}
