//! A triangle's three edge functions, with their values and weights at the present pixel.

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
    let text = |column: Column| Column { is_text: true, ..column };
    let columns = vec![
        text(Column::new(
            "function",
            "function",
            18,
            "0 on the edge opposite the corner, and positive on the corner's side",
        )),
        Column::new("value", "value", 6, "The function at the pixel's sample"),
        Column::new("weight", "weight", 7, "Its share of the sum of all three: how much the corner counts here"),
        // Off paper the numbers are long, and need its room.
        Column {
            is_hidden: !matches!(replay.view().camera().lens, Lens::Pixels { .. }),
            ..Column::new("corner", "corner", 8, "The corner opposite the edge")
        },
        Column::new("z", z, 5, "The polygon's plane at the corner opposite the edge"),
    ];
    let found = replay.present_triangle().and_then(|(id, triangle)| Some((narrator.shape(id)?, triangle)));
    let Some((polygon, triangle)) = found else { return Table::new(String::new(), columns, 0, |_| Row::default()) };

    let corner = |index: u16| polygon.corners().get(usize::from(index)).map(|it| narrator.units.point(it.position()));
    let corners = triangle.corners.map(|index| corner(index).unwrap_or_default());
    let plane = narrator.plane(polygon.id);
    let depths = corners.map(|corner| plane.dot(corner.extend(1.0)));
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
        let terms = [0, 1, 2].map(|corner| [weight(shares[corner]), depth(depths[corner])]);
        let sum = depth(DVec3::from(shares).dot(depths.into()));
        let sign = equals(terms.iter().map(|[share, z]| read(share) * read(z)).sum(), &sum);
        footnote = format!("{z} = {} {sign} {sum}", terms.map(|term| term.join("·")).join(" + "));
    }

    let row = move |index: usize| {
        let [a, b, c] = triangle.functions[index];
        let factors = [a, b, c - narrator.units.place(0.0) * (a + b)];
        let formula = Drawing::HalfPlane { factors, label: "".into() }.formula().unwrap_or_default();
        let value = values.map(|values| values[index]);
        let corner = corners[index];
        let cells = vec![
            Field::new(factors.to_vec(), format!("E{index} = {formula}")),
            value.map_or_else(Field::default, |value| Field::number(value, unrounded)),
            shares.map_or_else(Field::default, |shares| Field::number(shares[index], weight)),
            Field::new(corner.to_array().to_vec(), format!("({},{})", typed(corner.x), typed(corner.y))),
            Field::number(depths[index], depth),
        ];
        Row { cells, marked: value.is_some_and(|value| value < 0.0), ..Row::default() }
    };
    Table { footnote, ..Table::new(note, columns, 3, row) }
}
