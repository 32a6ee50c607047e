use corosensei::{Coroutine, CoroutineResult};

use crate::{Event, Stop, Target, Tracing, View};

type Outcome<P> = (P, Result<Target, Stop>);
type Run<P> = fn(&mut P, &View, &mut Target, &mut Tracing) -> Result<(), Stop>;

/// A run that is pulled one event at a time. See [`Steppable::steps`](crate::Steppable::steps).
pub struct Steps<P> {
    /// It is resumed with whether to go on.
    run: Coroutine<bool, Event, Outcome<P>>,
    outcome: Option<Outcome<P>>,
}

impl<P: 'static> Steps<P> {
    pub(crate) fn new(mut plugin: P, view: View, run: Run<P>) -> Self {
        let run = Coroutine::new(move |yielder, _| {
            let mut target = Target::new(view.frame());
            let mut sink = |event: Event, _: u8| if yielder.suspend(event) { Ok(()) } else { Err(Stop::Asked) };
            let result = run(&mut plugin, &view, &mut target, &mut Tracing::new(&mut sink));
            (plugin, result.map(|()| target))
        });
        Self { run, outcome: None }
    }

    /// Ends the run where it is. Hands back the plugin, with the picture if the run was complete.
    pub fn finish(mut self) -> Outcome<P> {
        loop {
            if let Some(outcome) = self.outcome.take() {
                return outcome;
            }
            self.resume(false);
        }
    }

    fn resume(&mut self, go_on: bool) -> Option<Event> {
        match self.run.resume(go_on) {
            CoroutineResult::Yield(event) => return Some(event),
            CoroutineResult::Return(outcome) => self.outcome = Some(outcome),
        }
        None
    }
}

impl<P: 'static> Iterator for Steps<P> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if self.outcome.is_some() { None } else { self.resume(true) }
    }
}
