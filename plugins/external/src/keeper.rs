//! Ends a program and all that it has started, however zstep itself ends. Dropping a keeper does that.

pub use system::Keeper;

#[cfg(unix)]
mod system {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};

    /// A shell that shares a process group with the program, and kills the group once its own input closes. Only zstep
    /// holds the other end of that pipe, so the system closes it even if zstep is killed.
    pub struct Keeper(Child);

    impl Keeper {
        /// Starts a program in a new keeper's care. Without `/bin/sh` there is none.
        pub fn spawn(program: &mut Command) -> io::Result<(Child, Option<Self>)> {
            let mut shell = Command::new("/bin/sh");
            // The trap guards against a program that signals its own group.
            shell.args(["-c", "trap '' HUP INT TERM; read line; kill -KILL 0"]).process_group(0);
            let keeper = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok().map(Self);
            if let Some(Self(shell)) = &keeper {
                program.process_group(shell.id() as i32);
            }
            Ok((program.spawn()?, keeper))
        }
    }

    impl Drop for Keeper {
        fn drop(&mut self) {
            // Waiting closes its input. It ends by its own signal, so its status tells nothing.
            let _ = self.0.wait();
        }
    }
}

#[cfg(windows)]
mod system {
    use std::io;
    use std::os::windows::io::AsRawHandle;
    use std::process::{Child, Command};

    use win32job::{ExtendedLimitInfo, Job};

    /// A job whose processes Windows ends when its one handle closes, as it does even if zstep is killed.
    pub struct Keeper {
        _job: Job,
    }

    impl Keeper {
        /// Starts a program in a new keeper's care, if the system grants one.
        pub fn spawn(program: &mut Command) -> io::Result<(Child, Option<Self>)> {
            let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close()).ok();
            let child = program.spawn()?;
            let job = job.filter(|job| job.assign_process(child.as_raw_handle() as isize).is_ok());
            Ok((child, job.map(|job| Self { _job: job })))
        }
    }
}
