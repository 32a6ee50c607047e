//! The polygons of a small scene on paper: their vertices and their planes, from which all else is worked out.

use egui::{Align2, Rect, vec2};
use zstep_api::{Lens, Polygon};

use super::{Hotspot, Input, Pane};
use crate::figure::{Figure, HEADING, Highlight, MARGIN, mono};
use crate::replay::Replay;
use crate::text::typed;

const MAX_FACES: u32 = 4;
const MAX_VERTICES: usize = 16;
const LINE: f32 = 17.0;
const GAP: f32 = 5.0;
const FONT: f32 = 11.5;

pub struct Vertices;

/// A polygon with its plane, then its vertices, as many to a line as fit.
struct Entry {
    polygon: Polygon,
    indent: f32,
    lines: Vec<String>,
}

impl Vertices {
    /// Whether a pencil could do the scene.
    pub fn suits(replay: &Replay) -> bool {
        let polygons = &replay.viewpoint.scene.file.polygons;
        let faces = replay.view().world().face_count();
        matches!(replay.view().camera().lens, Lens::Pixels { .. })
            && (1..=MAX_FACES).contains(&faces)
            && polygons.len() == faces as usize
            && polygons.iter().all(|polygon| polygon.vertices().len() <= MAX_VERTICES)
    }
}

fn entries(replay: &Replay, width: f32) -> Vec<Entry> {
    let narrator = &replay.narrator;
    let view = replay.view();
    let polygons =
        (0..view.world().face_count().min(MAX_FACES)).flat_map(|face| view.polygons_touching(face).unwrap_or_default());
    let entry = |polygon: Polygon| {
        let indent = mono(11.0).width(&narrator.badge(polygon.id)).max(8.0) + 16.0;
        let mut lines = vec![narrator.equation(polygon.id), String::new()];
        for vertex in polygon.corners().iter().map(|vertex| narrator.units.point(vertex.position())) {
            let text = format!("({},{}) ", typed(vertex.x), typed(vertex.y));
            let fits = |line: &&mut String| mono(FONT).width(&format!("{line}{text}")) <= width - MARGIN - indent;
            match lines.last_mut().filter(fits) {
                Some(line) => *line += &text,
                None => lines.push(text),
            }
        }
        Entry { polygon, indent, lines }
    };
    polygons.map(entry).collect()
}

impl Pane for Vertices {
    fn id_and_title(&self) -> (&str, &str) {
        ("corners", "Polygons")
    }

    fn width(&mut self, _: &Input) -> f32 {
        280.0
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        let entries = entries(input.replay, width);
        HEADING + 2.0 + entries.iter().map(|entry| GAP + LINE * entry.lines.len() as f32).sum::<f32>()
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let mut at = figure.heading(rect, self.title(), "plane and vertices").min + vec2(MARGIN, LINE / 2.0);
        let mut hotspots = Vec::new();
        for Entry { polygon, indent, lines } in entries(input.replay, rect.width()) {
            figure.badge(at, Align2::LEFT_CENTER, polygon.id, &input.replay.narrator, 11.0);
            let band = Rect::from_min_size(at - vec2(0.0, LINE / 2.0), vec2(rect.width(), LINE * lines.len() as f32));
            let help = "Edge n runs from vertex n to the next. Vertices are snapped to 1/256 of a pixel.";
            hotspots.push(Hotspot { highlight: Highlight::of_polygon(polygon.id), ..Hotspot::new(band, help.into()) });
            for (index, line) in lines.into_iter().enumerate() {
                let size = ((rect.width() - MARGIN - indent) / mono(1.0).width(&line)).min(FONT);
                let color = if index == 0 { theme.text } else { theme.dim };
                figure.text(at + vec2(indent, 0.0), Align2::LEFT_CENTER, line, mono(size), color);
                at.y += LINE;
            }
            at.y += GAP;
        }
        hotspots
    }
}
