//! The objects that the line of sight through a pixel meets.

use zstep_api::PolygonId;

use super::narrator::Narrator;
use super::sentence::{Sentence, say};
use super::watch::covering;
use crate::text::{bare, listed, pluralize, printable};

/// A sentence names no more objects than this.
const NAMED: usize = 3;

pub struct Hit {
    /// The object's nearest polygon on the line.
    pub polygon: PolygonId,
    pub name: String,
    pub distance: f64,
    /// That distance as the scene's depth, with the decimals that tell it from the others.
    pub depth: String,
}

pub struct Sighting {
    pub pixel: (u16, u16),
    /// The nearest first.
    pub hits: Vec<Hit>,
}

impl Sighting {
    pub fn of(narrator: &Narrator, pixel: (u16, u16)) -> Self {
        let mut samples = covering(&narrator.view, pixel);
        samples.sort_by_key(|(_, sample)| sample.to_bits());
        let mut hits: Vec<Hit> = Vec::new();
        for (polygon, sample) in samples {
            let name = printable(&narrator.scene.object_name(polygon.face));
            if hits.iter().all(|hit| hit.name != name) {
                hits.push(Hit {
                    polygon,
                    name,
                    distance: narrator.view.distance(sample.depth()),
                    depth: String::new(),
                });
            }
        }
        let written = |hit: &Hit, decimals: usize| bare(&format!("{:.decimals$}", narrator.units.depth(hit.distance)));
        let tells_apart =
            |&decimals: &usize| hits.windows(2).all(|two| written(&two[0], decimals) != written(&two[1], decimals));
        // On paper, depths are often quarters.
        let least = if narrator.units.is_perspective { 1 } else { 2 };
        let decimals = (least..6).find(tells_apart).unwrap_or(least);
        for hit in &mut hits {
            hit.depth = written(hit, decimals);
        }
        Self { pixel, hits }
    }

    pub fn sentence(&self) -> Sentence {
        let line = format!("The line of sight through pixel {:?} meets", self.pixel);
        let mut met: Vec<String> =
            self.hits.iter().take(NAMED).map(|hit| format!("{} at depth {}", hit.name, hit.depth)).collect();
        met.extend((self.hits.len() > NAMED).then(|| pluralize(self.hits.len() - NAMED, "more object")));
        let met = listed(&met);
        match &self.hits[..] {
            [] => say!("{line} nothing. ", "The background belongs there.", ""),
            [Hit { name, .. }] => say!("{line} only {met}. ", "So {name} belongs there.", ""),
            [first @ Hit { name, .. }, second, ..] if first.depth == second.depth => {
                say!("{line} {met}. ", "They tie, and {name} belongs there.", "")
            }
            [Hit { name, .. }, ..] => say!("{line} {met}. ", "The nearest, {name}, belongs there.", ""),
        }
    }
}
