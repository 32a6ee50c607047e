//! A user's program, and how it wants its input.

use std::time::Duration;

use crate::text::quoted;

#[derive(Clone, Debug)]
pub struct Program {
    pub command: String,
    /// How long it may print nothing.
    pub patience: Duration,
    pub only_triangles: bool,
    pub larger_is_nearer: bool,
}

impl Program {
    pub const USUAL_SECONDS: u32 = 10;

    pub fn new(command: &str) -> Self {
        let patience = Duration::from_secs(Self::USUAL_SECONDS.into());
        Self { command: command.into(), patience, only_triangles: false, larger_is_nearer: false }
    }

    /// Windows PowerShell drops the double quotes within an argument, so single ones are used where they mean the same.
    fn command_to_paste(&self) -> String {
        let starts_word = |at: usize| at == 0 || self.command[..at].ends_with(' ');
        let mut opening_quotes = self.command.match_indices('"').step_by(2);
        let means_the_same = !self.command.contains('\'') && opening_quotes.all(|(at, _)| starts_word(at));
        if cfg!(windows) && means_the_same { self.command.replace('"', "'") } else { self.command.clone() }
    }

    /// The flags that name it again.
    pub fn flags(&self) -> String {
        let mut flags = format!("--plugin {}", quoted(&self.command_to_paste()));
        if self.only_triangles {
            flags += " --triangles";
        }
        if self.larger_is_nearer {
            flags += " --nearer larger";
        }
        if self.patience.as_secs() != u64::from(Self::USUAL_SECONDS) {
            flags += &format!(" --plugin-timeout {}", self.patience.as_secs());
        }
        flags
    }
}
