//! Holds a program against itself. A face that it draws alone, and loses where it is clearly the nearest, is a fault by
//! any conventions. So is a pixel that a face gets only among others.

use rustc_hash::FxHashMap;
use zstep_api::Stop;

use super::filling::Claim;
use super::inquiry::Inquiry;
use super::layout::Layout;
use super::mistakes::{Mistakes, Spared, WELL_INSIDE, claim};
use super::probes::hiding::Control;
use super::trial::{Sent, Trial};
use crate::diagnose::pixels::Pixel;

/// No more faces of one picture are drawn alone.
const MOST_SUSPECTS: usize = 4;

/// Where a face among others is not as it is alone.
#[derive(Clone)]
pub struct Lapse {
    pub trial: Trial,
    pub face: u32,
    /// The first is the one to look at.
    pub pixels: Vec<Pixel>,
}

impl Inquiry<'_> {
    pub fn mistakes(&self, trial: &Trial, misses_small_faces: bool) -> Mistakes {
        let mut spared = Spared { misses_small_faces, ..self.spared() };
        if trial.layout.probe.camera.is_some() {
            spared = Spared { margin: WELL_INSIDE, depth_reach: WELL_INSIDE + 1.0, ..spared };
        }
        Mistakes::of(trial, self.filling, spared)
    }

    /// The rule only says which faces to suspect, and the program's own picture of each decides.
    pub fn lapse_in(&mut self, trial: &Trial) -> Result<Option<Lapse>, Stop> {
        let mut suspects = FxHashMap::<u32, Vec<Pixel>>::default();
        for (pixel, face) in self.mistakes(trial, true).faces {
            suspects.entry(face).or_default().push(pixel);
        }
        let mut suspects = Vec::from_iter(suspects);
        suspects.sort_by_key(|(face, pixels)| (std::cmp::Reverse(pixels.len()), *face));
        for (face, mut pixels) in suspects.into_iter().take(MOST_SUSPECTS) {
            let alone = self.run_once(trial.layout.with_only(vec![trial.layout.kept()[face as usize]]))?;
            pixels.retain(|&pixel| alone.face(pixel).is_some() != (trial.face(pixel) == Some(face)));
            if alone.crash.is_none() && !pixels.is_empty() {
                let among =
                    |(x, y): Pixel| pixels.iter().filter(|it| it.0.abs_diff(x).max(it.1.abs_diff(y)) <= 2).count();
                let innermost = (0..pixels.len()).rev().max_by_key(|&index| among(pixels[index])).unwrap_or(0);
                pixels.swap(0, innermost);
                return Ok(Some(Lapse { trial: trial.clone(), face, pixels }));
            }
        }
        Ok(None)
    }

    /// Whether the face, or one triangle of it, is gone as a whole.
    pub fn is_dropped(&self, Lapse { trial, face, pixels }: &Lapse) -> bool {
        let shown = trial.showing(*face);
        let pieces: Vec<_> = trial.polygons.iter().filter(|polygon| polygon.face == *face).collect();
        let is_gone = |piece: &&Sent| {
            let is_inside = |&(x, y): &Pixel| {
                claim(piece, self.filling, (x, y)) == Claim::Inside
                    && self.filling.distance(&piece.outline, (x.into(), y.into())) > WELL_INSIDE
            };
            pixels.iter().any(is_inside) && !shown.iter().any(is_inside)
        };
        shown.is_empty() || (pieces.len() > 1 && pieces.iter().any(is_gone))
    }

    /// Whether the face gets most of its lost pixels in another layout of the same polygons.
    pub fn shows_in(&mut self, lapse: &Lapse, layout: Layout) -> Result<bool, Stop> {
        let trial = self.run_once(layout)?;
        let regained = lapse.pixels.iter().filter(|&&pixel| trial.face(pixel) == Some(lapse.face)).count();
        Ok(trial.crash.is_none() && 2 * regained > lapse.pixels.len())
    }

    pub fn is_cured_by(&mut self, lapse: &Lapse, control: Control) -> Result<bool, Stop> {
        self.shows_in(lapse, Layout { control: Some(control), ..lapse.trial.layout.clone() })
    }

    /// Takes polygons away, in ever smaller groups, until none can go and leave a trial that `still_fails`.
    pub fn shrink(&mut self, mut trial: Trial, still_fails: impl Fn(&Self, &Trial) -> bool) -> Result<Trial, Stop> {
        let mut kept = trial.layout.kept();
        let mut group = kept.len().div_ceil(2);
        while group > 0 && !self.has_hung() {
            let before = kept.len();
            let mut first = 0;
            while first < kept.len() && !self.has_hung() {
                let fewer = [&kept[..first], &kept[kept.len().min(first + group)..]].concat();
                let smaller = (!fewer.is_empty()).then(|| self.run_once(trial.layout.with_only(fewer.clone())));
                match smaller.transpose()?.filter(|smaller| still_fails(self, smaller)) {
                    Some(smaller) => {
                        trial = smaller;
                        kept = fewer;
                    }
                    None => first += group,
                }
            }
            // Taking one away can free another, so single ones are tried until none goes.
            group = if group == 1 { usize::from(kept.len() < before) } else { group.div_ceil(2) };
        }
        Ok(trial)
    }

    /// The fewest polygons with which the same face is wrong at the same pixel.
    pub fn shrink_lapse(&mut self, lapse: Lapse) -> Result<Lapse, Stop> {
        let polygon = lapse.trial.layout.kept()[lapse.face as usize];
        let face_in = |trial: &Trial| trial.layout.kept().iter().position(|&kept| kept == polygon).map(|it| it as u32);
        let pixel = lapse.pixels[0];
        let was_dropped = self.is_dropped(&lapse);
        let trial = self.shrink(lapse.trial, |inquiry, trial| {
            let Some(face) = face_in(trial).filter(|_| trial.crash.is_none()) else { return false };
            let smaller = Lapse { trial: trial.clone(), face, pixels: lapse.pixels.clone() };
            inquiry.mistakes(trial, true).faces.contains(&(pixel, face))
                && (!was_dropped || inquiry.is_dropped(&smaller))
        })?;
        Ok(Lapse { face: face_in(&trial).unwrap_or(0), trial, pixels: lapse.pixels })
    }
}
