//! The child process. Whatever it does, it cannot block zstep, fill its memory or outlive the run.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::keeper::Keeper;
use crate::words;

const MAX_LINE: usize = 64 << 10;
const KEPT_STDERR: usize = 2 << 10;
const POLL: Duration = Duration::from_millis(20);
/// Once a program has ended, what it has started may be silent for so long before that is ended too.
const GRACE: Duration = Duration::from_millis(250);

pub struct Process {
    child: Child,
    keeper: Option<Keeper>,
    patience: Duration,
    batches: Receiver<Vec<Vec<u8>>>,
    lines: std::vec::IntoIter<Vec<u8>>,
    stderr: Arc<Mutex<Vec<u8>>>,
    stderr_reader: JoinHandle<()>,
}

impl Process {
    pub fn start(command: &str, input: String, patience: Duration, culls_back_faces: bool) -> Result<Self, String> {
        let words = words::split(command).ok_or_else(|| format!("`{command}` has a quote that is never closed"))?;
        let (name, arguments) = words.split_first().ok_or("the plugin's command is empty")?;
        let mut program = Command::new(name);
        program.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // Python would hold its lines back: it would seem silent, and lose them if it were killed.
        program.env("PYTHONUNBUFFERED", "1");
        program.env("ZSTEP_CULL_BACK_FACES", if culls_back_faces { "1" } else { "0" });
        let (mut child, keeper) = Keeper::spawn(&mut program).map_err(|error| {
            let python = if cfg!(windows) { "python" } else { "python3" };
            let hint = match std::path::Path::new(name) {
                script if script.extension().is_some_and(|ending| ending == "py") => {
                    format!("; try \"{python} {name}\"")
                }
                _ if cfg!(windows) && name == "python3" => "; on Windows it is called python, or py".into(),
                file if file.is_file() && !name.contains(std::path::is_separator) => {
                    format!("; a program in this folder is ./{name}")
                }
                _ => String::new(),
            };
            format!("`{name}` cannot be started: {error}{hint}")
        })?;
        let (Some(mut stdin), Some(stdout), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("all three were asked for as pipes");
        };

        // A program need not read its input, so a broken pipe here is no fault.
        thread::spawn(move || stdin.write_all(input.as_bytes()));
        let (sender, batches) = sync_channel(16);
        thread::spawn(move || forward_lines(stdout, &sender));
        let stderr = Arc::<Mutex<Vec<u8>>>::default();
        let tail = Arc::clone(&stderr);
        let stderr_reader = thread::spawn(move || keep_tail(errors, &tail));
        Ok(Self { child, keeper, patience, batches, lines: Vec::new().into_iter(), stderr, stderr_reader })
    }

    /// `None` once the program has ended well, or is no longer `wanted`.
    pub fn next_line(&mut self, wanted: impl Fn() -> bool) -> Result<Option<Vec<u8>>, String> {
        let mut waiting_since = None;
        loop {
            match self.lines.next() {
                Some(line) if line.len() >= MAX_LINE => return Err(format!("printed a line of over {MAX_LINE} bytes")),
                Some(line) => return Ok(Some(line)),
                None if !wanted() => return Ok(None),
                None => {}
            }
            let is_closed = match self.batches.recv_timeout(POLL) {
                Ok(batch) => {
                    self.lines = batch.into_iter();
                    continue;
                }
                Err(silence) => silence == RecvTimeoutError::Disconnected,
            };
            let waited = waiting_since.get_or_insert_with(Instant::now).elapsed();
            match self.child.try_wait().map_err(|error| error.to_string())? {
                Some(status) if is_closed || waited > 2 * GRACE => {
                    return if status.success() { Ok(None) } else { Err(format!("failed ({status})")) };
                }
                // That closes the output, which lets a last line through that has no end.
                Some(_) if waited > GRACE => self.keeper = None,
                None if is_closed => thread::sleep(POLL / 40),
                _ => {}
            }
            if waited > self.patience {
                let seconds = self.patience.as_secs_f64();
                return Err(format!(
                    "printed nothing for {seconds} s (an endless loop? --plugin-timeout allows more), and was ended"
                ));
            }
        }
    }

    /// Ends the program, and returns the last of its standard error as a paragraph to append to a message.
    pub fn end(&mut self) -> String {
        self.kill();
        let deadline = Instant::now() + 10 * POLL;
        while !self.stderr_reader.is_finished() && Instant::now() < deadline {
            thread::sleep(POLL / 10);
        }
        let text = String::from_utf8_lossy(&self.stderr.lock().unwrap_or_else(PoisonError::into_inner)).into_owned();
        let text: String = text.trim().chars().filter(|&c| c == '\n' || !c.is_control()).collect();
        if text.is_empty() { text } else { format!("\nits standard error ends with:\n{text}") }
    }

    fn kill(&mut self) {
        // It may have ended already, which is as good.
        let _ = (self.child.kill(), self.child.wait());
        self.keeper = None;
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

fn forward_lines(stdout: impl Read, sender: &SyncSender<Vec<Vec<u8>>>) {
    let mut reader = BufReader::with_capacity(MAX_LINE, stdout);
    let mut batch = Vec::new();
    loop {
        let mut line = Vec::new();
        if !matches!(reader.by_ref().take(MAX_LINE as u64).read_until(b'\n', &mut line), Ok(1..)) {
            return;
        }
        batch.push(line);
        // Send before a read that could block.
        if !reader.buffer().contains(&b'\n') && sender.send(std::mem::take(&mut batch)).is_err() {
            return;
        }
    }
}

fn keep_tail(mut errors: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut chunk = [0; KEPT_STDERR];
    while let Ok(length @ 1..) = errors.read(&mut chunk) {
        let mut tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
        tail.extend_from_slice(&chunk[..length]);
        let excess = tail.len().saturating_sub(KEPT_STDERR);
        tail.drain(..excess);
    }
}
