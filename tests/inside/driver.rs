//! A user's hands and eyes.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Shape, TextureId, Vec2, vec2};
use macroquad::miniquad::{KeyCode, KeyMods};
use tempfile::TempDir;

use crate::platform::{Stopwatch, Storage};
use crate::run::Registry;
use crate::scene::Source;
use crate::window::shell::App;
use crate::window::shell::keyboard::Stroke;
use crate::window::state::{Grip, WindowState};
use crate::window::{Launch, TabId};

pub const SCENE: &str = r#"Scene(
    version: 1,
    title: "Two squares",
    size: (24, 16),
    cameras: [Pixels],
    polygons: [
        // This comment is to stay.
        (name: "A", outline: [(1, 1), (1, 7), (7, 7), (7, 1)], plane: (0, 0, 1, -3)),
        (name: "B", outline: [(9, 1), (9, 7), (15, 7), (15, 1)], plane: (0, 0, 1, -6)),
    ],
)
"#;

/// A user's folder. It holds `scene.ron`, and what the window remembers.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("scene.ron", SCENE);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Saves as an editor does, by putting a new file in place of the old.
    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path("draft"), text).unwrap();
        fs::rename(self.path("draft"), self.path(name)).unwrap();
    }

    pub fn recovery_copies(&self) -> Vec<serde_json::Value> {
        let storage = Storage::in_folder(self.path("state"));
        let names = storage.names().into_iter().filter(|name| name.starts_with("recovery"));
        names.map(|name| serde_json::from_str(&storage.read(&name).unwrap()).unwrap()).collect()
    }

    pub fn start(&self, registry: Registry, launch: Launch) -> Window {
        let context = Context::default();
        let state = WindowState::new(registry, launch, Storage::in_folder(self.path("state")), || {});
        let app = App::new(&context, state);
        let size = vec2(1440.0, 900.0);
        Window { context, app, size, seconds: 0.0, texts: Vec::new(), pictures: Vec::new(), has_focus_ring: false }
    }

    pub fn open(&self, source: Source, tab: TabId) -> Window {
        let mut window =
            self.start(Registry::default(), Launch { source: Some(source), tab: Some(tab), ..Launch::default() });
        window.settle();
        window
    }

    pub fn step(&self, builtin: &str) -> Window {
        self.open(Source::parse(builtin).unwrap(), TabId::Step)
    }

    pub fn lesson(&self) -> Window {
        self.open(Source::File(self.path("scene.ron")), TabId::Lesson)
    }

    pub fn edit(&self) -> Window {
        self.open(Source::File(self.path("scene.ron")), TabId::Edit)
    }
}

#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub rect: Rect,
    /// In the device's pixels.
    pub size: f32,
    /// What its letters cover, clipped or not, and whether some of that is cut off.
    pub ink: Rect,
    pub is_cut: bool,
}

/// Dropping it is a kill: nothing is asked, and nothing is written.
pub struct Window {
    context: Context,
    pub app: App,
    /// In the device's pixels.
    pub size: Vec2,
    seconds: f64,
    /// What the last frame showed, from back to front.
    pub texts: Vec<Text>,
    pub pictures: Vec<Rect>,
    pub has_focus_ring: bool,
}

impl Window {
    pub fn state(&self) -> &WindowState {
        &self.app.state
    }

    pub fn scene_text(&self) -> String {
        self.state().document.text().into()
    }

    pub fn focused(&self) -> Option<egui::Id> {
        self.context.memory(|memory| memory.focused())
    }

    pub fn screen(&self) -> Rect {
        self.context.screen_rect()
    }

    /// As in the event loop, typed characters join a frame that has begun.
    fn run(&mut self, events: Vec<Event>, mut typed: Vec<Event>) {
        self.seconds += 0.02;
        let screen = Rect::from_min_size(Pos2::ZERO, self.size / self.context.pixels_per_point());
        let input = RawInput { screen_rect: Some(screen), time: Some(self.seconds), events, ..RawInput::default() };
        let output = self.context.run(input, |context| {
            context.input_mut(|input| input.events.append(&mut typed));
            self.app.update(context, 1.0);
        });
        self.texts.clear();
        self.pictures.clear();
        self.has_focus_ring = false;
        for shape in output.shapes {
            self.see(shape.shape, shape.clip_rect.intersect(screen), output.pixels_per_point);
        }
    }

    fn see(&mut self, shape: Shape, clip: Rect, density: f32) {
        match shape {
            Shape::Vec(shapes) => {
                for shape in shapes {
                    self.see(shape, clip, density);
                }
            }
            Shape::Text(text) => {
                let rect = text.galley.rect.translate(text.pos.to_vec2()).intersect(clip);
                if let Some(section) = text.galley.job.sections.first().filter(|_| rect.is_positive()) {
                    let size = section.format.font_id.size * density;
                    let ink = text.galley.mesh_bounds.translate(text.pos.to_vec2());
                    let is_cut = text.galley.elided || !clip.expand(1.0).contains_rect(ink);
                    self.texts.push(Text { text: text.galley.text().trim().into(), rect, size, ink, is_cut });
                }
            }
            Shape::Rect(rect) if rect.stroke == (2.0, self.app.state.theme.accent).into() => self.has_focus_ring = true,
            Shape::Mesh(mesh) if mesh.texture_id != TextureId::default() => self.pictures.push(mesh.calc_bounds()),
            _ => {}
        }
    }

    pub fn frame(&mut self) {
        self.run(Vec::new(), Vec::new());
    }

    /// egui lays some things out over several frames.
    pub fn look(&mut self) {
        for _ in 0..3 {
            self.frame();
        }
    }

    /// Lets a moment pass, after which no click is half of a double click.
    pub fn pause(&mut self) {
        self.seconds += 0.7;
        self.frame();
    }

    #[track_caller]
    pub fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        let started = Stopwatch::start();
        self.frame();
        while !holds(self) {
            assert!(started.ms() < 60_000.0, "it never happened; the window shows {:#?}", self.all_text());
            std::thread::sleep(Duration::from_millis(2));
            self.frame();
        }
    }

    #[track_caller]
    pub fn settle(&mut self) {
        self.wait_until(|window| !window.app.is_busy());
        self.look();
    }

    #[track_caller]
    pub fn wait_for(&mut self, part: &str) {
        self.wait_until(|window| window.shows(part));
        self.look();
    }

    pub fn all_text(&self) -> Vec<&str> {
        self.texts.iter().map(|text| text.text.as_str()).collect()
    }

    pub fn shows(&self, part: &str) -> bool {
        self.texts.iter().any(|text| text.text.contains(part))
    }

    /// The frontmost text that is this label, or failing that, that begins with it.
    #[track_caller]
    pub fn find(&self, label: &str) -> Text {
        let exactly = self.texts.iter().rfind(|text| text.text == label);
        let found = exactly.or(self.texts.iter().rfind(|text| text.text.starts_with(label)));
        found.unwrap_or_else(|| panic!("`{label}` is not among {:#?}", self.all_text())).clone()
    }

    /// Where a position in the Edit tab's overview shows. That picture is drawn first.
    pub fn in_overview(&self, position: glam::DVec2) -> Pos2 {
        self.pictures[0].min + vec2(position.x as f32, position.y as f32)
    }

    /// The lines of the chosen thing's handles.
    pub fn handles(&self) -> Vec<(Grip, Vec<Pos2>)> {
        let state = self.state();
        let Some(view) = state.editor.overview.frames.frame.as_ref().map(|frame| &frame.view) else {
            return Vec::new();
        };
        let handles = state.editor.selection.and_then(|selection| state.handles(selection));
        let lines = handles.filter(|_| !self.pictures.is_empty()).into_iter().flat_map(|handles| handles.lines(view));
        lines.map(|(grip, line)| (grip, line.into_iter().map(|at| self.in_overview(at)).collect())).collect()
    }

    /// The largest picture, or in the Edit tab, the camera's.
    pub fn picture(&self) -> Option<Rect> {
        if self.state().tab == TabId::Edit {
            return self.pictures.last().copied();
        }
        let (width, height) = self.state().viewpoint.size;
        let has_its_shape =
            |rect: &Rect| (rect.aspect_ratio().abs() * f32::from(height) / f32::from(width) - 1.0).abs() < 0.01;
        let is_candidate = |rect: &Rect| has_its_shape(rect) || !self.pictures.iter().any(has_its_shape);
        self.pictures.iter().copied().filter(is_candidate).max_by(|a, b| a.area().total_cmp(&b.area()))
    }

    /// Where the middle of a pixel shows, while the picture is not zoomed.
    pub fn pixel(&self, x: u16, y: u16) -> Pos2 {
        let (width, height) = self.state().viewpoint.size;
        let share = (vec2(x.into(), y.into()) + Vec2::splat(0.5)) / vec2(width.into(), height.into());
        self.picture().unwrap().lerp_inside(share)
    }

    pub fn point_at(&mut self, at: Pos2) {
        self.run(vec![Event::PointerMoved(at)], Vec::new());
    }

    pub fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.run(vec![Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }], Vec::new());
    }

    /// With no pause before it.
    pub fn tap(&mut self, at: Pos2) {
        self.point_at(at);
        // A tooltip lies over its button for the one frame in which egui measures it.
        self.frame();
        self.button(at, PointerButton::Primary, true);
        self.button(at, PointerButton::Primary, false);
        self.look();
    }

    pub fn click_at(&mut self, at: Pos2) {
        self.pause();
        self.tap(at);
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.click_at(self.find(label).rect.center());
    }

    pub fn click_pixels(&mut self, pixels: &[(u16, u16)]) {
        for &(x, y) in pixels {
            self.click_at(self.pixel(x, y));
        }
    }

    /// Clicks the field to the right of a caption.
    #[track_caller]
    pub fn click_field(&mut self, caption: &str) {
        let captions = self.texts.iter().filter(|text| text.text == caption);
        let caption = captions.map(|text| text.rect).min_by(|a, b| a.left().total_cmp(&b.left())).unwrap();
        let is_beside = |rect: &Rect| rect.left() > caption.right() && rect.y_range().contains(caption.center().y);
        let beside = self.texts.iter().map(|text| text.rect).filter(is_beside);
        self.click_at(beside.min_by(|a, b| a.left().total_cmp(&b.left())).unwrap().center());
    }

    pub fn drag(&mut self, button: PointerButton, from: Pos2, to: Pos2) {
        self.pause();
        self.point_at(from);
        self.button(from, button, true);
        for share in [0.3, 0.6, 1.0] {
            self.point_at(from.lerp(to, share));
        }
        self.button(to, button, false);
        self.look();
    }

    pub fn turn_wheel(&mut self, at: Pos2, notches: f32) {
        self.point_at(at);
        let unit = egui::MouseWheelUnit::Line;
        self.run(vec![Event::MouseWheel { unit, delta: vec2(0.0, notches), modifiers: Modifiers::NONE }], Vec::new());
        self.look();
    }

    /// A key that is the same on every layout.
    pub fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.run(vec![event(true), event(false)], Vec::new());
        self.look();
    }

    pub fn strike(&mut self, stroke: Stroke) {
        self.run(Vec::new(), stroke.events(|| None));
        self.look();
    }

    /// A capital is typed with Shift.
    fn character(&mut self, typed: char, is_command: bool) {
        let logo = is_command && cfg!(target_os = "macos");
        let modifiers = KeyMods { shift: typed.is_uppercase(), ctrl: is_command && !logo, alt: false, logo };
        self.strike(Stroke { code: KeyCode::Unknown, typed: Some(typed), modifiers, is_repeat: false });
    }

    pub fn type_text(&mut self, text: &str) {
        for typed in text.chars() {
            if typed == '\n' { self.press(Key::Enter) } else { self.character(typed, false) }
        }
    }

    pub fn ctrl(&mut self, typed: char) {
        self.character(typed, true);
    }

    /// Replaces all the text of the field that has the focus.
    pub fn replace_text(&mut self, text: impl AsRef<Path>) {
        self.ctrl('a');
        self.run(Vec::new(), vec![Event::Text(text.as_ref().display().to_string())]);
        self.look();
    }

    pub fn paste(&mut self, text: &str) {
        self.run(Vec::new(), vec![Event::Paste(text.into())]);
        self.look();
    }

    pub fn set_depth(&mut self, polygon: &str, depth: &str) {
        self.click_polygon(polygon);
        self.click_field("Depth");
        self.type_text(depth);
    }

    /// Clicks its row in the list of objects.
    pub fn click_polygon(&mut self, name: &str) {
        let row = self.texts.iter().find(|text| text.text == name).unwrap();
        self.click_at(row.rect.center());
    }
}

/// The name and the depth of each polygon in a scene's text.
pub fn depths(text: &str) -> Vec<(String, f64)> {
    let scene = crate::scene::Scene::blank(&Source::NEW).with_text(&Source::NEW, text).unwrap();
    let polygons = scene.file.polygons.iter().enumerate();
    polygons.map(|(index, polygon)| (scene.file.polygon_name(index), polygon.vertices()[0].z)).collect()
}

#[track_caller]
pub fn assert_depths(text: &str, expected: &[(&str, f64)]) {
    let found = depths(text);
    let found: Vec<(&str, f64)> = found.iter().map(|(name, depth)| (name.as_str(), *depth)).collect();
    assert_eq!(found, expected, "in {text}");
}
