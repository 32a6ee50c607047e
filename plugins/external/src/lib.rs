//! Runs a program in any language as an algorithm: polygons go to its standard input, and events come from its
//! standard output, a JSON object a line.

mod child;
mod input;
mod output;

use std::time::Duration;

use child::Program;
use output::Reader;
use zstep_api::{About, Algorithm, Counter, Event, Prepared, Sink, Stop, Target, View};

/// The version of the protocol. It is the second word of the input.
pub const PROTOCOL: u32 = 1;

/// The registry's entry for a command line. A program that prints nothing for `patience` is ended.
pub fn algorithm(command: &str, patience: Duration) -> Algorithm {
    let about = About::new("external", "Your program", &format!("Runs `{command}`; its time includes the pipe."))
        .tabulating()
        .counters(&[Counter::Spans, Counter::PixelsWritten]);
    let command = command.to_owned();
    Algorithm::new(about.clone(), move |_, _| {
        Ok(Box::new(External { command: command.clone(), patience, about: about.clone() }))
    })
}

struct External {
    command: String,
    patience: Duration,
    about: About,
}

impl Prepared for External {
    fn run_fast(&mut self, view: &View, target: &mut Target) -> Result<(), Stop> {
        self.run_traced(view, target, &mut |_: Event, _: u8| Ok(()))
    }

    fn run_traced(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        sink.phase("write_polygons");
        target.clear();
        let polygons = input::polygons(view)?;
        let mut program =
            Program::start(&self.command, input::text(view, &polygons), self.patience).map_err(Stop::Failed)?;
        sink.phase("program_and_pipe");
        let mut reader = Reader::new(view, &polygons, &mut self.about);
        loop {
            let failed = |cause: String, program: &mut Program| {
                Stop::Failed(format!("`{}` {cause}{}", self.command, program.end()))
            };
            let line = match program.next_line(|| sink.is_listening()) {
                Ok(Some(line)) => line,
                Ok(None) => return if sink.is_listening() { Ok(()) } else { Err(Stop::Asked) },
                Err(cause) => return Err(failed(format!("{cause} after step {}", reader.steps()), &mut program)),
            };
            if let Some((mut event, depth)) = reader.read(&line).map_err(|cause| failed(cause, &mut program))? {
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
}

fn draw(event: &mut Event, target: &mut Target) {
    match event {
        Event::SpanDrawn { span, tested: true, written } => *written = span.test(target.row_mut(span.y)),
        _ => event.each_span(|span, _| span.paint(target.row_mut(span.y))),
    }
}
