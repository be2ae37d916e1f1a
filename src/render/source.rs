//! The uber-shader's text for one shape of draw.
//!
//! Comments in the `.wgsl` files mark what a shape may leave out:
//!
//! - `code //? CONDITION` keeps the line only if the condition holds.
//! - `//#if CONDITION`, `//#else` and `//#end` do so for a block.
//! - `//#each` to `//#end` repeats a block for each texture unit in use, with `$` as its number.
//!
//! A condition is a list of terms that must all hold. A term is one or more names joined by `|`,
//! each with an optional `!`. The names are those of [`Features`] and `Attribute`, `LIGHT0` to
//! `LIGHT7`, and `UNIT0_2D`, `UNIT0_EXACT` and so on.

use crate::TextureTarget;
use crate::record::{Features, Sampling, Shape};
use std::collections::HashSet;

/// GL's lighting as WGSL functions, to put in front of your own shader. See [`Context::state_only`](crate::Context::state_only).
pub const LIGHTING_WGSL: &str = include_str!("../../shaders/lighting.wgsl");
const SRGB: &str = include_str!("../../shaders/srgb.wgsl");
const STAGES: [&str; 5] = [
    include_str!("../../shaders/interface.wgsl"),
    include_str!("../../shaders/vertex.wgsl"),
    include_str!("../../shaders/sampling.wgsl"),
    include_str!("../../shaders/combine.wgsl"),
    include_str!("../../shaders/fragment.wgsl"),
];

pub(super) fn blit() -> String {
    [SRGB, include_str!("../../shaders/blit.wgsl")].concat()
}

/// `lights` are those that a specialised variant may meet.
pub(super) fn uber_shader(shape: &Shape, lights: u8) -> String {
    let units = (0..shape.units.len()).filter(|&unit| shape.units[unit].is_some()).collect();
    let mut filter = Filter { names: names(shape, lights), units, text: [LIGHTING_WGSL, SRGB].concat() };
    for stage in STAGES {
        filter.block(&mut stage.lines(), true, None);
    }
    filter.text
}

fn names(shape: &Shape, lights: u8) -> HashSet<String> {
    let mut names: HashSet<String> = shape.features.iter_names().map(|(name, _)| name.to_owned()).collect();
    names.extend(shape.supplied.iter().map(|attribute| format!("{attribute:?}")));
    names.extend((0..8).filter(|light| lights >> light & 1 != 0).map(|light| format!("LIGHT{light}")));
    for (name, group) in [("FRAME", Features::FRAME), ("DISCARDS", Features::DISCARDS), ("VARYING", Features::VARYING)]
    {
        names.extend(shape.features.intersects(group).then(|| name.to_owned()));
    }
    for (index, unit) in shape.units.iter().enumerate() {
        let Some(unit) = unit else { continue };
        let target = match unit.target {
            TextureTarget::Texture1D => "1D",
            TextureTarget::Texture2D => "2D",
            TextureTarget::Texture3D => "3D",
            TextureTarget::TextureCubeMap => "CUBE",
        };
        let sampling = match unit.sampling {
            Sampling::Plain => "PLAIN",
            Sampling::Border => "BORDER",
            Sampling::BorderByLevel => "BY_LEVEL",
            Sampling::Exact => "EXACT",
            Sampling::Srgb => "SRGB",
        };
        names.extend([target, sampling].map(|name| format!("UNIT{index}_{name}")));
    }
    names
}

struct Filter {
    names: HashSet<String>,
    units: Vec<usize>,
    text: String,
}

impl Filter {
    fn holds(&self, condition: &str) -> bool {
        let named = |name: &str| self.names.contains(name.trim_start_matches('!')) != name.starts_with('!');
        condition.split_whitespace().all(|term| term.split('|').any(named))
    }

    /// Reads up to the end of a block, and returns whether that was an `//#else`.
    fn block(&mut self, lines: &mut std::str::Lines, keep: bool, unit: Option<usize>) -> bool {
        while let Some(line) = lines.next() {
            let line =
                unit.map_or_else(|| line.into(), |unit| std::borrow::Cow::from(line.replace('$', &unit.to_string())));
            if line == "//#end" || line == "//#else" {
                return line == "//#else";
            } else if let Some(condition) = line.strip_prefix("//#if ") {
                let holds = self.holds(condition);
                if self.block(lines, keep && holds, unit) {
                    self.block(lines, keep && !holds, unit);
                }
            } else if line == "//#each" {
                for unit in self.units.clone() {
                    self.block(&mut lines.clone(), keep, Some(unit));
                }
                self.block(lines, false, None);
            } else if keep {
                let (code, condition) = line.split_once("//? ").unwrap_or((&line, ""));
                if self.holds(condition) {
                    self.text.extend([code, "\n"]);
                }
            }
        }
        false
    }
}
