//! A scene inside a link: its text, deflated, in the letters of base64 that are safe in an address.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::ZlibEncoder;

use crate::scene::Scene;

/// Mail programs and course pages cut longer links.
const MAX_LETTERS: usize = 8000;
const MAX_TEXT_BYTES: usize = 1 << 17;

/// An error tells why no link can carry it.
pub fn packed(scene: &Scene) -> Result<String, &'static str> {
    if scene.file.models.iter().any(|model| !model.path.starts_with("builtin:")) {
        return Err("a link cannot carry a model file");
    }
    let mut bytes = Vec::new();
    let fits = scene.text.len() <= MAX_TEXT_BYTES
        && ZlibEncoder::new(scene.text.as_bytes(), Compression::default()).read_to_end(&mut bytes).is_ok();
    let letters = URL_SAFE_NO_PAD.encode(bytes);
    if fits && letters.len() <= MAX_LETTERS { Ok(letters) } else { Err("the scene is too long for a link") }
}

/// The checksum at its end tells a link that was cut short.
#[cfg(any(target_arch = "wasm32", test))]
pub fn unpacked(letters: &str) -> Result<Vec<u8>, &'static str> {
    const DAMAGED: &str = "the scene in it is cut short or damaged; copy the whole link";
    let bytes = URL_SAFE_NO_PAD.decode(letters).map_err(|_| DAMAGED)?;
    let mut text = Vec::new();
    let mut decoder = flate2::read::ZlibDecoder::new(&bytes[..]).take(MAX_TEXT_BYTES as u64 + 1);
    match decoder.read_to_end(&mut text) {
        Ok(length) if length > MAX_TEXT_BYTES => Err("the scene in it is longer than a link may carry"),
        Ok(1..) => Ok(text),
        _ => Err(DAMAGED),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{BUILTIN_SCENES, Source};

    fn scene(text: &str) -> Scene {
        Scene::blank(&Source::NEW).with_text(&Source::NEW, text).unwrap()
    }

    #[test]
    fn every_built_in_scene_fits_a_link_and_comes_back_whole() {
        for builtin in BUILTIN_SCENES {
            assert_eq!(unpacked(&packed(&scene(builtin.text)).unwrap()).unwrap(), builtin.text.as_bytes());
        }
    }

    #[test]
    fn a_link_that_is_cut_anywhere_is_refused() {
        let letters = packed(&scene("Scene(title: \"题\", polygons: [(points: [(1, 1), (9, 1), (9, 8)])])")).unwrap();
        for length in 0..letters.len() {
            assert!(unpacked(&letters[..length]).is_err(), "{length} of {}", letters.len());
        }
    }

    #[test]
    fn what_no_link_can_carry_is_named() {
        assert!(packed(&scene("(models: [(path: \"mine.obj\")])")).unwrap_err().contains("model file"));
        let mut random = fastrand::Rng::with_seed(1);
        let noise: String = (0..10_000).map(|_| random.alphanumeric()).collect();
        assert!(packed(&scene(&format!("(title: \"{noise}\")"))).unwrap_err().contains("too long"));

        let mut bomb = Vec::new();
        ZlibEncoder::new(&vec![b' '; 1 << 20][..], Compression::best()).read_to_end(&mut bomb).unwrap();
        assert!(unpacked(&URL_SAFE_NO_PAD.encode(bomb)).unwrap_err().contains("longer"));
    }
}
