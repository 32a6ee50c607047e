//! Ends a program and all that it has started, however zstep itself ends.

use std::process::{Child, Command};

/// A shell that shares a process group with the program, and kills the group once its own input closes. Only zstep
/// holds the other end of that pipe, so the system closes it even if zstep is killed.
pub struct Keeper(Option<Child>);

impl Keeper {
    /// Puts what `program` is going to start in a new keeper's care. Without `/bin/sh` there is none.
    #[cfg(unix)]
    pub fn of(program: &mut Command) -> Self {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut shell = Command::new("/bin/sh");
        // The trap guards against a program that signals its own group.
        shell.args(["-c", "trap '' HUP INT TERM; read line; kill -KILL 0"]).process_group(0);
        let shell = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok();
        if let Some(shell) = &shell {
            program.process_group(shell.id() as i32);
        }
        Self(shell)
    }

    #[cfg(not(unix))]
    pub fn of(_: &mut Command) -> Self {
        Self(None)
    }

    pub fn end_all(&mut self) {
        if let Some(mut shell) = self.0.take() {
            // Waiting closes its input. It ends by its own signal, so its status tells nothing.
            let _ = shell.wait();
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.end_all();
    }
}
