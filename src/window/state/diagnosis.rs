//! What the probes have found in the user's program.

use zstep_api::Stop;

use crate::diagnose::{Finding, Report, examine};
use crate::platform::Task;
use crate::run::Program;
use crate::scene::Source;

enum News {
    Probe(&'static str),
    Done(Result<Report, Stop>),
}

#[derive(Default)]
pub struct Diagnosis {
    task: Option<Task<News>>,
    /// The probes that have been begun, in order.
    pub probes: Vec<&'static str>,
    pub report: Option<Result<Report, Stop>>,
}

impl Diagnosis {
    pub fn start(program: Program) -> Self {
        let task = Task::start(move |outbox| {
            let report = examine(&program, &outbox.cancellation, &mut |probe| outbox.send(News::Probe(probe)));
            outbox.send(News::Done(report));
        });
        Self { task: Some(task), ..Self::default() }
    }

    pub fn poll(&mut self) {
        while let Some(news) = self.task.as_mut().and_then(Task::poll) {
            match news {
                News::Probe(name) => self.probes.push(name),
                News::Done(report) => {
                    self.report = Some(report);
                    self.task = None;
                }
            }
        }
    }

    pub fn cancel(&mut self) {
        self.task = None;
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn findings(&self) -> &[Finding] {
        self.report.as_ref().and_then(|report| report.as_ref().ok()).map_or(&[], |report| &report.findings)
    }

    /// The finding whose picture a scene is.
    pub fn finding_in(&self, source: &Source) -> Option<&Finding> {
        self.findings().iter().find(|finding| finding.viewpoint.scene.source == *source)
    }
}
