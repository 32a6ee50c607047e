//! The rows of the pane: the lines that show, the procedures that are unfolded under them, and their values.

use std::collections::BTreeMap;

use crate::replay::{Line, Listing, Procedure, Replay};
use crate::text::printable;

/// The width of a space before a line, in characters.
const INDENT: f32 = 0.7;
/// The same for each procedure that a line is unfolded within.
pub const NESTING: f32 = 1.2;

/// The sources of the lines that lead to a line, and last its own.
pub type Way = Vec<usize>;

#[derive(Clone, Default)]
pub struct Row {
    pub code: String,
    /// Whether it goes on with a comment from the row before.
    pub is_comment: bool,
    /// It stands at the right, or with no code, in its place.
    pub value: String,
    /// All of a value of which only a part has room.
    pub tooltip: String,
    /// In characters.
    pub indent: f32,
    /// How many unfolded procedures it is within.
    pub level: usize,
    pub number: Option<usize>,
    /// Whether it is of the present step's line, and whether it is marked as that.
    pub holds_step: bool,
    pub is_present: bool,
    /// The way to its line, and whether that is unfolded, if it can be.
    pub fold: Option<(Way, bool)>,
}

pub fn length(line: &Line) -> f32 {
    INDENT * line.indent() as f32 + characters(line.text.trim_start())
}

fn characters(text: &str) -> f32 {
    text.chars().count() as f32
}

/// Breaks a text before its comment, or else within as few brackets as it can.
fn broken(mut text: &str, room: f32) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut room = room.max(12.0) as usize;
    while text.chars().count() > room {
        let mut depth = 0;
        let mut breaks = Vec::new();
        for (column, (at, sign)) in text.char_indices().take(room + 1).enumerate() {
            depth += i32::from(sign == '(') - i32::from(sign == ')');
            if sign == ' ' && column > 0 {
                breaks.push((text[at..].starts_with(" //"), 2 * column > room, -depth, at));
            }
        }
        let Some((.., at)) = breaks.into_iter().max() else { break };
        pieces.push(text[..at].trim_end());
        text = text[at..].trim_start();
        room -= if pieces.len() == 1 { 2 } else { 0 };
    }
    pieces.push(text);
    pieces
}

pub struct Rows<'a> {
    pub replay: &'a Replay,
    pub code: &'a Listing,
    /// The way to the line of the present step.
    pub present: Way,
    /// What the user has unfolded or folded.
    pub chosen: &'a BTreeMap<Way, bool>,
    pub shows_values: bool,
    /// How many characters a row has room for.
    pub width: f32,
    pub rows: Vec<Row>,
}

impl Rows<'_> {
    /// Adds one of the numbered lines. It `is_folded` if it is the head of a procedure whose body is left out.
    pub fn add_numbered(&mut self, index: usize, is_folded: bool) {
        let line = &self.code.lines[index];
        let first = self.rows.len();
        let value =
            line.value.as_ref().filter(|_| self.shows_values && !is_folded).and_then(|it| self.replay.value(it));
        let fits = |text: &str| length(line) + 1.0 + 0.8 * characters(text) <= self.width;
        // A value that has no room is cut down to its point, or else gets a row of its own.
        let whole = value.as_ref().map_or(String::new(), ToString::to_string);
        let point =
            value.map(|value| value.0[1].clone()).filter(|point| !fits(&whole) && !point.is_empty() && fits(point));
        self.add(line, &[], &[point.clone().unwrap_or(whole.clone())]);
        let row = &mut self.rows[first];
        row.number = Some(index + 1);
        row.tooltip = point.map_or(String::new(), |_| whole);
        let way = vec![line.source];
        if is_folded {
            row.code += " …";
        }
        if row.fold.is_none() && (is_folded || self.chosen.get(&way) == Some(&true)) {
            row.fold = Some((way, !is_folded));
        }
    }

    /// `callers` are the lines that lead to it, each with the procedure that it was unfolded into.
    fn add(&mut self, line: &Line, callers: &[(usize, &Procedure)], values: &[String]) {
        let way: Way = callers.iter().map(|&(source, _)| source).chain([line.source]).collect();
        let mut called = self.code.called_by(line);
        called.retain(|procedure| callers.iter().all(|(_, caller)| caller.name != procedure.name));
        let can_unfold = !called.is_empty();
        // Unless the user says otherwise, only the way to the present line is unfolded.
        let next = self.present.strip_prefix(&way[..]).and_then(<[_]>::first);
        let leads_on = |procedure: &Procedure| procedure.lines.iter().any(|line| Some(&line.source) == next);
        called.retain(|procedure| self.chosen.get(&way).copied().unwrap_or_else(|| leads_on(procedure)));

        let holds_step = way == self.present || (next.is_some() && called.is_empty());
        // While a question is open, the branch that the step before has taken would pass for its answer.
        let is_present = holds_step && (self.shows_values || callers.is_empty());
        let indent = NESTING * callers.len() as f32 + INDENT * line.indent() as f32;
        let plain = Row { indent, level: callers.len(), holds_step, is_present, ..Row::default() };
        let first = self.rows.len();
        self.add_text(&printable(line.text.trim_start()), values, &plain);
        self.rows[first].fold = can_unfold.then_some((way, !called.is_empty()));

        for procedure in called {
            let working = self.shows_values.then(|| self.replay.working(&procedure.name)).flatten();
            let callers = [callers, &[(line.source, procedure)]].concat();
            for line in &procedure.lines {
                self.add(line, &callers, &procedure.values_of(line, working.as_ref()));
            }
        }
    }

    fn add_text(&mut self, code: &str, values: &[String], plain: &Row) {
        let hanging = |piece: usize| plain.indent + if piece > 0 { 2.0 } else { 0.0 };
        let first = self.rows.len();
        let mut is_comment = false;
        for (piece, code) in broken(code, self.width - plain.indent).into_iter().enumerate() {
            self.rows.push(Row { code: code.into(), is_comment, indent: hanging(piece), ..plain.clone() });
            is_comment |= code.contains("//");
        }
        // Beside a numbered line, a value may be set a little smaller.
        let share = if plain.level == 0 { 0.8 } else { 1.0 };
        let has_room =
            |row: &Row, value: &str| row.indent + characters(&row.code) + 1.0 + share * characters(value) <= self.width;
        // A value stands after the code, and before a comment that has a row of its own.
        let last_code = self.rows[first..].iter_mut().take_while(|row| !row.code.starts_with("//")).last();
        match (values, last_code) {
            ([value], Some(row)) if value.is_empty() || has_room(row, value) => row.value = printable(value),
            _ => {
                for value in values {
                    for (piece, text) in
                        broken(&printable(value), self.width - plain.indent - 2.0).into_iter().enumerate()
                    {
                        self.rows.push(Row { value: text.into(), indent: hanging(piece) + 2.0, ..plain.clone() });
                    }
                }
            }
        }
    }
}
