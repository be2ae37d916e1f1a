//! What suits a software adapter, and what suits a GPU.

/// Which kind of adapter a [`Gpu`](crate::Gpu) arranges its work for. The pictures are the same either way.
///
/// It follows the adapter, unless `GOURAUD_TUNING` is `hardware` or `software`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tuning {
    /// For a GPU.
    #[default]
    Hardware,
    /// For an adapter that draws on the CPU, such as lavapipe.
    Software,
}

impl Tuning {
    const VARIABLE: &str = "GOURAUD_TUNING";

    pub(crate) fn choose(is_software: bool) -> Self {
        let natural = if is_software { Self::Software } else { Self::Hardware };
        match std::env::var(Self::VARIABLE).unwrap_or_default().to_lowercase().as_str() {
            "hardware" => Self::Hardware,
            "software" => Self::Software,
            "" => natural,
            other => {
                log::error!(target: "gouraud::device", "{} is {other:?}; accepted: hardware, software", Self::VARIABLE);
                natural
            }
        }
    }

    /// The streamed bytes at which a recording is submitted. A software rasteriser should start early. A GPU is
    /// still at the last frame, and a tiled one stores and reloads its buffers whenever a pass ends.
    #[inline]
    pub(crate) fn submission_bytes(self) -> usize {
        match self {
            Self::Hardware => 24 << 20,
            Self::Software => 8 << 20,
        }
    }

    /// The same for the vertices that it draws, streamed or not.
    #[inline]
    pub(crate) fn submission_vertices(self) -> usize {
        match self {
            Self::Hardware => 1 << 25,
            Self::Software => 1 << 18,
        }
    }

    /// The same for its draws, setups or transfers.
    #[inline]
    pub(crate) fn submission_steps(self) -> usize {
        match self {
            Self::Hardware => 1 << 13,
            Self::Software => 1 << 10,
        }
    }

    /// A program that does not swap may be up to twice this many submissions ahead of the device. A GPU should never
    /// run dry, while a software adapter gains nothing from a long queue but data that has left the CPU's cache.
    pub(crate) fn submissions_between_milestones(self) -> u32 {
        match self {
            Self::Hardware => 32,
            Self::Software => 3,
        }
    }

    /// Up to this many indices, a streamed draw sends each vertex once. A longer one shares vertices only within
    /// short runs, which is all that a software rasteriser's small cache of them can do.
    pub(crate) fn most_elements_together(self) -> usize {
        match self {
            Self::Hardware => 1 << 19,
            Self::Software => 1 << 10,
        }
    }

    /// Up to this size, a point is cut out of one triangle rather than made of two. A software rasteriser pays for each
    /// vertex and triangle, and a GPU would lose its early depth test.
    pub(crate) fn largest_point_in_a_triangle(self) -> f32 {
        match self {
            Self::Hardware => 0.0,
            Self::Software => 6.0,
        }
    }

    /// How many variants of a pipeline are compiled before its uber-shader. On lavapipe, where no compile can be
    /// hidden, three take about as long as that.
    pub(crate) fn early_variants(self) -> usize {
        match self {
            Self::Hardware => 0,
            Self::Software => 3,
        }
    }

    /// Whether the vertex stage finds a recording's objects in textures. That takes a copy, but lavapipe reads a storage
    /// buffer one word of one vertex at a time.
    pub(crate) fn keeps_objects_in_textures(self) -> bool {
        self == Self::Software
    }

    /// How much freed memory the C library should keep for the adapter. lavapipe allocates a frame's shaded vertices and
    /// binned triangles anew each time, and glibc would hand them back to the kernel and fault them in again.
    pub(crate) fn heap_bytes_to_keep(self) -> usize {
        match self {
            Self::Hardware => 0,
            Self::Software => 32 << 20,
        }
    }

    /// Whether the first parts of a frame of streamed vertices are submitted long before a recording is full. Many
    /// programs end each frame with `glFinish`, so a software adapter would have nothing to do while they draw.
    pub(crate) fn gives_head_starts(self) -> bool {
        self == Self::Software
    }

    /// Whether long passes get the timestamps of `device/checkpoints.rs`.
    pub(crate) fn wants_checkpoints(self) -> bool {
        self == Self::Software
    }
}
