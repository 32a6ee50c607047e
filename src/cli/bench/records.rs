//! Timings for scripts: as JSON, and as CSV.

use std::io::Write;

use serde_json::{Map, Value, json};

use crate::bench::{Measurement, ReplayCost, Work};
use crate::export::sheets::csv_text;

pub fn record(measured: &Measurement, replay: Option<&ReplayCost>) -> Value {
    let mut counters: Map<String, Value> =
        measured.readings.iter().map(|reading| (reading.id.clone(), reading.value.into())).collect();
    let Work { faces_transformed, depth_tests, pixels_written } = measured.work;
    counters.insert("depth_tests".into(), depth_tests.into());
    counters.insert("pixels_written".into(), pixels_written.into());
    counters.entry("faces_culled").or_insert(0.into());
    counters.extend([("overdraw".into(), measured.overdraw.into()), ("memory_bytes".into(), measured.bytes.into())]);
    counters.insert("faces_transformed".into(), faces_transformed.into());
    let phases: Map<String, Value> =
        measured.phases_ms.iter().map(|(name, ms)| (crate::text::id_of(name), (*ms).into())).collect();
    let mut record = json!({
        "algorithm": measured.algorithm.to_string(), "threads": measured.threads, "prepare_ms": measured.prepare_ms,
        "frame_ms": measured.frame_ms, "phases_ms": phases, "counters": counters, "differing_pixels": measured.differing,
    });
    if let Some(replay) = replay {
        let seek = json!({"median": replay.median_seek_ms, "p99": replay.p99_seek_ms});
        record["replay"] = json!({"events": replay.events, "record_ms": replay.record_ms, "seek_ms": seek, "memory_bytes": replay.bytes, "complete": replay.complete});
    }
    record
}

/// Records, flattened: a column for each value that any of them has.
pub fn csv(records: &[Value], out: &mut dyn Write) -> std::io::Result<()> {
    fn flatten(prefix: &str, value: &Value, row: &mut Map<String, Value>) {
        match value {
            Value::Object(fields) => {
                for (name, field) in fields {
                    flatten(&format!("{prefix}.{name}"), field, row);
                }
            }
            _ => _ = row.insert(prefix[1..].into(), value.clone()),
        }
    }
    let mut rows = Vec::new();
    let mut columns = Map::new();
    for record in records {
        let mut row = Map::new();
        flatten("", record, &mut row);
        columns.extend(row.clone());
        rows.push(row);
    }
    writeln!(out, "{}", columns.keys().map(|name| csv_text(name)).collect::<Vec<_>>().join(","))?;
    for row in &rows {
        let cell = |name: &String| {
            row.get(name)
                .filter(|value| !value.is_null())
                .map_or(String::new(), |value| value.as_str().map_or_else(|| value.to_string(), csv_text))
        };
        writeln!(out, "{}", columns.keys().map(cell).collect::<Vec<_>>().join(","))?;
    }
    Ok(())
}
