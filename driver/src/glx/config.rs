//! The frame buffer configurations of a screen, and the visuals they belong to.

use std::ffi::c_int;
use std::sync::Mutex;

use gouraud::Config;
use x11_dl::glx::*;
use x11_dl::xlib::{VisualID, XVisualInfo};

use super::error::{Bad, Error, Result};
use crate::choice::Match::{AtLeast, Exact, Ignored, Mask};
use crate::choice::{DONT_CARE, Request, Rule, bits, relax_depth, rgba_configs};
use crate::drawable::MAX_SIZE;
use crate::handles::lock;
use crate::version::offers_srgb;
use crate::x11::{Connection, Look, Visual};

const GLX_FRAMEBUFFER_SRGB_CAPABLE: c_int = 0x20B2;

/// Table 3.4 of the GLX 1.4 specification.
const RULES: &[Rule] = &[
    (GLX_FBCONFIG_ID, Exact, DONT_CARE),
    (GLX_BUFFER_SIZE, AtLeast, 0),
    (GLX_LEVEL, Exact, 0),
    (GLX_DOUBLEBUFFER, Exact, DONT_CARE),
    (GLX_STEREO, Exact, 0),
    (GLX_AUX_BUFFERS, AtLeast, 0),
    (GLX_RED_SIZE, AtLeast, 0),
    (GLX_GREEN_SIZE, AtLeast, 0),
    (GLX_BLUE_SIZE, AtLeast, 0),
    (GLX_ALPHA_SIZE, AtLeast, 0),
    (GLX_DEPTH_SIZE, AtLeast, 0),
    (GLX_STENCIL_SIZE, AtLeast, 0),
    (GLX_ACCUM_RED_SIZE, AtLeast, 0),
    (GLX_ACCUM_GREEN_SIZE, AtLeast, 0),
    (GLX_ACCUM_BLUE_SIZE, AtLeast, 0),
    (GLX_ACCUM_ALPHA_SIZE, AtLeast, 0),
    (GLX_SAMPLE_BUFFERS, AtLeast, 0),
    (GLX_SAMPLES, AtLeast, 0),
    (GLX_RENDER_TYPE, Mask, GLX_RGBA_BIT),
    (GLX_DRAWABLE_TYPE, Mask, GLX_WINDOW_BIT),
    (GLX_X_RENDERABLE, Exact, DONT_CARE),
    (GLX_X_VISUAL_TYPE, Exact, DONT_CARE),
    (GLX_CONFIG_CAVEAT, Exact, DONT_CARE),
    (GLX_TRANSPARENT_TYPE, Exact, GLX_NONE),
    (GLX_TRANSPARENT_INDEX_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_RED_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_GREEN_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_BLUE_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_ALPHA_VALUE, Ignored, 0),
    (GLX_MAX_PBUFFER_WIDTH, Ignored, 0),
    (GLX_MAX_PBUFFER_HEIGHT, Ignored, 0),
    (GLX_MAX_PBUFFER_PIXELS, Ignored, 0),
    (GLX_VISUAL_ID, Ignored, 0),
    (GLX_SCREEN, Ignored, 0),
];

/// A `GLXFBConfig` is the address of one of these. They are never freed, and serve any connection to their server.
pub(super) struct FbConfig {
    pub id: c_int,
    pub screen: c_int,
    /// 0 if it has none, and serves pbuffers only.
    pub visual: VisualID,
    pub look: Look,
    /// Whether its visual stands for it. On a server with few visuals, later configurations share those of earlier ones.
    pub owns_visual: bool,
    pub config: Config,
}

struct Screen {
    number: c_int,
    visuals: Vec<Visual>,
    configs: &'static [FbConfig],
}

static SCREENS: Mutex<Vec<Screen>> = Mutex::new(Vec::new());

pub(super) fn of_screen(connection: &Connection, screen: c_int) -> &'static [FbConfig] {
    let visuals = connection.usable_visuals(screen);
    let mut screens = lock(&SCREENS);
    if let Some(known) = screens.iter().find(|known| known.number == screen && known.visuals == visuals) {
        return known.configs;
    }
    let index_configs = rgba_configs().take(2).map(|mut config| {
        (config.index_bits, config.alpha, config.accum) = (8, false, false);
        config
    });
    let mut configs = Vec::new();
    let mut add = |look, ids: &[VisualID], group: Vec<Config>| {
        for (number, mut config) in group.into_iter().enumerate() {
            config.srgb = config.index_bits == 0 && offers_srgb();
            let (id, visual) = (configs.len() as c_int + 1, ids.iter().copied().cycle().nth(number).unwrap_or(0));
            configs.push(FbConfig { id, screen, visual, look, owns_visual: number < ids.len(), config });
        }
    };
    let of_look = |look| {
        let all = visuals.iter().filter(|visual| visual.look == Some(look));
        let depth = all.clone().next().map(|first| first.depth);
        all.filter(|visual| Some(visual.depth) == depth).map(|visual| visual.id).collect::<Vec<_>>()
    };
    add(Look::TrueColor, &of_look(Look::TrueColor), rgba_configs().collect());
    add(Look::TrueColor, &[], index_configs.collect());
    for look in [Look::DirectColor, Look::Translucent].into_iter().filter(|&look| !of_look(look).is_empty()) {
        add(look, &of_look(look), rgba_configs().filter(|config| config.alpha || look != Look::Translucent).collect());
    }
    let configs = configs.leak();
    screens.push(Screen { number: screen, visuals, configs });
    configs
}

/// The configuration behind a program's handle.
pub(super) fn find(handle: *const FbConfig) -> Result<&'static FbConfig> {
    let screens = lock(&SCREENS);
    let found = screens.iter().flat_map(|screen| screen.configs).find(|&config| std::ptr::eq(config, handle));
    found.ok_or(Error::Glx(Bad::FbConfig, 0))
}

/// The configuration of a visual. Those with none of their own get the fullest of their kind.
pub(super) fn of_visual(connection: &Connection, visual: Visual) -> Option<&'static FbConfig> {
    let mut alike = of_screen(connection, visual.screen).iter().filter(|config| Some(config.look) == visual.look);
    alike.clone().find(|config| config.visual == visual.id).or(alike.next())
}

/// Where each configuration's `XVisualInfo` was last handed out, from the oldest.
static VISUAL_INFOS: Mutex<Vec<(usize, &'static FbConfig)>> = Mutex::new(Vec::new());

pub(super) fn note_visual_info(info: *const XVisualInfo, config: &'static FbConfig) {
    let mut infos = lock(&VISUAL_INFOS);
    infos.retain(|&(address, earlier)| address != info.addr() && !std::ptr::eq(earlier, config));
    infos.push((info.addr(), config));
}

/// Where configurations share a visual, its `XVisualInfo` stands for the one it was handed out for, and a copy for the last.
pub(super) fn of_visual_info(connection: &Connection, info: &XVisualInfo) -> Option<&'static FbConfig> {
    let owner = of_visual(connection, connection.visual(info.visualid)?)?;
    let (on_screen, infos) = (of_screen(connection, owner.screen).as_ptr_range(), lock(&VISUAL_INFOS));
    let sharing =
        infos.iter().filter(|(_, it)| it.visual == info.visualid && on_screen.contains(&std::ptr::from_ref(*it)));
    let chosen = sharing.max_by_key(|(address, _)| *address == std::ptr::from_ref(info).addr());
    Some(chosen.map_or(owner, |(_, config)| config))
}

/// The configurations that match, best first.
pub(super) fn choose(configs: &'static [FbConfig], given: &[(c_int, c_int)]) -> Vec<&'static FbConfig> {
    // Programs rely on Mesa's leniency, which also passes over attributes that it does not know.
    let relax = |&(name, value): &_| match (name, value) {
        (GLX_DEPTH_SIZE, bits) => (name, relax_depth(bits)),
        (GLX_TRANSPARENT_TYPE, 0) | (GLX_CONFIG_CAVEAT, GLX_SLOW_CONFIG) => (name, GLX_NONE),
        _ => (name, value),
    };
    let request = Request::new(RULES, given.iter().map(relax).collect());
    let mut matches: Vec<_> =
        configs.iter().filter(|config| request.accepts(GLX_FBCONFIG_ID, |name| config.attribute(name))).collect();
    // Each size is either none or one value, so a size that was asked for is equal in all matches, and the
    // specification's order comes down to "least of everything". Unusual visuals come last, as they do in Mesa.
    matches.sort_by_key(|FbConfig { config, look, .. }| {
        let color = (config.index_bits == 0, config.alpha);
        (*look, color, config.double_buffered, config.samples, config.depth, config.stencil, config.accum)
    });
    matches
}

impl FbConfig {
    pub(super) fn is_rgba(&self) -> bool {
        self.config.index_bits == 0
    }

    pub(super) fn attribute(&self, name: c_int) -> Option<c_int> {
        let (config, has_visual, multisampled) = (&self.config, self.visual != 0, self.config.samples > 1);
        Some(match name {
            GLX_FBCONFIG_ID => self.id,
            GLX_SCREEN => self.screen,
            GLX_VISUAL_ID => self.visual as c_int,
            GLX_BUFFER_SIZE => bits(self.is_rgba(), 24) + bits(config.alpha, 8) + config.index_bits as c_int,
            GLX_RED_SIZE | GLX_GREEN_SIZE | GLX_BLUE_SIZE => bits(self.is_rgba(), 8),
            GLX_ALPHA_SIZE => bits(config.alpha, 8),
            GLX_DEPTH_SIZE => bits(config.depth, 24),
            GLX_STENCIL_SIZE => bits(config.stencil, 8),
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => bits(config.accum, 16),
            GLX_DOUBLEBUFFER => config.double_buffered.into(),
            GLX_SAMPLE_BUFFERS => multisampled.into(),
            GLX_SAMPLES => bits(multisampled, config.samples as c_int),
            GLX_USE_GL => 1,
            GLX_RGBA => self.is_rgba().into(),
            GLX_RENDER_TYPE if self.is_rgba() => GLX_RGBA_BIT,
            GLX_RENDER_TYPE => GLX_COLOR_INDEX_BIT,
            GLX_DRAWABLE_TYPE => GLX_PBUFFER_BIT | bits(has_visual, GLX_WINDOW_BIT | GLX_PIXMAP_BIT),
            GLX_X_RENDERABLE => has_visual.into(),
            GLX_X_VISUAL_TYPE if self.look == Look::DirectColor => GLX_DIRECT_COLOR,
            GLX_X_VISUAL_TYPE if has_visual => GLX_TRUE_COLOR,
            GLX_X_VISUAL_TYPE | GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => MAX_SIZE as c_int,
            GLX_MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as c_int,
            GLX_LEVEL | GLX_STEREO | GLX_AUX_BUFFERS => 0,
            GLX_FRAMEBUFFER_SRGB_CAPABLE => config.srgb.into(),
            GLX_TRANSPARENT_INDEX_VALUE..=GLX_TRANSPARENT_ALPHA_VALUE => 0,
            _ => return None,
        })
    }
}
