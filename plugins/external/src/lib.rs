//! Runs a program in any language as an algorithm: polygons go to its standard input, and events come from its
//! standard output, a JSON object a line.

mod child;
mod input;
mod keeper;
mod line;
mod output;
mod shapes;
mod sources;
mod words;

use std::time::Duration;

use child::Process;
pub use input::PROTOCOL;
use output::Reader;
use shapes::Shapes;
use sources::Sources;
use zstep_api::internal::RunFacts;
use zstep_api::{About, Algorithm, Choice, Counter, Event, Options, Prepared, Remarks, Sink, Stop, Target, View};

/// A module that speaks the protocol for a rasterizer in Python.
pub const PYTHON_MODULE: &str = include_str!("../hooks/zstep.py");
/// The same for C++.
pub const CPP_HEADER: &str = include_str!("../hooks/zstep.h");

/// What is settled for every run of a program.
#[derive(Clone)]
pub struct Setup {
    pub command: String,
    /// A program that prints nothing for so long is ended.
    pub patience: Duration,
    /// All depths that it is sent lie between these two.
    pub z_range: Option<(f64, f64)>,
    /// Whether it is sent the mesh and the camera, and projects for itself.
    pub gets_world: bool,
}

/// The registry's entry for a program. `defaults` are pairs of an option and its value, unless another is chosen.
pub fn algorithm(setup: Setup, defaults: &[(&str, &str)]) -> Algorithm {
    let mut about = About::new("external", "Your program", &format!("Runs `{}`.", setup.command))
        .tabulating()
        .counters(&[Counter::Spans, Counter::PixelsWritten])
        .option(Choice::words("polygons", &["whole", "triangles"], "What it is sent"))
        .option(Choice::words("nearer", &["smaller", "larger"], "For larger, it is sent -z"))
        .option(Choice::words("rows", &["down", "up"], "For up, what it draws is turned over"));
    about.options.retain(|choice| !setup.gets_world || choice.name != "nearer");
    for choice in &mut about.options {
        if let Some((_, value)) = defaults.iter().find(|(name, _)| *name == choice.name) {
            choice.default = (*value).into();
        }
    }
    Algorithm::new(about.clone(), move |_, options| {
        Ok(Box::new(External {
            setup: setup.clone(),
            options: options.clone(),
            about: about.clone(),
            remarks: Remarks::default(),
        }))
    })
}

struct External {
    setup: Setup,
    options: Options,
    about: About,
    remarks: Remarks,
}

impl Prepared for External {
    fn run_fast(&mut self, view: &View, target: &mut Target) -> Result<(), Stop> {
        self.run_traced(view, target, &mut |_: Event, _: u8| Ok(()))
    }

    fn run_traced(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        sink.phase("write_polygons");
        target.clear();
        self.remarks.clear();
        let Setup { command, patience, z_range, gets_world } = &self.setup;
        let only_triangles = self.options.get("polygons") == "triangles";
        let view = &view.clone().in_triangles(only_triangles);
        let sign = if self.options.get("nearer") == "larger" { -1.0 } else { 1.0 };
        let polygons = input::polygons(view)?;
        let depth_map = input::depth_map(view, &polygons, sign, *z_range);
        self.remarks.set_facts(RunFacts { depth_map, gets_world: *gets_world, frame_ms: None });
        let text =
            if *gets_world { input::world(view, only_triangles) } else { input::picture(view, &polygons, depth_map) };
        let mut program = Process::start(command, text, *patience, view.culls_back_faces()).map_err(Stop::Failed)?;
        sink.phase("program_and_pipe");
        let turns_over = self.options.get("rows") == "up";
        let shapes = Shapes { view, polygons: &polygons, gets_world: *gets_world, turns_over };
        let mut reader = Reader::new(shapes, Sources::of(command), &mut self.about, &self.remarks);
        loop {
            let failed =
                |cause: String, program: &mut Process| Stop::Failed(format!("`{command}` {cause}{}", program.end()));
            let line = match program.next_line(|| sink.is_listening()) {
                Ok(Some(line)) => line,
                Ok(None) => return if sink.is_listening() { Ok(()) } else { Err(Stop::Asked) },
                Err(cause) => return Err(failed(format!("{cause} after step {}", reader.steps()), &mut program)),
            };
            let steps = reader.read(&line).map_err(|cause| failed(cause, &mut program))?;
            for (mut event, depth) in steps.into_iter().flatten() {
                draw(&mut event, target);
                if sink.wants_events() {
                    sink.step(event, depth)?;
                }
            }
        }
    }

    fn learnt_about(&self) -> Option<About> {
        Some(self.about.clone())
    }

    fn remarks(&self) -> Option<Remarks> {
        Some(self.remarks.clone())
    }
}

fn draw(event: &mut Event, target: &mut Target) {
    match event {
        Event::SpanDrawn { span, tested: true, written } => *written = span.test(target.row_mut(span.y)),
        _ => event.each_span(|span, _| span.paint(target.row_mut(span.y))),
    }
}
