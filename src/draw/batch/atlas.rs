//! The atlas: one large texture with copies of small ones, so that draws which differ only in their texture can merge.
//!
//! It comes into use once a program has changed the texture between many small draws, as 2D games do.

use super::streaming::FEW_VERTICES;
use crate::BaseFormat;
use crate::draw::{ExactCopy, Recorder, Surface};
use crate::program::Tile;
use crate::state::{Rect, State, Store, StoreFormat, StoreShape, Subresource, TextureParams, Unit};
use crate::sync::lock;
use etagere::BucketedAtlasAllocator;
use rustc_hash::FxHashMap;
use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::{Arc, Weak};

pub(crate) const ATLAS_SIDE: u32 = 2048;
const LARGEST_TILE: u32 = 256;
/// The changes of texture, each after a small draw, at which the atlas is used.
const HOT: u32 = 32;
/// It starts afresh once it has turned this many away, or has seen this many stores.
const MOST: usize = 1 << 14;

struct Seen {
    /// Keeps its address from being reused.
    _store: Weak<Store>,
    version: u32,
    tile: Option<Tile>,
    /// How often it must be seen unchanged before it is copied. Room is never given back.
    patience: u32,
}

#[derive(Default)]
pub(in crate::draw) struct Atlas {
    page: Option<(Arc<Store>, BucketedAtlasAllocator)>,
    /// By address.
    seen: FxHashMap<usize, Seen>,
    refusals: usize,
    heat: u32,
    /// The recording's work when the texture last changed.
    work_at_binding: usize,
    /// What the next objects get, if the setup samples the atlas.
    pub tile: Tile,
    /// All that the setup took from its texture, if that is its only one and is a tile.
    pub model: Option<(TextureParams, BaseFormat)>,
}

impl Atlas {
    /// `work` is the recording's so far.
    pub fn note_change_of_texture(&mut self, work: usize) {
        let follows_small_draw = work.wrapping_sub(std::mem::replace(&mut self.work_at_binding, work)) < FEW_VERTICES;
        self.heat = if follows_small_draw { (self.heat + 1).min(2 * HOT) } else { self.heat.saturating_sub(4) };
    }

    pub fn cool(&mut self) {
        self.heat = 0;
    }

    pub fn store(&self) -> Option<Arc<Store>> {
        Some(self.page.as_ref()?.0.clone())
    }
}

impl Recorder {
    /// Takes the tile of the bound texture, if that is all in which it differs from the one before.
    #[inline]
    pub(in crate::draw) fn exchange_tile(&mut self, state: &State) -> bool {
        let mut exchange = || {
            let [Some(only), None, None, None] = state.texturing.units.each_ref().map(Unit::active_texture) else {
                return None;
            };
            let texture = lock(only);
            let (image, params) = (texture.images.get(0, 0)?, texture.params_under(state.texturing.sampler(0)));
            let is_simple = image.border == 0 && params.base_level == 0 && !params.min_filter.uses_mipmaps();
            let subresource = image.subresource.as_ref().filter(|subresource| subresource.level == 0 && is_simple)?;
            self.atlas.model.filter(|model| *model == (params, image.format.base()))?;
            self.atlas.tile = self.tile_for(&subresource.store)?;
            Some(())
        };
        exchange().is_some()
    }

    /// The tile that holds the first level of `store`, unless the store itself should be sampled.
    #[inline]
    pub(in crate::draw) fn tile_for(&mut self, store: &Arc<Store>) -> Option<Tile> {
        let (atlas, [width, height, _]) = (&mut self.atlas, store.shape.size);
        let is_fit = store.shape.format == StoreFormat::Color && width.max(height) <= LARGEST_TILE;
        if atlas.heat < HOT || !is_fit || store.writers.load(Acquire) > 0 {
            return None;
        }
        if atlas.refusals.max(atlas.seen.len()) > MOST {
            *atlas = Atlas { heat: atlas.heat, ..Atlas::default() };
            return None;
        }
        let version = store.version.load(Relaxed);
        let create = || Seen { _store: Arc::downgrade(store), version, tile: None, patience: 1 };
        let seen = atlas.seen.entry(Arc::as_ptr(store).addr()).or_insert_with(create);
        if seen.version != version {
            (seen.version, seen.tile, seen.patience) = (version, None, 64);
        }
        if let Some(tile) = seen.tile {
            return Some(tile);
        }
        if seen.patience > 0 {
            seen.patience -= 1;
            return None;
        }
        let (page, allocator) = atlas.page.get_or_insert_with(|| {
            let store = Store::new(StoreShape::flat(StoreFormat::Color, (ATLAS_SIDE, ATLAS_SIDE), 1));
            (store, BucketedAtlasAllocator::new([ATLAS_SIDE as i32; 2].into()))
        });
        let room = allocator.allocate([width, height].map(|side| side as i32 + 2).into());
        atlas.refusals += usize::from(room.is_none());
        let corner = room?.rectangle.min;
        let tile = *seen.tile.insert([corner.x as u16 + 1, corner.y as u16 + 1, width as u16, height as u16]);
        // No waiting draw reads that room, so these can come before them all.
        lock(&self.recording.shared_transfers).transfers.extend(copies(store, page, tile).map(Into::into));
        self.recording.transfers += 1;
        Some(tile)
    }
}

/// For the image, and for a texel all round that repeats it.
fn copies(from: &Arc<Store>, to: &Arc<Store>, tile: Tile) -> impl Iterator<Item = ExactCopy<Surface>> {
    let [x, y, width, height] = tile.map(i32::from);
    // Where each starts in the source and in the atlas, and its length.
    let spans = |start: i32, size: i32| [[size - 1, start - 1, 1], [0, start, size], [0, start + size, 1]];
    let pairs = spans(x, width).into_iter().flat_map(move |column| spans(y, height).map(|row| (column, row)));
    pairs.map(move |([from_x, x, width], [from_y, y, height])| {
        let [from, to] = [from, to].map(|store| Surface::Stored(Subresource::first(store.clone())));
        ExactCopy {
            from,
            corner: [from_x, from_y].into(),
            to,
            area: Rect { x, y, width, height },
            layers: 1,
            only: None,
        }
    })
}
