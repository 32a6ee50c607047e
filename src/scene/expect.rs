//! Holds a picture against a scene's `expect` list.

use rustc_hash::FxHashMap;
use zstep_api::Target;

use super::{Diagnostic, Expect, Scene};

impl Scene {
    /// How many items `expect` has.
    pub fn expectation_count(&self) -> usize {
        self.file.expect.len()
    }

    /// The expectations that do not hold in a picture from the first camera, at the scene's own size.
    pub fn failed_expectations(&self, picture: &Target) -> Vec<Diagnostic> {
        if self.file.expect.is_empty() {
            return Vec::new();
        }
        let text = self.scene_text();
        let first_pixels = self.first_pixels(picture);
        let entries = self.file.expect.iter().zip(text.root().at("expect").items());
        let failures = entries.filter_map(|(expect, item)| {
            let error = text.error(item.value, self.failure(expect, picture, &first_pixels)?);
            Some(match expect.pixel().or_else(|| first_pixels.get(expect.name()?).copied()) {
                Some((x, y)) => error.help(format!("`zstep explain` with `--pixel {x},{y}` tells why")),
                None => error.help("it is covered, turned away, too thin or out of view"),
            })
        });
        failures.collect()
    }

    fn failure(
        &self,
        expect: &Expect,
        picture: &Target,
        first_pixels: &FxHashMap<String, (u16, u16)>,
    ) -> Option<String> {
        match (expect, expect.pixel()) {
            (Expect::Visible(name), _) => {
                (!first_pixels.contains_key(name)).then(|| format!("`{name}` should be visible, but no pixel shows it"))
            }
            (Expect::Hidden(name), _) => {
                first_pixels.get(name).map(|pixel| format!("`{name}` should be hidden, but pixel {pixel:?} shows it"))
            }
            (_, pixel) => {
                let (x, y) = pixel?;
                let face =
                    (x < picture.frame().x1 && y < picture.frame().y1).then(|| picture.get(x, y).face()).flatten();
                (face.map(|face| self.object_name(face)).as_deref() != expect.name()).then(|| {
                    let [wanted, shown] = [expect.name().map(str::to_owned), face.map(|face| self.face_name(face))]
                        .map(|name| name.map_or("the background".to_owned(), |name| format!("`{name}`")));
                    format!("pixel ({x}, {y}) should show {wanted}, but shows {shown}")
                })
            }
        }
    }

    /// For each name that is visible, a pixel that shows it.
    fn first_pixels(&self, picture: &Target) -> FxHashMap<String, (u16, u16)> {
        let polygons = self.file.polygons.len();
        let mut pixels = vec![None; polygons + self.file.models.len()];
        for y in 0..picture.frame().y1 {
            for (face, x) in picture.row(y).iter().zip(0..).filter_map(|(sample, x)| Some((sample.face()?, x))) {
                let object = self.model_of(face).map_or(face as usize, |(model, _)| polygons + model);
                pixels[object].get_or_insert((x, y));
            }
        }
        self.file.object_names().zip(pixels).filter_map(|(name, pixel)| Some((name, pixel?))).collect()
    }
}
