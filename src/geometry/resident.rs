//! Geometry that stays on the device.

use crate::state::{Handle, Row};
use crate::sync::lock;
use glam::Vec4;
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
    /// The lowest and highest corner of a box around the positions, with a w of 1. Only small solids have it.
    pub bounds: Option<[Vec4; 2]>,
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
        Self {
            contents: Mutex::new(Some(contents)),
            count: count as u32,
            bytes,
            bounds: None,
            handle: Handle::default(),
        }
    }

    /// For vertices of `stride` rows each, which start with the position.
    pub fn solid(vertices: Vec<Row>, stride: usize, indices: Vec<u32>) -> Self {
        const MOST_BOUNDED_VERTICES: usize = 1024;
        let positions = || vertices.iter().step_by(stride).map(|&row| Vec4::from(row));
        let is_bounded = positions().len() <= MOST_BOUNDED_VERTICES && positions().all(|it| it.w == 1.0);
        let bounds =
            is_bounded.then(|| Some([positions().reduce(Vec4::min)?, positions().reduce(Vec4::max)?])).flatten();
        Self { bounds, ..Self::new(Contents::Solid { vertices, indices }) }
    }

    /// `None` after the first time.
    pub fn take_contents(&self) -> Option<Contents> {
        lock(&self.contents).take()
    }
}
