//! A triangle's three edge functions, with their values and barycentric coordinates at the present pixel.

use glam::DVec3;
use zstep_api::{Coverage, Drawing, Event, Lens};

use super::Input;
use crate::families::barycentric;
use crate::figure::table::{Column, Field, Row, Table};
use crate::text::{bare, equals, precise, read, typed, unrounded, weight};

pub fn table<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let narrator = &replay.narrator;
    let z = if narrator.units.is_perspective { "1/z" } else { "z" };
    let columns = vec![
        Column::text(
            "function",
            "function",
            18,
            "0 on the edge opposite the vertex, and positive on the vertex's side",
        ),
        Column::new("value", "value", 6, "The function at the pixel's sample"),
        Column::new("weight", "λ", 7, "The vertex's barycentric coordinate: this value over the sum of all three"),
        // Off paper the numbers are long, and need its room.
        Column {
            is_hidden: !matches!(replay.view().camera().lens, Lens::Pixels { .. }),
            ..Column::new("corner", "vertex", 8, "The vertex opposite the edge")
        },
        Column::new("z", z, 5, "The polygon's plane at the vertex opposite the edge"),
    ];
    let found = replay.present_triangle().and_then(|(id, triangle)| Some((narrator.shape(id)?, triangle)));
    let Some((polygon, triangle)) = found else { return Table::empty("", columns) };

    let vertex = |index: u16| polygon.corners().get(usize::from(index)).map(|it| narrator.units.point(it.position()));
    let vertices = triangle.corners.map(|index| vertex(index).unwrap_or_default());
    let plane = narrator.plane(polygon.id);
    let depths = vertices.map(|vertex| plane.dot(vertex.extend(1.0)));
    let depth = |z: f64| bare(&precise(z));
    let mut note = narrator.badge(polygon.id);
    let mut footnote = String::new();
    let mut values = None;
    let mut shares = None;
    if let Some(&Event::EdgesEvaluated { x, y, values: found, coverage, .. }) = replay.present_evaluation() {
        note += &format!(" at ({}, {})", typed(narrator.units.sample(x)), typed(narrator.units.sample(y)));
        values = Some(found);
        shares = (coverage == Coverage::Inside).then(|| barycentric(found));
    }
    if let Some(shares) = shares.filter(|_| !narrator.is_flat()) {
        let terms = [0, 1, 2].map(|vertex| [weight(shares[vertex]), depth(depths[vertex])]);
        let sum = depth(DVec3::from(shares).dot(depths.into()));
        let sign = equals(terms.iter().map(|[share, z]| read(share) * read(z)).sum(), &sum);
        footnote = format!("{z} = {} {sign} {sum}", terms.map(|term| term.join("·")).join(" + "));
    }

    let row = move |index: usize| {
        let [a, b, c] = triangle.functions[index];
        let factors = [a, b, c - narrator.units.place(0.0) * (a + b)];
        let formula = Drawing::HalfPlane { factors, label: "".into() }.formula().unwrap_or_default();
        let value = values.map(|values| values[index]);
        let vertex = vertices[index];
        let cells = vec![
            Field::new(factors.to_vec(), format!("E{index} = {formula}")),
            value.map_or_else(Field::default, |value| Field::number(value, unrounded)),
            shares.map_or_else(Field::default, |shares| Field::number(shares[index], weight)),
            Field::new(vertex.to_array().to_vec(), format!("({},{})", typed(vertex.x), typed(vertex.y))),
            Field::number(depths[index], depth),
        ];
        Row { cells, marked: value.is_some_and(|value| value < 0.0), ..Row::default() }
    };
    Table { footnote, ..Table::new(note, columns, 3, row) }
}
