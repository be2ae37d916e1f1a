//! Random keys of the kinds that the recorder makes.

use crate::device::pipeline::{Formats, PipelineKey};
use crate::draw::RasterState;
use crate::geometry::{Columns, ListedMaterials, RowLayout};
use crate::program::{
    Emulation as E, FragmentKey as F, ImageKey, KnownState, ObjectInput, ObjectParts, PrimitiveKey as P, ProgramKey,
    Sampling, ShaderKey, Stages, VertexKey as V, attribute_of, flag,
};
use crate::state::{Attribute, Attributes, Executable, StoreFormat};
use crate::{Face, GlEnum, MaterialParam, TextureTarget};
use fastrand::Rng;
use gouraud_glsl::{Stage, compile, link};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock};

/// Between them they use all that a program can ask of the module around it. The second takes a sampler in each form.
const SHADERS: [(Stage, &str); 2] = [
    (
        Stage::Vertex,
        "attribute vec3 more; uniform sampler2D heights; uniform int turns; varying vec3 own;
        void main() {
            gl_Position = ftransform(); gl_ClipVertex = gl_Vertex; gl_PointSize = gl_FogCoord; gl_FogFragCoord = 1.0;
            gl_FrontColor = gl_Color + texture2DLod(heights, more.xy, 1.0); gl_BackSecondaryColor = gl_SecondaryColor;
            gl_TexCoord[5] = gl_MultiTexCoord5; own = gl_NormalMatrix * gl_Normal;
            for (int i = 0; i < turns; i++) own *= 2.0;
        }",
    ),
    (
        Stage::Fragment,
        "#version 120
        #extension GL_ARB_shader_texture_lod : require
        uniform sampler2D image;
        void main() {
            vec2 at = gl_TexCoord[5].xy + gl_PointCoord + dFdy(gl_FragCoord.xy);
            if (!gl_FrontFacing) discard;
            gl_FragData[0] = gl_Color + texture2D(image, at) + texture2D(image, at, 1.0) + texture2DGradARB(image, at, at, at);
            gl_FragData[1] = gl_SecondaryColor; gl_FragDepth = gl_FogFragCoord;
        }",
    ),
];

/// With the vertex stage, the fragment stage, and both.
static PROGRAMS: LazyLock<[Arc<Executable>; 3]> = LazyLock::new(|| {
    let [vertex, fragment] = &SHADERS.map(|(stage, text)| compile(stage, text, &Default::default()).unwrap());
    [&[vertex][..], &[fragment], &[vertex, fragment]]
        .map(|shaders| Arc::new(Executable::new(link(shaders, &[]).unwrap())))
});

#[derive(Clone, Default)]
pub struct Sample {
    pub key: ShaderKey,
    pub program: Option<Arc<ProgramKey>>,
    pub objects: ObjectInput,
    pub known: Option<KnownState>,
}

fn one_of<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn some_of<T: FromIterator<T>>(random: &mut Rng, choices: impl IntoIterator<Item = T>) -> T {
    choices.into_iter().filter(|_| random.bool()).collect()
}

fn random_image(random: &mut Rng, target: TextureTarget) -> ImageKey {
    use Sampling::*;
    let ways = [Plain, Exact, Border, BorderByLevel, Srgb, Shadow];
    let sampling = match target {
        TextureTarget::Texture3D => one_of(random, &ways[..5]),
        _ if random.u8(..6) == 0 => Depth,
        TextureTarget::TextureCubeMap => one_of(random, &ways[..2]),
        _ => one_of(random, &ways),
    };
    ImageKey { target, sampling, is_swizzled: random.bool(), is_float: random.bool() }
}

fn random_primitive(random: &mut Rng) -> P {
    let kind = one_of(random, &[P::empty(), P::empty(), P::POINTS, P::LINES, P::LINES, P::WIDE_POINTS, P::WINDOW]);
    let extras = match kind {
        P::LINES => [P::FACING, P::LINE_STIPPLE, one_of(random, &[P::SMOOTH_LINE, P::ALIASED])],
        P::WIDE_POINTS => [P::FACING, P::POINT_TRIANGLE, one_of(random, &[P::SMOOTH_POINT, P::SPRITE, P::ALIASED])],
        P::WINDOW => {
            let image = one_of(random, &[P::empty(), P::COLOR_IMAGE, P::DEPTH_IMAGE, P::STENCIL_IMAGE, P::BITMAP]);
            let can_be_copied = !(image - P::BITMAP).is_empty();
            let floats = some_of(random, (image == P::COLOR_IMAGE).then_some(P::FLOAT_IMAGE));
            return kind | image | floats | some_of(random, can_be_copied.then_some(P::COPIED_IMAGE));
        }
        _ => [P::BACK_STENCIL, P::empty(), P::empty()],
    };
    kind | some_of(random, extras)
}

impl Sample {
    pub fn random(random: &mut Rng) -> Self {
        let primitive = random_primitive(random);
        let is_in_window = primitive.contains(P::WINDOW);
        let executable = PROGRAMS.get(random.usize(..12)).filter(|it| !is_in_window || it.program.fragment().is_some());
        let mut key = ShaderKey { primitive, outputs: random.u8(..5), ..ShaderKey::default() };
        key.choose_fragment(random, executable);
        key.choose_vertex(random, executable.filter(|_| !is_in_window));
        key.choose_emulation(random);

        let program = executable.map(|executable| {
            let image = |_| {
                Some((random_image(random, TextureTarget::Texture2D), random.bool())).filter(|_| random.u8(..8) > 0)
            };
            let images = executable.program.samplers().iter().map(image).collect();
            Arc::new(ProgramKey { executable: executable.clone(), images, frag_data: [0, 1, 2, 3] })
        });
        let any_flags = one_of(random, &[0b11 | flag::NORMALIZE | flag::HIGHLIGHTS, u32::MAX]);
        let known = KnownState {
            common_flags: any_flags & random.u32(..),
            any_flags,
            light_kinds: random.u32(..),
            control: Default::default(),
        };
        let known = (!is_in_window && random.u8(..3) > 0).then_some(known);
        let is_instanced = known.is_some() && key.has_room_for_object();
        let varying_parts =
            some_of(random, ObjectParts::all().iter().filter(|_| is_instanced && key.rows.is_numbered()));
        Self {
            key,
            program,
            objects: ObjectInput { is_instanced, varying_parts, is_in_textures: random.bool() },
            known,
        }
    }

    /// Those of the vertex and the fragment stage.
    pub fn sources(&self) -> [String; 2] {
        let Self { key, program, objects, known } = self;
        let stages = Stages {
            key,
            program: program.as_deref(),
            arrays: None,
            objects: *objects,
            known: known.as_ref(),
            has_samples: true,
        };
        [stages.vertex_source(), stages.fragment_source()]
    }

    pub fn pipeline_key(&self) -> PipelineKey {
        let colors = std::iter::repeat_n(wgpu::TextureFormat::Rgba8Unorm, self.key.outputs.into());
        let formats = Formats::new(colors, Some(wgpu::TextureFormat::Depth24PlusStencil8), 4);
        PipelineKey {
            shaders: self.key,
            program: self.program.clone(),
            arrays: None,
            raster: RasterState::INERT,
            formats,
        }
    }

    /// The names of its flags, and of the ways in which it reads textures.
    pub fn features(&self) -> BTreeSet<String> {
        let mut names = flag_names(&self.key);
        let of_program =
            self.program.iter().flat_map(|program| program.images.iter().flatten().map(|image| ("program", image.0)));
        let images = self.key.units.into_iter().flatten().map(|image| ("unit", image)).chain(of_program);
        names.extend(images.map(|(user, image)| format!("{user}-{:?}-{:?}", image.target, image.sampling)));
        names.extend(self.objects.varying_parts.iter_names().map(|(name, _)| format!("varying-{name}")));
        names
    }

    /// For each feature the plainest sample that has it. Then a few with much in them.
    pub fn of_every_kind() -> BTreeMap<String, Self> {
        let size = |sample: &Self| {
            sample.features().len()
                + 4 * (usize::from(sample.key.has(V::LIT)) + sample.key.tex_coords.count_ones() as usize)
        };
        let (mut random, mut kinds) = (Rng::with_seed(9), BTreeMap::<String, (usize, Self)>::new());
        for sample in (0..20_000).map(|_| Self::random(&mut random)).filter(|sample| sample.key.outputs == 1) {
            for name in sample.features() {
                let kept = kinds.entry(name).or_insert((usize::MAX, Self::default()));
                *kept = std::cmp::min_by_key(kept.clone(), (size(&sample), sample.clone()), |it| it.0);
            }
        }
        assert!(all_flag_names().iter().all(|name| kinds.contains_key(name)));
        let mixed = (0..12).map(|number| (format!("mixed-{number}"), Self::random(&mut random)));
        kinds.into_iter().map(|(name, (_, sample))| (name, sample)).chain(mixed).collect()
    }
}

fn flag_names(key: &ShaderKey) -> BTreeSet<String> {
    let of_stages = key.vertex.iter_names().map(|it| it.0).chain(key.fragment.iter_names().map(|it| it.0));
    let others = key.primitive.iter_names().map(|it| it.0).chain(key.emulation.iter_names().map(|it| it.0));
    of_stages.chain(others).map(String::from).collect()
}

pub fn all_flag_names() -> BTreeSet<String> {
    flag_names(&ShaderKey {
        vertex: V::all(),
        fragment: F::all(),
        primitive: P::all(),
        emulation: E::all(),
        ..ShaderKey::default()
    })
}

impl ShaderKey {
    fn choose_fragment(&mut self, random: &mut Rng, executable: Option<&Arc<Executable>>) {
        if executable.is_some_and(|it| it.program.fragment().is_some()) {
            (self.fragment, self.tex_coords) = (F::all() - F::TEXTURED - F::TILED - F::PER_PIXEL - F::INDEXED, 1 << 5);
            return;
        }
        self.fragment = F::COLOR | some_of(random, [F::FOG, F::SECONDARY]);
        if executable.is_none() && random.u8(..4) == 0 {
            self.fragment |= F::INDEXED;
        } else if random.bool() {
            for unit in 0..self.units.len() {
                let target = one_of(random, TextureTarget::ALL);
                self.units[unit] = random.bool().then(|| random_image(random, target));
                self.tex_coords |= u8::from(self.units[unit].is_some()) << unit;
            }
            self.fragment.set(F::TEXTURED, self.tex_coords != 0);
        }
        if self.units[0].is_some() && executable.is_none() && !self.has(P::WINDOW) && random.u8(..4) == 0 {
            self.units[0] =
                Some(ImageKey { sampling: Sampling::Tile, ..random_image(random, TextureTarget::Texture2D) });
            self.fragment |= F::TILED;
        }
    }

    fn choose_vertex(&mut self, random: &mut Rng, executable: Option<&Arc<Executable>>) {
        let is_filled = !self.has(P::PLACED);
        let needed: Attributes = if let Some(stage) = executable.and_then(|it| it.program.vertex()) {
            self.vertex = V::VERTEX_PROGRAM | some_of(random, [V::TWO_SIDE, V::POINT_SIZE]);
            stage.inputs.iter().filter_map(|&input| attribute_of(input)).collect()
        } else {
            self.vertex = one_of(random, &[V::empty(), V::LIT | V::NORMAL, V::LIT | V::NORMAL, V::COLOR_SUM]);
            self.vertex |= some_of(random, [V::TEXGEN | V::NORMAL, V::FOG_COORD]);
            if self.has(P::WINDOW) {
                self.vertex &= V::COLOR_SUM | V::FOG_COORD;
            }
            let color = if self.has(F::INDEXED) { Attribute::Index } else { Attribute::Color };
            let sets = crate::state::set_bits(self.tex_coords.into()).map(Attribute::tex_coord);
            sets.chain([color, Attribute::Normal, Attribute::SecondaryColor, Attribute::FogCoord]).collect()
        };
        self.vertex.set(V::BACK_COLORS, is_filled && self.has(V::LIT | V::TWO_SIDE) && random.bool());
        self.supplied = needed.iter().filter(|_| random.bool()).collect();
        self.current = needed.without(self.supplied).iter().filter(|_| random.u8(..4) == 0).collect();
        self.rows = one_of(random, &[RowLayout::of(self.supplied), RowLayout::of(needed).numbered()]);
        if self.has(V::LIT) && random.bool() {
            let mut changed = ListedMaterials::default();
            changed.set(Face::Front, MaterialParam::AmbientAndDiffuse, [1.0; 4]);
            changed.set(Face::Back, MaterialParam::Shininess, [2.0; 4]);
            self.columns = Columns::new(&[ListedMaterials::default(), changed]);
        }
    }

    fn choose_emulation(&mut self, random: &mut Rng) {
        let any = [
            E::ALPHA_TEST,
            E::ALPHA_TO_COVERAGE,
            E::ALPHA_TO_ONE,
            E::SAMPLE_COVERAGE,
            E::SCALE_SOURCE,
            E::LINEAR_OUTPUT,
            E::SCISSOR,
        ];
        self.emulation = some_of(random, any)
            | one_of(random, &[E::empty(), E::LOGIC, E::LOGIC | E::SHADER_BLEND, E::BLENDED_LOGIC]);
        self.emulation |= some_of(random, [E::UNCLAMPED_VERTICES, E::UNCLAMPED_FRAGMENTS]);
        let formats = [StoreFormat::Color, StoreFormat::Srgb, StoreFormat::Shorts, StoreFormat::Floats];
        self.output_formats = self.output_formats.map(|_| one_of(random, &formats));
        if !self.has(P::WINDOW) {
            self.emulation |=
                some_of(random, [E::FLAT]) | one_of(random, &[E::empty(), E::CLIP, E::CLIP | E::MORE_CLIP]);
            self.emulation |=
                one_of(random, &[E::empty(), E::ALIGNED, if self.has(P::POINTS) { E::empty() } else { E::CENTERED }]);
        }
        if !self.has(P::PLACED) {
            self.emulation |= some_of(random, [E::POLYGON_STIPPLE, E::DEPTH_OFFSET]);
        }
        if self.has(V::LIT) && !self.has(E::FLAT) && !self.has(F::TILED | F::FRAGMENT_PROGRAM) {
            self.fragment |= some_of(random, [F::PER_PIXEL]);
        }
    }
}
