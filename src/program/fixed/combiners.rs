//! The texture environment, as the packed words of `combine.wgsl`.

use crate::state::{Combiner, TexEnv};
use crate::{BaseFormat, CombineFunc, CombineOperand, CombineSource, TexEnvMode};

/// The words of a unit's RGB and alpha combiners, for a texture of this format. `active` says which units have one.
pub(crate) fn combiner_words(env: &TexEnv, format: BaseFormat, unit: usize, active: &[bool]) -> [u32; 2] {
    let [rgb, mut alpha] = as_combiners(env, format);
    if matches!(rgb.func, CombineFunc::Dot3Rgba | CombineFunc::Dot3RgbaExt) {
        alpha = Combiner { scale: alpha.scale, ..rgb };
    }
    // A unit that names a disabled one passes the colour through.
    let is_usable =
        [&rgb, &alpha].into_iter().flat_map(used_sources).all(|&source| active.get(source as usize) != Some(&false));
    (if is_usable { [rgb, alpha] } else { [PASS_THROUGH; 2] }).map(|combiner| pack(&combiner, unit))
}

const PASS_THROUGH: Combiner = combiner(CombineFunc::Replace, [CombineSource::Previous; 3]);

const fn combiner(func: CombineFunc, sources: [CombineSource; 3]) -> Combiner {
    Combiner { func, sources, operands: [CombineOperand::SrcColor; 3], scale: 1 }
}

/// The RGB and alpha combiners that do what `env` does to a texture of this format.
fn as_combiners(env: &TexEnv, format: BaseFormat) -> [Combiner; 2] {
    use CombineSource::{Constant, Previous, Texture};
    let with_previous = |func| combiner(func, [Texture, Previous, Texture]);
    let (replace, modulate) = (with_previous(CombineFunc::Replace), with_previous(CombineFunc::Modulate));
    let add = with_previous(CombineFunc::Add);
    let blend = combiner(CombineFunc::Interpolate, [Constant, Previous, Texture]);
    let mut decal = with_previous(CombineFunc::Interpolate);
    decal.operands[2] = CombineOperand::SrcAlpha;

    let format = if matches!(format, BaseFormat::Red | BaseFormat::Rg) { BaseFormat::Rgb } else { format };
    let intensity = format == BaseFormat::Intensity;
    let [rgb, alpha] = match env.mode {
        TexEnvMode::Combine => return [env.rgb, env.alpha],
        TexEnvMode::Replace => [replace; 2],
        TexEnvMode::Modulate => [modulate; 2],
        TexEnvMode::Decal if matches!(format, BaseFormat::Rgb | BaseFormat::Rgba) => [decal, PASS_THROUGH],
        TexEnvMode::Decal => [PASS_THROUGH; 2],
        TexEnvMode::Blend => [blend, if intensity { blend } else { modulate }],
        TexEnvMode::Add => [add, if intensity { add } else { modulate }],
    };
    [
        if format == BaseFormat::Alpha { PASS_THROUGH } else { rgb },
        if matches!(format, BaseFormat::Luminance | BaseFormat::Rgb) { PASS_THROUGH } else { alpha },
    ]
}

fn used_sources(combiner: &Combiner) -> &[CombineSource] {
    &combiner.sources[..match combiner.func {
        CombineFunc::Replace => 1,
        CombineFunc::Interpolate => 3,
        _ => 2,
    }]
}

fn pack(combiner: &Combiner, unit: usize) -> u32 {
    let argument = |(i, (&source, operand)): (usize, (&CombineSource, CombineOperand))| {
        let source = if source == CombineSource::Texture { unit as u32 } else { source as u32 };
        (source | (operand as u32) << 4) << (8 + 8 * i)
    };
    let arguments: u32 = used_sources(combiner).iter().zip(combiner.operands).enumerate().map(argument).sum();
    let (func, scale) = match combiner.func {
        // Unlike GL 1.3's, these ignore the scale.
        CombineFunc::Dot3RgbExt => (CombineFunc::Dot3Rgb, 1),
        CombineFunc::Dot3RgbaExt => (CombineFunc::Dot3Rgba, 1),
        func => (func, combiner.scale),
    };
    func as u32 | u32::from(scale) << 4 | arguments
}
