//! A user's program, and how it wants its input.

use std::time::Duration;

use crate::text::quoted;

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub command: String,
    /// How long it may print nothing.
    pub patience: Duration,
    pub only_triangles: bool,
    pub larger_is_nearer: bool,
    /// All depths that it is sent lie between these two.
    pub z_range: Option<(f64, f64)>,
    /// Whether it is sent the mesh and the camera, and projects for itself.
    pub gets_world: bool,
}

impl Program {
    pub const USUAL_SECONDS: u32 = 10;

    pub fn new(command: &str) -> Self {
        let patience = Duration::from_secs(Self::USUAL_SECONDS.into());
        Self {
            command: command.into(),
            patience,
            only_triangles: false,
            larger_is_nearer: false,
            z_range: None,
            gets_world: false,
        }
    }

    /// Windows PowerShell drops the double quotes within an argument, so single ones are used where they mean the same.
    fn command_to_paste(&self) -> String {
        let starts_word = |at: usize| at == 0 || self.command[..at].ends_with(' ');
        let mut opening_quotes = self.command.match_indices('"').step_by(2);
        let means_the_same = !self.command.contains('\'') && opening_quotes.all(|(at, _)| starts_word(at));
        if cfg!(windows) && means_the_same { self.command.replace('"', "'") } else { self.command.clone() }
    }

    /// The flags that say what it is sent.
    pub fn input_flags(&self) -> Vec<String> {
        let flags = [
            self.gets_world.then(|| "--space world".into()),
            self.only_triangles.then(|| "--triangles".into()),
            self.larger_is_nearer.then(|| "--nearer larger".into()),
            self.z_range.map(|(low, high)| format!("--z-range {}", quoted(&format!("{low},{high}")))),
        ];
        flags.into_iter().flatten().collect()
    }

    /// The flags that name it again.
    pub fn flags(&self) -> String {
        let mut flags = format!("--plugin {}", quoted(&self.command_to_paste()));
        flags.extend(self.input_flags().iter().map(|flag| format!(" {flag}")));
        if self.patience.as_secs() != u64::from(Self::USUAL_SECONDS) {
            flags += &format!(" --plugin-timeout {}", self.patience.as_secs());
        }
        flags
    }
}
