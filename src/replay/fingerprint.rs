//! A few letters that change when a step does, so that words which were written for it are known to be out of date.
//!
//! Scene files store them, so what goes in must stay the same in every release. No sentence does, since wording changes.
//! Nor does a face's number or a stored depth, which an edit to another object may change.

use flate2::Crc;
use serde_json::Value;
use zstep_api::{Bounds, Rect, Sample, Target};

use super::Replay;
use crate::families::{covering, present_area};

#[derive(Default)]
struct Print(Crc);

impl Print {
    fn text(&mut self, text: &str) {
        self.0.update(text.as_bytes());
    }

    /// To about four digits. The odd addend keeps round numbers clear of the borders between two results.
    fn number(&mut self, number: f64) {
        let rounded = (number.asinh() * 10_000.0 + 0.137).floor() as i64;
        self.0.update(&rounded.to_le_bytes());
    }

    fn json(&mut self, value: &Value) {
        let is_steady = |key: &str| !matches!(key, "face" | "faces" | "item" | "z" | "dzx" | "text" | "source");
        match value {
            Value::Number(number) => self.number(number.as_f64().unwrap_or_default()),
            Value::Bool(flag) => self.number(u8::from(*flag).into()),
            Value::Array(items) => {
                for item in items {
                    self.json(item);
                }
            }
            Value::Object(fields) => {
                for (_, field) in fields.iter().filter(|(key, _)| is_steady(key)) {
                    self.json(field);
                }
            }
            Value::Null | Value::String(_) => {}
        }
    }
}

impl Replay {
    /// That of the present step, with the pixel whose history is shown. At the start and at the end, words are about the whole run.
    pub fn fingerprint(&self, pixel: Option<(u16, u16)>) -> String {
        let scene = &self.narrator.scene;
        let view = self.view();
        let mut print = Print::default();
        for (_, value) in scene.file.convention.unwrap_or_default().fields() {
            print.text(&value);
        }
        let add_sample = |print: &mut Print, sample: Sample| {
            print.text(&sample.face().map_or(String::new(), |face| scene.object_name(face)));
            print.number(view.distance(sample.depth()));
        };
        let add_pixels = |print: &mut Print, picture: &Target, area: Rect| {
            for y in area.rows() {
                let row = &picture.row(y)[area.x0.into()..area.x1.into()];
                for run in row.chunk_by(|a, b| a.face() == b.face()) {
                    print.number(run.len() as f64);
                    add_sample(print, run[0]);
                }
            }
        };
        for (_, sample) in pixel.map_or(Vec::new(), |pixel| covering(view, pixel)) {
            add_sample(&mut print, sample);
        }
        let Some(event) = self.event().filter(|_| !self.is_over()) else {
            let Bounds { min, max, .. } = view.world().bounds();
            for number in [self.steps.len() as f64].into_iter().chain(min.to_array()).chain(max.to_array()) {
                print.number(number);
            }
            if let Some(picture) = &self.final_picture {
                add_pixels(&mut print, picture, view.frame());
            }
            return format!("{:08x}", print.0.sum());
        };
        print.text(event.kind().into());
        print.json(&serde_json::to_value(event).unwrap_or_default());
        print.number(self.position().part.map_or(-1.0, |part| part as f64));
        if let Some(polygon) = event.polygon().filter(|polygon| polygon.face < view.world().face_count()) {
            print.text(&scene.object_name(polygon.face));
        }
        let mut is_span = false;
        event.each_span(|span, _| {
            is_span = true;
            add_sample(&mut print, span.sample(span.x0));
            add_sample(&mut print, span.sample(span.x1.saturating_sub(1).max(span.x0)));
        });
        for &stored in self.state().before.iter().filter(|_| is_span) {
            add_sample(&mut print, stored);
        }
        if let Some(area) = present_area(self).map(|area| area.intersect(view.frame())).filter(|it| !it.is_empty()) {
            add_pixels(&mut print, &self.state().picture, area);
        }
        let scan = &self.state().ledger.scan;
        print.number(scan.row.map_or(-1.0, f64::from));
        if event.polygon().is_none() {
            for edge in scan.edges() {
                print.number(edge.x_on_row);
            }
        }
        format!("{:08x}", print.0.sum())
    }
}
