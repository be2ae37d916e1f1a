//! Matching configurations against a request, which GLX and EGL do alike.

use gouraud::Config;

use crate::attributes::value_of;

/// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
pub(crate) const DONT_CARE: i32 = -1;

/// How a configuration's value must relate to the one asked for.
#[derive(Clone, Copy)]
pub(crate) enum Match {
    AtLeast,
    Exact,
    Mask,
    Ignored,
}

/// An attribute's name, how it is matched, and the value asked for when the program gives none.
pub(crate) type Rule = (i32, Match, i32);

/// What a program asked of a configuration.
pub(crate) struct Request {
    rules: &'static [Rule],
    given: Vec<(i32, i32)>,
}

impl Request {
    pub(crate) fn new(rules: &'static [Rule], given: Vec<(i32, i32)>) -> Self {
        Self { rules, given }
    }

    /// Whether an attribute has no rule. Matching passes over those.
    pub(crate) fn has_stray_attribute(&self) -> bool {
        self.given.iter().any(|(name, _)| self.rules.iter().all(|rule| rule.0 != *name))
    }

    /// Whether a configuration with these attributes will do. Asking for one by its `id` attribute overrides the rest.
    pub(crate) fn accepts(&self, id: i32, attribute: impl Fn(i32) -> Option<i32>) -> bool {
        if let Some(wanted) = value_of(&self.given, id).filter(|&wanted| wanted != DONT_CARE) {
            return attribute(id) == Some(wanted);
        }
        self.rules.iter().all(|&(name, relation, default)| {
            let (wanted, actual) = (value_of(&self.given, name).unwrap_or(default), attribute(name).unwrap_or(0));
            wanted == DONT_CARE
                || match relation {
                    Match::AtLeast => actual >= wanted,
                    Match::Exact => actual == wanted,
                    Match::Mask => actual & wanted == wanted,
                    Match::Ignored => true,
                }
        })
    }
}

/// Every RGBA configuration. The fullest come first, because an X server may have too few visuals for them all.
pub(crate) fn rgba_configs() -> impl Iterator<Item = Config> {
    (0..64).map(|number| {
        let lacks = |bit: u32| number >> bit & 1 == 1;
        let mut config = Config::default();
        config.double_buffered = !lacks(0);
        config.samples = if lacks(1) { 4 } else { 1 };
        config.accum = !lacks(2);
        config.alpha = !lacks(3);
        config.stencil = !lacks(4);
        config.depth = !lacks(5);
        config
    })
}

/// The size of a buffer that a configuration may lack.
pub(crate) fn bits(present: bool, size: i32) -> i32 {
    if present { size } else { 0 }
}

/// Old programs ask for 32 bits of depth to mean the most there is, and give up if they are refused.
pub(crate) fn relax_depth(bits: i32) -> i32 {
    if (24..=32).contains(&bits) { 24 } else { bits }
}
