//! What the scene tests share.

use std::path::PathBuf;

use glam::DVec3;
use proptest::test_runner::{Config, RngSeed};
use zstep::scene::{Diagnostic, Loader, Scene, Source};
use zstep_api::{Projector, Silent, Target};

/// A square and a triangle that rises from one of its sides.
pub const OBJ: &str = "v 0 0 0\nv 2.5 0 0\nv 2.5 1 0\nv 0 1 0\nv 1 0.5 -3\nf 1 2 3 4\nf 1 5 2\n";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, bytes) in files {
            folder.write(name, bytes);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn source(&self, name: &str) -> Source {
        Source::File(self.path(name))
    }

    pub fn load(&self, name: &str) -> Result<Scene, Diagnostic> {
        load(&self.source(name))
    }
}

pub fn load(source: &Source) -> Result<Scene, Diagnostic> {
    Loader::default().load(source, &mut |_| {})
}

pub fn load_bytes(name: &str, bytes: impl AsRef<[u8]>) -> Result<Scene, Diagnostic> {
    load(&Source::lone(name, bytes.as_ref()))
}

pub fn ron(text: &str) -> Scene {
    load_bytes("test.ron", text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Every face's vertices in the world.
pub fn faces(scene: &Scene) -> Vec<Vec<DVec3>> {
    let vertices = |face| {
        let (copy, number) = scene.world.locate(face);
        copy.mesh.corners(number).map(|vertex| copy.world_from_mesh.transform_point3(vertex)).collect()
    };
    (0..scene.world.face_count()).map(vertices).collect()
}

/// The picture from the first camera.
pub fn render(scene: &Scene, size: (u16, u16)) -> Target {
    let view = scene.view(scene.camera(0, size), size);
    let mut target = Target::new(view.frame());
    Projector::default()
        .each_polygon(&view, &mut Silent, |polygon, tracer| target.scan_convert(polygon, tracer).map(drop))
        .unwrap();
    target
}

/// A report without the line of the file that it quotes, in which a test would find its own input again.
pub fn own_words(report: &Diagnostic) -> String {
    let is_quote = |line: &str| line.split_once(" |").is_some_and(|(number, _)| number.trim().parse::<u32>().is_ok());
    report.to_string().split_inclusive('\n').filter(|line| !is_quote(line)).collect()
}

#[track_caller]
pub fn assert_says(report: &Diagnostic, line: Option<usize>, parts: &[&str]) {
    assert_eq!(report.line(), line, "{report}");
    for part in parts {
        assert!(own_words(report).contains(part), "no `{part}` in:\n{report}");
    }
}

/// `str::replace` for a case that would test nothing if the text stayed as it is.
#[track_caller]
pub fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}` in:\n{text}");
    text.replace(old, new)
}

/// A text in each Unicode encoding, with and without a mark, and with each kind of line end and some strays.
pub fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.push(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        forms.push(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        forms.push(text.into_bytes());
    }
    let line_ends = [
        "\r",
        "\r\n",
        "\r\r\n",
        " \t\n\n  ",
        "\x0c\n",
        "\0\n",
        "\x1b[0m\n\x1b[1;32m",
        "\n\u{feff}",
        "\u{a0}\n\u{200b}",
    ];
    forms.extend(line_ends.map(|end| text.replace('\n', end).into_bytes()));
    forms.extend(["", "\x1a", "\0\0\0\0"].map(|tail| format!("{}{tail}", text.trim_end()).into_bytes()));
    forms
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn failures(scene: &Scene, size: (u16, u16)) -> Vec<Diagnostic> {
    scene.failed_expectations(&render(scene, size)).into_iter().map(|(_, report)| report).collect()
}
