//! Clipping against the frustum and the client's planes.

use crate::Capability;
use crate::state::State;
use glam::DVec4;

/// A vertex with what feedback reports of it.
#[derive(Clone, Copy, Default)]
pub(crate) struct ClipVertex {
    pub eye: DVec4,
    pub clip: DVec4,
    /// In colour-index mode, `x` is the index.
    pub color: DVec4,
    pub tex_coord: DVec4,
    /// The polygon's edge that starts here is on its boundary.
    pub starts_edge: bool,
}

#[derive(Clone, Copy)]
enum Plane {
    InEyeSpace(DVec4),
    InClipSpace(DVec4),
}

impl Plane {
    /// Negative outside.
    fn distance(self, vertex: &ClipVertex) -> f64 {
        match self {
            Self::InEyeSpace(plane) => plane.dot(vertex.eye),
            Self::InClipSpace(plane) => plane.dot(vertex.clip),
        }
    }

    fn keeps(self, vertex: &ClipVertex) -> bool {
        self.distance(vertex) >= 0.0
    }

    /// Where the edge crosses the plane.
    fn cut(self, inside: &ClipVertex, outside: &ClipVertex, starts_edge: bool) -> ClipVertex {
        let t = self.distance(inside) / (self.distance(inside) - self.distance(outside));
        let between = |part: fn(&ClipVertex) -> DVec4| part(inside) + (part(outside) - part(inside)) * t;
        ClipVertex {
            eye: between(|vertex| vertex.eye),
            clip: between(|vertex| vertex.clip),
            color: between(|vertex| vertex.color),
            tex_coord: between(|vertex| vertex.tex_coord),
            starts_edge,
        }
    }
}

/// A primitive with a vertex that is not finite lies wholly outside.
pub(crate) struct ClipVolume {
    /// The client's.
    planes: Vec<Plane>,
    frustum: &'static [Plane],
}

/// The near and the far plane come last.
const FRUSTUM: [Plane; 6] = [
    Plane::InClipSpace(DVec4::new(1.0, 0.0, 0.0, 1.0)),
    Plane::InClipSpace(DVec4::new(-1.0, 0.0, 0.0, 1.0)),
    Plane::InClipSpace(DVec4::new(0.0, 1.0, 0.0, 1.0)),
    Plane::InClipSpace(DVec4::new(0.0, -1.0, 0.0, 1.0)),
    Plane::InClipSpace(DVec4::new(0.0, 0.0, 1.0, 1.0)),
    Plane::InClipSpace(DVec4::new(0.0, 0.0, -1.0, 1.0)),
];

impl ClipVolume {
    pub fn new(state: &State) -> Self {
        let frustum = if state.is(Capability::DepthClamp) { &FRUSTUM[..4] } else { &FRUSTUM };
        Self { frustum, planes: state.enabled_clip_planes().map(|plane| Plane::InEyeSpace(plane.as_dvec4())).collect() }
    }

    fn planes(&self) -> impl Iterator<Item = &Plane> {
        self.planes.iter().chain(self.frustum)
    }

    /// Whether all lie beyond one plane of the frustum, as nearly everything does in picking.
    pub fn excludes(&self, vertices: &[ClipVertex]) -> bool {
        self.frustum.iter().any(|plane| !vertices.iter().any(|vertex| plane.keeps(vertex)))
    }

    pub fn contains(&self, vertex: &ClipVertex) -> bool {
        vertex.clip.is_finite() && vertex.clip.w > 0.0 && self.planes().all(|plane| plane.keeps(vertex))
    }

    pub fn clip_line(&self, ends: [ClipVertex; 2]) -> Option<[ClipVertex; 2]> {
        let clipped = self.planes().try_fold(ends, |[from, to], plane| match (plane.keeps(&from), plane.keeps(&to)) {
            (true, true) => Some([from, to]),
            (true, false) => Some([from, plane.cut(&from, &to, true)]),
            (false, true) => Some([plane.cut(&to, &from, true), to]),
            (false, false) => None,
        });
        clipped.filter(|ends| are_visible(ends))
    }

    /// Leaves no corners if nothing is inside. Edges that clipping makes are boundary edges.
    pub fn clip_polygon(&self, corners: &mut Vec<ClipVertex>) {
        for plane in self.planes() {
            if corners.iter().all(|corner| plane.keeps(corner)) {
                continue;
            }
            let before = std::mem::take(corners);
            for (from, to) in before.iter().zip(before.iter().cycle().skip(1)) {
                match (plane.keeps(from), plane.keeps(to)) {
                    (true, true) => corners.push(*from),
                    // A corner on the plane is itself the crossing.
                    (true, false) if plane.distance(from) == 0.0 => {
                        corners.push(ClipVertex { starts_edge: true, ..*from })
                    }
                    (true, false) => corners.extend([*from, plane.cut(from, to, true)]),
                    (false, true) if plane.distance(to) > 0.0 => corners.push(plane.cut(to, from, from.starts_edge)),
                    (false, _) => {}
                }
            }
        }
        if corners.len() < 3 || !are_visible(corners) {
            corners.clear();
        }
    }
}

/// Whether clipped vertices have a place in the window.
fn are_visible(vertices: &[ClipVertex]) -> bool {
    vertices.iter().all(|vertex| vertex.clip.is_finite() && vertex.clip.w > 0.0)
}
