//! The visibility rule, held against a slow reference in exact arithmetic that shares no code with it.

use std::sync::Arc;

use crate::common::{algorithms, camera, column, covered, named, pixels_of, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use zstep::api::glam::{DVec3, Vec3Swizzles, dvec3};
use zstep::api::{
    Camera, Cell, Cover, Edge, EdgeFunction, Event, Mesh, Overlap, Polygon, Projector, Rect, Sample, Silent, Sweep,
    Tracing, View, World,
};

const WIDTH: u16 = 29;
const HEIGHT: u16 = 21;
/// Coordinates are whole numbers of this part of a pixel, which snapping leaves as they are.
const PIXEL: i64 = 256;

/// A flat face in the picture, whose depth is `a x + b y + c`.
#[derive(Clone, Debug)]
struct Flat {
    vertices: Vec<[i64; 2]>,
    plane: [i64; 3],
}

impl Flat {
    /// Counts the edges that cross the row at or left of the point. An edge owns its top end and not its bottom.
    fn covers(&self, [x, y]: [i64; 2]) -> bool {
        let edges = self.vertices.iter().zip(self.vertices.iter().cycle().skip(1));
        let crossing = edges.filter(|&(&from, &to)| {
            let ([x0, y0], [x1, y1]) = if from[1] < to[1] { (from, to) } else { (to, from) };
            (y0..y1).contains(&y)
                && i128::from(x1 - x0) * i128::from(y - y0) <= i128::from(x - x0) * i128::from(y1 - y0)
        });
        crossing.count() % 2 == 1
    }

    fn depth(&self, [x, y]: [i64; 2]) -> i64 {
        self.plane[0] * x + self.plane[1] * y + self.plane[2]
    }
}

fn centre(x: u16, y: u16) -> [i64; 2] {
    [x, y].map(|at| i64::from(at) * PIXEL + PIXEL / 2)
}

/// Anywhere within so many pixels of the origin, but often on a pixel's centre or corner.
fn offset(pixels: i64) -> impl Strategy<Value = [i64; 2]> + Clone {
    let halves = (-2 * pixels..2 * pixels).prop_map(|halves| halves * PIXEL / 2);
    prop_oneof![prop::array::uniform2(-pixels * PIXEL..pixels * PIXEL), prop::array::uniform2(halves)]
}

/// Random vertices make convex, concave and self-crossing outlines alike.
fn flat() -> impl Strategy<Value = Flat> {
    let sliver = (offset(30), offset(30), -2..3_i64, -2..3_i64)
        .prop_map(|(a, b, dx, dy)| vec![a, b, [(a[0] + b[0]) / 2 + dx, (a[1] + b[1]) / 2 + dy]]);
    let outline = prop_oneof![
        vec(offset(2), 3..5),
        vec(offset(3), 3),
        vec(offset(20), 3),
        vec(offset(20), 4..10),
        vec(prop_oneof![offset(20), offset(1500)], 3),
        vec(prop_oneof![offset(20), offset(3_000_000)], 3..6),
        sliver,
    ];
    // Few planes, so that faces often share one, or pierce each other exactly on a pixel's centre.
    let plane = (-1..2_i64, -1..2_i64, -1..2_i64).prop_map(|(a, b, c)| [a, b, (c - 14 * a - 10 * b) * PIXEL]);
    (outline, offset(14), plane).prop_map(|(outline, [x, y], plane)| {
        let vertices = outline.iter().map(|[dx, dy]| [x + dx + 14 * PIXEL, y + dy + 10 * PIXEL]).collect();
        Flat { vertices, plane }
    })
}

fn view_of(faces: &[Flat]) -> View {
    let vertices = |face: &Flat| -> Vec<DVec3> {
        face.vertices
            .iter()
            .map(|&[x, y]| dvec3(x as f64, y as f64, face.depth([x, y]) as f64) / PIXEL as f64)
            .collect()
    };
    let mesh = Mesh::of_polygons(&faces.iter().map(vertices).collect::<Vec<_>>());
    View::new(Arc::new(World::new(vec![mesh.into()])), Camera::pixels(WIDTH, HEIGHT), WIDTH, HEIGHT)
}

fn polygons(view: &View) -> Vec<Polygon> {
    let mut all = Vec::new();
    let collected = Projector::default().each_polygon(view, &mut Silent, |polygon, _| {
        all.push(polygon.clone());
        Ok(())
    });
    collected.map(|()| all).unwrap()
}

/// For each pixel, how many polygons cover it.
fn layers(view: &View) -> Vec<((u16, u16), usize)> {
    let mut layers: Vec<_> = pixels_of(view.frame()).map(|pixel| (pixel, 0)).collect();
    for (x, y) in polygons(view).iter().flat_map(|polygon| covered(polygon, view.frame())) {
        layers[usize::from(y) * usize::from(view.frame().width()) + usize::from(x)].1 += 1;
    }
    layers
}

/// The pixels between a polygon's edges, as a scan line finds them.
fn between_edges(polygon: &Polygon, sweep: Sweep, frame: Rect) -> Vec<(u16, u16)> {
    let mut active = Vec::<Edge>::new();
    let mut pixels = Vec::new();
    for y in sweep.rows(frame) {
        active.extend(polygon.edges(sweep).filter(|edge| edge.first_row == y));
        active.sort_by(Edge::cmp_x);
        pixels.extend(active.chunks(2).flat_map(|pair| pair[0].column(frame)..pair[1].column(frame)).map(|x| (x, y)));
        for edge in &mut active {
            edge.advance();
        }
        active.retain(|edge| edge.dy > 0);
    }
    pixels.sort_by_key(|&(x, y)| (y, x));
    pixels
}

/// Holds every other way of asking about a polygon's pixels to its spans.
fn check_agreement(polygon: &Polygon, frame: Rect, area: Rect) -> Result<(), TestCaseError> {
    let pixels = covered(polygon, frame);
    let cover = Cover::new(polygon);
    let within = |area: Rect| pixels.iter().copied().filter(|&(x, y)| area.contains(x, y)).collect::<Vec<_>>();
    prop_assert_eq!(&between_edges(polygon, Sweep::Down, frame), &pixels);
    prop_assert_eq!(&between_edges(polygon, Sweep::Up, frame), &pixels);
    prop_assert_eq!(&pixels_of(frame).filter(|&(x, y)| cover.covers(x, y)).collect::<Vec<_>>(), &pixels);
    if let Some(fan) = EdgeFunction::of_fan(polygon).map(Vec::from_iter) {
        let inside = |&(x, y): &(u16, u16)| fan.iter().any(|edges| edges.iter().all(|edge| edge.at(x, y) >= 0));
        prop_assert_eq!(&pixels_of(frame).filter(inside).collect::<Vec<_>>(), &pixels);
    }

    prop_assert_eq!(covered(polygon, area), within(area));
    match cover.overlap(area) {
        Overlap::Disjoint => prop_assert!(within(area).is_empty()),
        Overlap::Surrounds => prop_assert_eq!(within(area).len(), area.pixels()),
        Overlap::Partial => prop_assert!(area.pixels() > 1),
    }
    for &(x, y) in &pixels {
        let depth = Sample::new(polygon.plane().z(x, y), 0).depth();
        prop_assert!(polygon.nearest <= depth && polygon.nearest_in(Rect::pixel(x, y)) <= depth);
        prop_assert!(!area.contains(x, y) || polygon.nearest_in(area) <= depth);
        for level in 1..6 {
            let quarter = (x >> (level - 1) & 1) + 2 * (y >> (level - 1) & 1);
            let cell = Cell { level, x: x >> level, y: y >> level };
            prop_assert_ne!(cover.quarters_touched(cell) & (1 << quarter), 0);
        }
    }
    Ok(())
}

fn area() -> impl Strategy<Value = Rect> {
    (0..WIDTH, 0..HEIGHT, 1..12_u16, 1..12_u16).prop_map(|(x, y, width, height)| Rect::new(x..x + width, y..y + height))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn exact_algorithms_show_the_nearest_face_and_at_a_tie_the_first(faces in vec(flat(), 1..9)) {
        let view = view_of(&faces);
        // Only a face that reaches very far makes a stored depth too coarse to tell two of these apart.
        let resolution = view.depth_resolution() * PIXEL as f64;
        let candidates = |(x, y): (u16, u16)| {
            let covering = faces.iter().zip(0..).filter(|(face, _)| face.covers(centre(x, y)));
            let mut candidates: Vec<(i64, u32)> = covering.map(|(face, number)| (face.depth(centre(x, y)), number)).collect();
            candidates.sort_unstable();
            let nearest = candidates.first().map_or(0, |first| first.0);
            candidates.retain(|&(depth, _)| (depth - nearest) as f64 <= resolution);
            candidates.dedup_by_key(|&mut (depth, _)| depth);
            candidates
        };
        let expected: Vec<_> = pixels_of(view.frame()).map(|pixel| (pixel, candidates(pixel))).collect();
        for algorithm in algorithms().iter().filter(|algorithm| algorithm.is_exact()) {
            let picture = algorithm.render(&view)?;
            for ((x, y), allowed) in &expected {
                let sample = picture.get(*x, *y);
                let face = sample.face(); let shown = view.distance(sample.depth()) * PIXEL as f64;
                let matches = |&(depth, number): &(i64, u32)| face == Some(number) && (shown - depth as f64).abs() <= resolution;
                let right = if allowed.is_empty() { face.is_none() } else { allowed.iter().any(matches) };
                prop_assert!(right, "{} shows {face:?} at depth {shown} in ({x}, {y}), not {allowed:?}", named(algorithm));
            }
        }
    }

    #[test]
    fn spans_edges_and_cover_agree_on_flat_faces(faces in vec(flat(), 1..20), area in area()) {
        let view = view_of(&faces);
        polygons(&view).iter().try_for_each(|polygon| check_agreement(polygon, view.frame(), area))?;
    }

    #[test]
    fn spans_edges_and_cover_agree_after_clipping(column in column(), camera in camera(), area in area()) {
        let view = View::new(Arc::new(World::new(vec![column.mesh().into()])), camera, WIDTH, HEIGHT);
        polygons(&view).iter().try_for_each(|polygon| check_agreement(polygon, view.frame(), area))?;
    }

    #[test]
    fn long_edges_through_pixel_centres_do_not_drift(
        vertices in vec((0..2100_i64, 0..2100_i64, -1..2_i64), 3),
        sweep in prop_oneof![Just(Sweep::Down), Just(Sweep::Up)],
    ) {
        let vertex = |&(x, y, nudge): &(i64, i64, i64)| dvec3(x as f64 + 0.5 + nudge as f64 / 256.0, y as f64 + 0.5, 1.0);
        let world = World::new(vec![Mesh::of_polygons(&[vertices.iter().map(vertex).collect::<Vec<_>>()]).into()]);
        let view = View::new(Arc::new(world), Camera::pixels(2100, 2100), 2100, 2100);
        for polygon in polygons(&view) {
            let mut crossings = vec![Vec::new(); 2100];
            for mut edge in polygon.edges(sweep) {
                for row in 0..i64::from(edge.dy) {
                    crossings[(i64::from(edge.first_row) + row * sweep.step()) as usize].push(edge.column(view.frame()));
                    edge.advance();
                }
            }
            polygon.each_span(view.frame(), |y, columns| {
                let ends = std::mem::take(&mut crossings[usize::from(y)]);
                prop_assert_eq!(columns, ends[0].min(ends[1])..ends[0].max(ends[1]));
                Ok(())
            })?;
            prop_assert!(crossings.iter().all(|ends| ends.first() == ends.last()));
        }
    }

    #[test]
    fn faces_are_projected_alike_singly_and_in_batches(column in column(), camera in camera(), culling: bool) {
        let world = Arc::new(World::new(vec![column.mesh().into()]));
        let view = View::new(Arc::clone(&world), camera, WIDTH, HEIGHT).culling_back_faces(culling);
        let singly: Vec<_> = (0..world.face_count()).map(|face| view.polygons_of(face)).collect();
        prop_assert_eq!(polygons(&view), singly.concat());

        let mut skipped = Vec::new();
        let mut sink = |event: Event, _: u8| {
            skipped.extend(event.polygon().map(|polygon| polygon.face as usize));
            Ok(())
        };
        Projector::default().each_polygon(&view, &mut Tracing::new(&mut sink), |_, _| Ok(()))?;
        prop_assert_eq!(skipped, (0..singly.len()).filter(|&face| singly[face].is_empty()).collect::<Vec<_>>());
    }

    #[test]
    fn neighbours_cover_each_pixel_once(step in 1..12_i64, shifts in vec(offset(1), 37), split in vec(any::<bool>(), 11)) {
        // No vertex moves by more than a quarter of a cell, so no face folds over another.
        let vertex = |column: i64, row: i64| {
            let [dx, dy] = shifts[(column + 7 * row) as usize % shifts.len()];
            [(column - 1) * step * 2 * PIXEL + dx * step / 2, (row - 1) * step * 2 * PIXEL + dy * step / 2]
        };
        let cells = i64::from(WIDTH) / (2 * step) + 3; let mut faces = Vec::new();
        for (x, y) in (0..cells * cells).map(|cell| (cell % cells, cell / cells)) {
            let [a, b, c, d] = [vertex(x, y), vertex(x + 1, y), vertex(x + 1, y + 1), vertex(x, y + 1)];
            let whole = split[faces.len() % split.len()];
            let outlines = if whole { vec![vec![a, b, c, d]] } else { vec![vec![a, b, c], vec![d, c, a]] };
            faces.extend(outlines.into_iter().map(|vertices| Flat { vertices, plane: [1, 0, 0] }));
        }
        prop_assert_eq!(layers(&view_of(&faces)).into_iter().find(|&(_, layers)| layers != 1), None);
    }

    /// A line of sight crosses a closed mesh an odd number of times if it starts inside, and else an even number.
    /// A crack takes one crossing away, and neighbours that overlap add one.
    #[test]
    fn a_closed_mesh_has_no_crack_and_no_overlap(column in column(), mut camera in camera()) {
        let near = camera.near.unwrap_or(0.01);
        camera.near = Some(near); camera.far = None;
        let view = View::new(Arc::new(World::new(vec![column.mesh().into()])), camera, 97, 71);
        for ((x, y), layers) in layers(&view) {
            let start = view.world_from_screen(dvec3(f64::from(x) + 0.5, f64::from(y) + 0.5, near));
            let radius = start.xz().length(); let height = start.y.abs();
            let inside = radius < 0.45 && height < 0.99; let outside = radius > 1.01 || height > 1.01;
            prop_assert!(if layers % 2 == 1 { !outside } else { !inside }, "{layers} polygons cover ({x}, {y})");
        }
    }
}
