//! The maps and grids of evaluators.

use crate::MapTarget;
use crate::limits::MAX_EVAL_ORDER;
use glam::DVec4;

/// One dimension of a grid.
#[derive(Clone, Copy)]
pub(crate) struct GridAxis {
    /// 1 or more.
    pub segments: i32,
    pub domain: [f32; 2],
}

impl Default for GridAxis {
    fn default() -> Self {
        Self { segments: 1, domain: [0.0, 1.0] }
    }
}

impl GridAxis {
    /// The coordinate of grid line `i`. Both ends of the domain are met exactly.
    pub fn at(self, i: i32) -> f64 {
        let [start, end] = self.domain.map(f64::from);
        if i == self.segments { end } else { start + f64::from(i) * (end - start) / f64::from(self.segments) }
    }
}

/// The evaluator attribute group. The maps belong to none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Grids {
    pub curve: GridAxis,
    pub surface: [GridAxis; 2],
}

/// A Bézier surface, or with an order of 1 in v a curve.
pub(crate) struct Map {
    /// In u, then v, as are the domains.
    pub orders: [usize; 2],
    pub domains: [[f32; 2]; 2],
    /// Neighbours in v lie together. Each is padded to 0, 0, 0, 1.
    pub points: Vec<DVec4>,
}

impl Map {
    pub fn initial(target: MapTarget) -> Self {
        let point = match target {
            MapTarget::Map1Color4 | MapTarget::Map2Color4 => DVec4::ONE,
            MapTarget::Map1Index | MapTarget::Map2Index => DVec4::X + DVec4::W,
            MapTarget::Map1Normal | MapTarget::Map2Normal => DVec4::Z + DVec4::W,
            _ => DVec4::W,
        };
        Self { orders: [1; 2], domains: [[0.0, 1.0]; 2], points: vec![point] }
    }

    /// The value at `coords`, and its derivatives in u and v.
    #[inline]
    pub fn evaluate(&self, coords: [f64; 2]) -> [DVec4; 3] {
        // Nearly every map is cubic at most, and clearing the larger scratch would cost more than the sums.
        if self.orders[0].max(self.orders[1]) <= 4 {
            self.evaluate_within::<4>(coords)
        } else {
            self.evaluate_within::<MAX_EVAL_ORDER>(coords)
        }
    }

    fn evaluate_within<const ORDER: usize>(&self, coords: [f64; 2]) -> [DVec4; 3] {
        let [u, v] = [0, 1].map(|i| {
            let [start, end] = self.domains[i].map(f64::from);
            (coords[i] - start) / (end - start)
        });
        let [u_order, v_order] = self.orders;
        let [mut scratch, mut values, mut slopes] = [[DVec4::ZERO; ORDER]; 3];
        for (i, row) in self.points.chunks_exact(v_order).enumerate() {
            scratch[..v_order].copy_from_slice(row);
            [values[i], slopes[i]] = de_casteljau(&mut scratch[..v_order], v);
        }
        let [value, along_u] = de_casteljau(&mut values[..u_order], u);
        [value, along_u, de_casteljau(&mut slopes[..u_order], u)[0]]
    }
}

/// A curve's value and derivative. Coincident points give a derivative of exactly 0, and so no stray normal.
#[inline]
fn de_casteljau(points: &mut [DVec4], t: f64) -> [DVec4; 2] {
    let mut step = DVec4::ZERO;
    for remaining in (1..points.len()).rev() {
        for i in 0..remaining {
            step = points[i + 1] - points[i];
            points[i] += step * t;
        }
    }
    [points[0], step * (points.len() - 1) as f64]
}
