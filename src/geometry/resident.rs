//! Geometry that stays on the device.

use crate::state::{Handle, Row};
use crate::sync::lock;
use std::sync::Mutex;

pub(crate) enum Contents {
    /// Vertices, and the indices of their triangles or points. Without vertices, the indices are for buffer objects.
    Solid { vertices: Vec<Row>, indices: Vec<u32> },
    /// Vertices, and the records of `outline.rs`, which have `record_rows` rows each.
    Strokes { vertices: Vec<Row>, records: Vec<Row>, record_rows: usize },
}

/// What one draw reads. It never changes, so the device is sent it once, and main memory is then rid of it.
pub(crate) struct Resident {
    contents: Mutex<Option<Contents>>,
    /// Of its indices or strokes.
    pub count: u32,
    /// What it takes on the device.
    pub bytes: usize,
    pub handle: Handle<Self>,
}

impl Resident {
    pub fn new(contents: Contents) -> Self {
        let (count, bytes) = match &contents {
            Contents::Solid { vertices, indices } => {
                (indices.len(), size_of_val(&**vertices) + size_of_val(&**indices))
            }
            Contents::Strokes { vertices, records, record_rows } => {
                (records.len() / record_rows, size_of_val(&**vertices) + size_of_val(&**records))
            }
        };
        Self { contents: Mutex::new(Some(contents)), count: count as u32, bytes, handle: Handle::default() }
    }

    /// `None` after the first time.
    pub fn take_contents(&self) -> Option<Contents> {
        lock(&self.contents).take()
    }
}
