//! Defining and reading maps.

use super::Domain;
use crate::gl::param::{Number, give};
use crate::limits::MAX_EVAL_ORDER;
use crate::state::Map;
use crate::{Context, GlEnum, MapQuery, MapTarget, Result};
use glam::DVec4;
use std::sync::Arc;

/// The targets of each domain.
const KINDS: usize = MapTarget::ALL.len() / 2;

/// By `MapTarget`. `None` stands for the initial map.
#[derive(Default)]
pub(crate) struct Maps([Option<Arc<Map>>; 2 * KINDS]);

impl Maps {
    pub(super) fn get(&self, target: MapTarget) -> Arc<Map> {
        self.0[target as usize].clone().unwrap_or_else(|| Arc::new(Map::initial(target)))
    }
}

impl MapTarget {
    fn components(self) -> usize {
        [4, 1, 3, 1, 2, 3, 4, 3, 4][self as usize % KINDS]
    }

    /// The target for the same attribute.
    pub(super) fn in_domain(self, domain: Domain) -> Self {
        Self::ALL[self as usize % KINDS + KINDS * domain as usize]
    }

    fn dimensions(self) -> usize {
        1 + self as usize / KINDS
    }

    /// How many values `glMap1` or `glMap2` reads, given the stride and order of each dimension. 0 if it refuses those.
    pub fn count(self, strides_and_orders: &[[i32; 2]]) -> usize {
        let accepted = |&[stride, order]: &[i32; 2]| {
            stride >= self.components() as i32 && (1..=MAX_EVAL_ORDER as i32).contains(&order)
        };
        if strides_and_orders.len() != self.dimensions() || !strides_and_orders.iter().all(accepted) {
            return 0;
        }
        let reaches =
            strides_and_orders.iter().map(|&[stride, order]| (stride as usize).saturating_mul(order as usize - 1));
        reaches.fold(self.components(), usize::saturating_add)
    }
}

/// Checks the arguments of `glMap1` or `glMap2`, and copies the control points.
fn read_map<T: Number, const N: usize>(
    call: &'static str,
    target: MapTarget,
    domains: [[T; 2]; N],
    strides_and_orders: [[i32; 2]; N],
    values: &[T],
) -> Result<Map> {
    ensure!(target.dimensions() == N, InvalidEnum, call, "target is {}; accepted: GL_MAP{N}_*", target.gl_name());
    let (components, count) = (target.components(), target.count(&strides_and_orders));
    ensure!(
        count > 0,
        InvalidValue,
        call,
        "the strides and orders are {strides_and_orders:?}; accepted: strides from {components}, orders from 1 to {MAX_EVAL_ORDER}"
    );
    ensure!(values.len() >= count, InvalidValue, call, "points has {} values; this map takes {count}", values.len());
    let (mut map, mut strides) = (Map::initial(target), [0; 2]);
    for (i, (domain, [stride, order])) in domains.into_iter().zip(strides_and_orders).enumerate() {
        let [start, end] = domain.map(T::plain);
        ensure!(start != end, InvalidValue, call, "both ends of a domain are {start}; they must differ");
        (map.domains[i], map.orders[i], strides[i]) = ([start, end], order as usize, stride as usize);
    }
    let [u_order, v_order] = map.orders;
    let point = |i: usize| {
        let (mut point, first) = (DVec4::W, i / v_order * strides[0] + i % v_order * strides[1]);
        (0..components).for_each(|component| point[component] = values[first + component].to_f64());
        point
    };
    map.points = (0..u_order * v_order).map(point).collect();
    Ok(map)
}

macro_rules! map_forms {
    ($($map1:ident $map2:ident $type:ty),*) => { pastey::paste! {$(
        /// Defines a curve from `u1` to `u2`, by `order` control points that start `stride` values apart.
        #[doc(alias = "gl" $map1:camel)]
        pub fn $map1(&mut self, target: MapTarget, u1: $type, u2: $type, stride: i32, order: i32, points: &[$type]) -> Result {
            self.set_map("glMap1", target, read_map("glMap1", target, [[u1, u2]], [[stride, order]], points))
        }

        /// Defines a surface, by `uorder` times `vorder` control points.
        #[doc(alias = "gl" $map2:camel)]
        pub fn $map2(
            &mut self, target: MapTarget, u1: $type, u2: $type, ustride: i32, uorder: i32,
            v1: $type, v2: $type, vstride: i32, vorder: i32, points: &[$type],
        ) -> Result {
            let map = read_map("glMap2", target, [[u1, u2], [v1, v2]], [[ustride, uorder], [vstride, vorder]], points);
            self.set_map("glMap2", target, map)
        }
    )*}};
}

macro_rules! get_map_forms {
    ($($method:ident $type:ty),*) => { pastey::paste! {$(
        /// Reads part of a map. [`map_query_count`](Self::map_query_count) says how many values that is.
        #[doc(alias = "gl" $method:camel)]
        pub fn $method(&self, target: MapTarget, query: MapQuery, values: &mut [$type]) -> Result {
            self.outside_begin_end("glGetMap")?;
            give("glGetMap", values, &self.describe_map(target, query), false)
        }
    )*}};
}

impl Context {
    map_forms!(map1f map2f f32, map1d map2d f64);
    get_map_forms!(get_mapiv i32, get_mapfv f32, get_mapdv f64);

    /// How many values [`get_mapfv`](Self::get_mapfv) would write.
    pub fn map_query_count(&self, target: MapTarget, query: MapQuery) -> usize {
        self.describe_map(target, query).len()
    }

    fn set_map(&mut self, call: &'static str, target: MapTarget, map: Result<Map>) -> Result {
        let map = map.map(Arc::new);
        self.command(call, move |gl| {
            let (map, unit) = (map.clone()?, gl.state.texturing.active);
            ensure!(unit == 0, InvalidOperation, call, "the active texture unit is {unit}; accepted: GL_TEXTURE0");
            gl.maps.0[target as usize] = Some(map);
            Ok(())
        })
    }

    fn describe_map(&self, target: MapTarget, query: MapQuery) -> Vec<f64> {
        let (map, dimensions) = (self.maps.get(target), target.dimensions());
        match query {
            MapQuery::Coeff => {
                map.points.iter().flat_map(|point| point.to_array().into_iter().take(target.components())).collect()
            }
            MapQuery::Order => map.orders[..dimensions].iter().map(|&order| order as f64).collect(),
            MapQuery::Domain => map.domains[..dimensions].as_flattened().iter().map(|&end| end.into()).collect(),
        }
    }
}
