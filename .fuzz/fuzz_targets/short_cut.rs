//! The short cuts for plain OBJ lines, and for large files, give what the long way gives.

#![no_main]

use zstep::scene::{Loader, Source};

/// Each face's corners, or the line of the error.
fn read(text: &[u8]) -> Result<Vec<Vec<[f64; 3]>>, Option<usize>> {
    let scene = Loader::default().load(&Source::lone("fuzz.obj", text), &mut |_| {}).map_err(|error| error.line())?;
    let mesh = &scene.world.models()[0].mesh;
    Ok((0..mesh.face_count()).map(|face| mesh.corners(face).map(|corner| corner.to_array()).collect()).collect())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Only these letters, so that nearly every line is at the edge of being plain.
    const LETTERS: &[u8] = b"vf0123456789 /.-\n \n1e+";
    let letter = |byte: &u8| if LETTERS.contains(byte) { *byte } else { LETTERS[usize::from(*byte) % LETTERS.len()] };
    let text = format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}\n", String::from_utf8_lossy(&Vec::from_iter(bytes.iter().map(letter))));
    // The first takes no line with a comment, and the second only what is long.
    let long_way = read(text.replace('\n', " #\n").as_bytes());
    assert_eq!(read(text.as_bytes()), long_way);
    if long_way.is_ok() {
        assert_eq!(read((text + &"v 0 0 0\n".repeat(40)).as_bytes()), long_way);
    }
});
