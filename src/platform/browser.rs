//! The calls into `web/zstep.js`.

#![allow(unsafe_code, reason = "there is no other way to call JavaScript")]

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[link(wasm_import_module = "env")]
unsafe extern "C" {
    safe fn zstep_now() -> f64;
    safe fn zstep_density() -> f32;
    safe fn zstep_request(json: *const u8, length: usize);
    /// Negative if the inbox is empty.
    safe fn zstep_inbox_length() -> isize;
    fn zstep_inbox_take(into: *mut u8);
}

/// Milliseconds since the page opened; within a task, less those that it has waited for its turns.
pub fn now() -> f64 {
    zstep_now()
}

/// Device pixels to a CSS pixel. It changes with the browser's zoom, and from screen to screen.
pub fn density() -> f32 {
    zstep_density()
}

/// What the browser shows of the window outside its canvas.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct PageStatus {
    /// The address from its `?` on.
    pub query: String,
    pub title: String,
    /// For screen readers.
    pub status: String,
    pub busy: bool,
    /// Whether it is to be given a frame now and then, with no input.
    pub wants_frames: bool,
    pub edited: bool,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Request<'a> {
    Show(&'a PageStatus),
    PickFiles,
    FullScreen {
        wanted: bool,
    },
    Download {
        name: &'a str,
        text: &'a str,
    },
    Copy {
        text: &'a str,
    },
    CopyLink {
        query: &'a str,
    },
    /// With no text, it removes what is stored.
    Store {
        name: &'a str,
        text: Option<&'a str>,
    },
    Claim {
        name: &'a str,
    },
}

impl Request<'_> {
    pub fn send(&self) {
        let json = serde_json::to_vec(self).expect("a request holds only text and flags");
        zstep_request(json.as_ptr(), json.len());
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Delivery {
    /// The first of all: the parameters of the page's address, decoded, and what the browser has stored.
    Start {
        parameters: Vec<(String, String)>,
        stored: BTreeMap<String, String>,
    },
    /// Their names. The contents of each follow in the inbox.
    Files(Vec<String>),
    /// The browser keeps that Esc for itself.
    LeftFullScreen,
    Trouble(String),
}

pub fn next_delivery() -> Option<Delivery> {
    let json = next_bytes()?;
    Some(serde_json::from_slice(&json).unwrap_or_else(|error| Delivery::Trouble(format!("unreadable input: {error}"))))
}

pub fn next_bytes() -> Option<Vec<u8>> {
    let mut bytes = vec![0; usize::try_from(zstep_inbox_length()).ok()?];
    // SAFETY: the script writes as many bytes as it has just announced.
    unsafe { zstep_inbox_take(bytes.as_mut_ptr()) };
    Some(bytes)
}
